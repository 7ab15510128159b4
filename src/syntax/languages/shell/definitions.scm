(function_definition name: (_) @name) @function
(declaration_command "export" [(variable_assignment name: (_) @name) (variable_name) @name]) @export
(declaration_command (word) @_flags (variable_assignment name: (_) @name) (#match? @_flags "^-.*x")) @export
(declaration_command (variable_assignment name: (_) @name)) @assignment
(variable_assignment name: (variable_name) @name) @assignment
(command name: (_) @_command argument: (_) @name (#eq? @_command "alias") (#match? @name "^[^-].*=")) @alias
(command (variable_assignment) @local)
