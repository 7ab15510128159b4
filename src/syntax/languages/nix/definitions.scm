(binding attrpath: (_) @name) @key
[(inherit (inherited_attrs (_) @name)) (inherit_from (inherited_attrs (_) @name))] @key
(list_expression) @local
