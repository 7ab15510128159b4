(method name: (_) @name) @function
(singleton_method name: (_) @name) @function
(class name: (_) @name) @class
(module name: (_) @name) @module
(assignment left: [(constant) (identifier) (global_variable)] @name) @variable
[(block) (do_block) (lambda)] @local
