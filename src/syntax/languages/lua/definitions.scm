(function_declaration name: (_) @name) @function
(assignment_statement (variable_list name: (_) @name)) @variable
(variable_declaration (variable_list name: (_) @name)) @variable
(field name: (identifier) @name value: (function_definition)) @function
[(function_definition) (for_statement) (while_statement) (repeat_statement)] @local
