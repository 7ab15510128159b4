; TypeScript uses these patterns too, so they must be valid in both grammars.
(function_declaration name: (_) @name) @function
(generator_function_declaration name: (_) @name) @function
(method_definition name: (_) @name) @function
(class_declaration name: (_) @name) @class
(variable_declarator name: (identifier) @name) @variable
(variable_declarator name: (object_pattern (shorthand_property_identifier_pattern) @name)) @variable
(variable_declarator name: (array_pattern (identifier) @name)) @variable
(expression_statement (assignment_expression left: (member_expression) @name)) @variable
[(arrow_function) (function_expression) (for_statement)] @local
