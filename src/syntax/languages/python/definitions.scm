(function_definition name: (_) @name) @function
(class_definition name: (_) @name) @class
(assignment left: [(identifier) (attribute)] @name) @variable
(assignment left: [(pattern_list (identifier) @name) (tuple_pattern (identifier) @name)]) @variable
(type_alias_statement . (_) @name) @type
