// A row for each tree-sitter grammar: the types of its nodes, and a query for what they define.
import type { Language } from '../languages.js';

/**
 * In a query, `@name` is the name, `@owner` goes before it, and the other capture is the form, named for what it is.
 * Inside `@local`, only functions and exports have names. With `@once`, only a form's first name counts.
 */
export interface Grammar {
  /** `lua` is `tree-sitter-lua.wasm`. */
  name: string;
  comments: string[];
  strings: string[];
  /** Nodes whose children are forms. */
  lists: string[];
  /** Nodes that belong to the definition inside them, as `export` does. */
  wrappers?: string[];
  /** Nodes that belong to the form after them. */
  decorators?: string[];
  /** Nodes that belong to the form before them. */
  trailers?: string[];
  /** Forms that are only a heading over their children. */
  sections?: string[];
  /** Whether all names are global, so that none has a path. */
  isFlat?: boolean;
  /** Hides valid syntax that the grammar takes for an error. Each character keeps its offset. */
  simplify?(text: string): string;
  query: string;
}

const scriptQuery = (className: string, field: string): string => `
  (function_declaration name: (_) @name) @function
  (generator_function_declaration name: (_) @name) @function
  (method_definition name: (_) @name) @function
  (class_declaration name: (${className}) @name) @class
  (${field} (_) @name) @variable
  (variable_declarator name: (identifier) @name) @variable
  (variable_declarator name: (object_pattern (shorthand_property_identifier_pattern) @name)) @variable
  (variable_declarator name: (array_pattern (identifier) @name)) @variable
  (expression_statement (assignment_expression left: (member_expression) @name)) @variable
  [(arrow_function) (for_statement)] @local`;

const script = {
  comments: ['comment', 'hash_bang_line'],
  strings: ['string', 'template_string', 'jsx_element'],
  lists: ['program', 'statement_block', 'class_body', 'object', 'array', 'switch_body'],
  wrappers: ['lexical_declaration', 'variable_declaration', 'export_statement', 'ambient_declaration'],
  decorators: ['decorator'],
};

const typescriptQuery = `${scriptQuery('type_identifier', 'public_field_definition name:')}
  (abstract_class_declaration name: (_) @name) @class
  (function_signature name: (_) @name) @signature
  (class_body (method_signature name: (_) @name) @signature)
  (abstract_method_signature name: (_) @name) @function
  (interface_declaration name: (_) @name) @type
  (type_alias_declaration name: (_) @name) @type
  (enum_declaration name: (_) @name) @type
  (internal_module name: (_) @name) @module`;

