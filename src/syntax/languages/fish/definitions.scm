(function_definition name: (_) @name) @function
(command name: (_) @_command (#any-of? @_command "alias" "abbr") argument: (_) @name (#not-match? @name "^-")) @alias @once
(command name: (_) @_command (#eq? @_command "set") argument: (_) @name (#not-match? @name "^-")) @variable @once
