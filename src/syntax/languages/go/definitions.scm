(function_declaration name: (_) @name) @function
(method_declaration receiver: (parameter_list (parameter_declaration type: (_) @owner)) name: (_) @name) @function
(type_spec name: (_) @name) @type
(type_alias name: (_) @name) @type
(var_spec (identifier) @name) @variable
(const_spec (identifier) @name) @variable
(func_literal) @local
