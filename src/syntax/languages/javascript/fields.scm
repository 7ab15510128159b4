(field_definition property: (_) @name) @variable
