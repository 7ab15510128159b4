; The grammar wraps a name in one declarator for each `*`, each `[]` and an initial value, as in
; `*fonts[] = { … }`. The patterns below therefore repeat for each depth of nesting.
(function_definition
  declarator: [
    (function_declarator declarator: (identifier) @name)
    (_ declarator: (function_declarator declarator: (identifier) @name))
    (_ declarator: (_ declarator: (function_declarator declarator: (identifier) @name)))
    (_ declarator: (_ declarator: (_ declarator: (function_declarator declarator: (identifier) @name))))
  ]) @function
(declaration
  declarator: [
    (function_declarator declarator: (identifier) @name)
    (_ declarator: (function_declarator declarator: (identifier) @name))
    (_ declarator: (_ declarator: (function_declarator declarator: (identifier) @name)))
  ]) @prototype
(declaration
  (storage_class_specifier) @_class (#eq? @_class "extern")
  declarator: [
    (identifier) @name
    (pointer_declarator declarator: [(identifier) @name (array_declarator declarator: (identifier) @name)])
    (array_declarator declarator: (identifier) @name)
  ]) @declaration
((declaration
  declarator: [
    (identifier) @name
    (_ declarator: (identifier) @name)
    (_ declarator: (_ declarator: (identifier) @name))
    (_ declarator: (_ declarator: (_ declarator: (identifier) @name)))
    (_ declarator: (_ declarator: (_ declarator: (_ declarator: (identifier) @name))))
  ] @_declarator) @variable
  (#not-match? @_declarator "^[^=\\[]*\\(")
  (#not-match? @variable "^extern "))
; This pattern matches a function pointer, or an array of function pointers.
(declaration
  declarator: [
    (function_declarator declarator: (parenthesized_declarator (_ declarator: [(identifier) @name (_ declarator: (identifier) @name)])))
    (_ declarator: (function_declarator declarator: (parenthesized_declarator (_ declarator: [(identifier) @name (_ declarator: (identifier) @name)]))))
  ]) @variable
(type_definition
  declarator: [
    (type_identifier) @name
    (_ declarator: (type_identifier) @name)
    (function_declarator declarator: (parenthesized_declarator (_ declarator: (type_identifier) @name)))
  ]) @type
[
  (struct_specifier name: (_) @name body: (_))
  (union_specifier name: (_) @name body: (_))
  (enum_specifier name: (_) @name body: (_))
] @type
(preproc_def name: (_) @name) @variable
(preproc_function_def name: (_) @name) @function
