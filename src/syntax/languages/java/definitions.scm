[
  (class_declaration name: (_) @name)
  (interface_declaration name: (_) @name)
  (enum_declaration name: (_) @name)
  (record_declaration name: (_) @name)
  (annotation_type_declaration name: (_) @name)
] @class
[
  (method_declaration name: (_) @name)
  (constructor_declaration name: (_) @name)
  (compact_constructor_declaration name: (_) @name)
  (annotation_type_element_declaration name: (_) @name)
] @function
(field_declaration declarator: (_ name: (_) @name)) @variable
(constant_declaration declarator: (_ name: (_) @name)) @variable
(enum_constant name: (_) @name) @variable
