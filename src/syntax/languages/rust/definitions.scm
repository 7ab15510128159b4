(function_item name: (_) @name) @function
(function_signature_item name: (_) @name) @function
(macro_definition name: (_) @name) @function
[(struct_item name: (_) @name) (enum_item name: (_) @name) (union_item name: (_) @name) (type_item name: (_) @name)] @type
(trait_item name: (_) @name) @class
(mod_item name: (_) @name) @module
(impl_item type: (_) @name) @impl
[(const_item name: (_) @name) (static_item name: (_) @name)] @variable
