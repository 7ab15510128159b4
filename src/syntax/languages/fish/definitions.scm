; This query finds only functions. commands.ts finds variables, aliases and abbreviations, which commands
; define.
(function_definition name: (_) @name) @function
