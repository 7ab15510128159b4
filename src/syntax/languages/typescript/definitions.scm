(public_field_definition name: (_) @name) @variable
(abstract_class_declaration name: (_) @name) @class
(function_signature name: (_) @name) @signature
(class_body (method_signature name: (_) @name) @signature)
(abstract_method_signature name: (_) @name) @function
(interface_declaration name: (_) @name) @type
(type_alias_declaration name: (_) @name) @type
(enum_declaration name: (_) @name) @type
(internal_module name: (_) @name) @module
