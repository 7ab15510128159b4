; Variables, aliases and abbreviations are made by commands, which commands.ts reads.
(function_definition name: (_) @name) @function