/** `@(a|b)`, `-!(-*)[x]` and zsh's `*(N)` become plain words, the innermost first. */
function withoutExtendedGlobs(text: string, depth = 3): string {
  const plain = text.replace(/(?<![$\\])[@!?*+]\([^()\n"'`#\\]*\)/g, (glob) => '_'.repeat(glob.length));
  return depth > 1 ? withoutExtendedGlobs(plain, depth - 1) : plain;
}

const grammars: Grammar[] = [
  {
    name: 'lua',
    comments: ['comment', 'hash_bang_line'],
    strings: ['string'],
    lists: ['chunk', 'block', 'table_constructor'],
    wrappers: ['variable_declaration'],
    query: `
      (function_declaration name: (_) @name) @function
      (assignment_statement (variable_list name: (_) @name)) @variable
      (variable_declaration (variable_list name: (_) @name)) @variable
      (field name: (identifier) @name value: (function_definition)) @function
      [(function_definition) (for_statement) (while_statement) (repeat_statement)] @local`,
  },
  {
    name: 'bash',
    simplify: withoutExtendedGlobs,
    isFlat: true,
    comments: ['comment'],
    strings: ['string', 'raw_string', 'ansi_c_string', 'heredoc_redirect'],
    lists: [
      'program',
      'compound_statement',
      'do_group',
      'if_statement',
      'elif_clause',
      'else_clause',
      'case_statement',
      'case_item',
      'subshell',
      'array',
    ],
    query: `
      (function_definition name: (_) @name) @function
      (declaration_command "export" [(variable_assignment name: (_) @name) (variable_name) @name]) @export
      (declaration_command (word) @flags (variable_assignment name: (_) @name) (#match? @flags "^-.*x")) @export
      (declaration_command (variable_assignment name: (_) @name)) @assignment
      (variable_assignment name: (variable_name) @name) @assignment
      (command name: (_) @command argument: (_) @name (#eq? @command "alias") (#match? @name "^[^-].*=")) @alias
      (command (variable_assignment) @local)`,
  },
  {
    name: 'fish',
    isFlat: true,
    comments: ['comment'],
    strings: ['single_quote_string', 'double_quote_string'],
    lists: [
      'program',
      'function_definition',
      'if_statement',
      'else_clause',
      'else_if_clause',
      'for_statement',
      'while_statement',
      'begin_statement',
      'switch_statement',
      'case_clause',
    ],
    query: `
      (function_definition name: (_) @name) @function
      (command name: (_) @command (#any-of? @command "alias" "abbr") argument: (_) @name (#not-match? @name "^-")) @alias @once
      (command name: (_) @command (#eq? @command "set") argument: (_) @name (#not-match? @name "^-")) @variable @once`,
  },
  {
    name: 'nix',
    comments: ['comment'],
    strings: ['string_expression', 'indented_string_expression'],
    lists: ['binding_set', 'list_expression'],
    query: `
      (binding attrpath: (_) @name) @key
      [(inherit (inherited_attrs (_) @name)) (inherit_from (inherited_attrs (_) @name))] @key
      (list_expression) @local`,
  },
  {
    name: 'toml',
    comments: ['comment'],
    strings: ['string'],
    lists: ['document', 'table', 'table_array_element', 'array'],
    sections: ['table', 'table_array_element'],
    query: `
      (pair . (_) @name) @key
      (table . (_) @name) @table
      (table_array_element . (_) @name) @table
      (array) @local`,
  },
  {
    name: 'yaml',
    comments: ['comment'],
    strings: ['block_scalar', 'double_quote_scalar', 'single_quote_scalar', 'plain_scalar'],
    lists: ['block_mapping', 'block_sequence', 'flow_mapping', 'flow_sequence'],
    query: `
      (block_mapping_pair key: (_) @name) @key
      (flow_pair key: (_) @name) @key
      [(block_sequence) (flow_sequence)] @local`,
  },
  {
    name: 'json',
    comments: ['comment'],
    strings: ['string'],
    lists: ['object', 'array'],
    query: '(pair key: (_) @name) @key (array) @local',
  },
  {
    name: 'python',
    comments: ['comment'],
    strings: ['string'],
    lists: ['module', 'block', 'list', 'dictionary', 'set'],
    wrappers: ['decorated_definition', 'expression_statement', 'assignment'],
    decorators: ['decorator'],
    query: `
      (function_definition name: (_) @name) @function
      (class_definition name: (_) @name) @class
      (assignment left: [(identifier) (attribute)] @name) @variable
      (assignment left: [(pattern_list (identifier) @name) (tuple_pattern (identifier) @name)]) @variable
      (type_alias_statement . (_) @name) @type`,
  },
  {
    name: 'javascript',
    ...script,
    query: `${scriptQuery('identifier', 'field_definition property:')} (function_expression) @local`,
  },
  { name: 'typescript', ...script, query: `${typescriptQuery} (function_expression) @local` },
  { name: 'tsx', ...script, query: `${typescriptQuery} (function_expression) @local` },
  {
    name: 'ruby',
    comments: ['comment'],
    strings: ['string', 'heredoc_body', 'string_array', 'regex', 'subshell', 'uninterpreted'],
    lists: ['program', 'body_statement', 'block_body', 'then', 'else', 'do', 'hash', 'array'],
    wrappers: ['argument_list', 'call'],
    trailers: ['heredoc_body'],
    query: `
      (method name: (_) @name) @function
      (singleton_method name: (_) @name) @function
      (class name: (_) @name) @class
      (module name: (_) @name) @module
      (assignment left: [(constant) (identifier) (global_variable)] @name) @variable
      [(block) (do_block) (lambda)] @local`,
  },
  {
    name: 'go',
    comments: ['comment'],
    strings: ['raw_string_literal', 'interpreted_string_literal'],
    lists: ['source_file', 'block', 'literal_value', 'field_declaration_list'],
    wrappers: ['type_declaration', 'var_declaration', 'const_declaration'],
    query: `
      (function_declaration name: (_) @name) @function
      (method_declaration receiver: (parameter_list (parameter_declaration type: (_) @owner)) name: (_) @name) @function
      (type_spec name: (_) @name) @type
      (type_alias name: (_) @name) @type
      (var_spec (identifier) @name) @variable
      (const_spec (identifier) @name) @variable
      (func_literal) @local`,
  },
  {
    name: 'rust',
    comments: ['line_comment', 'block_comment'],
    strings: ['string_literal', 'raw_string_literal'],
    lists: ['source_file', 'block', 'declaration_list', 'field_declaration_list', 'match_block'],
    decorators: ['attribute_item'],
    query: `
      (function_item name: (_) @name) @function
      (function_signature_item name: (_) @name) @function
      (macro_definition name: (_) @name) @function
      [(struct_item name: (_) @name) (enum_item name: (_) @name) (union_item name: (_) @name) (type_item name: (_) @name)] @type
      (trait_item name: (_) @name) @class
      (mod_item name: (_) @name) @module
      (impl_item type: (_) @name) @impl
      [(const_item name: (_) @name) (static_item name: (_) @name)] @variable`,
  },
];

export function grammarFor({ grammar }: Language, file: string): Grammar | undefined {
  // `<T>x` is a cast in one and an element in the other.
  const name = grammar === 'typescript' && /\.tsx$/i.test(file) ? 'tsx' : grammar;
  return grammars.find((each) => each.name === name);
}
