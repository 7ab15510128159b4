// This module generates shell functions from pieces of syntax that a parser could easily misread.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are shell code.

const common = [
  'echo a',
  'echo "}" \'{\' \\}',
  'echo "a\n}\nb"',
  "echo 'it\n# no comment\n}'",
  "echo $'a\\'}\\n'",
  "echo a#b ${#1} $# # } it's a comment",
  '# a comment with " and }',
  'x=$((1 << 2))',
  '(( x <<= 1 ))',
  '[[ "$1" = *"x y"* ]] && echo b',
  '[[ $1 =~ ^(a|b)+$ ]] || return',
  'echo ${1:-"}"} ${2%%.*} "${3//a/b}"',
  'y=$(echo ")" # a )\n)',
  'y=`echo \\`echo a\\``',
  'y=$(cat <<E\n)\nE\n)',
  'z=(a "b c" # }\n  d)',
  'echo a \\\n  b',
  'echo a |\n  cat',
  'cat <<E\n}\n  E\nE',
  "cat <<'E'\n$(\n\"\nE",
  'cat <<-E\n\t}\n\tE',
  'cat <<A <<"B" | cat\nB\nA\n}\nB',
  'cat <<<"}"',
  'diff <(echo a) <(echo b) >&2',
  'sleep 0 &',
  'echo é漢😀',
];

const zshOnly = [
  '{ echo a }',
  'true && { x=1 } || { echo b; echo c }',
  'ls *(N) a/*.zsh(.N) (a|b)*',
  '[[ $1 == (a|b)* ]]',
  'echo ${(s: :)1} ${(j:,:)z} ${${1#a}%b} $z[1]',
  '{ echo a } always { echo b }',
  '() {\n  echo a\n}',
  'sleep 0 &|',
  'for i (a b) echo $i',
  'if [[ -n $1 ]] {\n  echo a\n}',
  'if [[ -n $1 ]] {\n  echo a\n} elif (( 1 )) { echo b } else {\n  echo c\n}',
  'for i (a b) {\n  echo $i\n}',
  'for i (a b); do\n  echo $i\ndone',
  'for k v in a b; do echo $k; done',
  'repeat 3 {\n  echo a\n}',
  'function {\n  echo a\n}',
  'if true; then\n  # nothing\nfi',
  'case $1 in\n  <->) diff =(a) b;|\n  *) :\nesac',
  '{echo a}',
];

const nestings = [
  (body) => `if true; then\n${body}\nelse\n  :\nfi`,
  (body) => `for i in a b; do\n${body}\ndone >/dev/null`,
  (body) => `while false; do\n${body}\ndone <<E\ndone\nE`,
  (body) => `case $1 in\n  a|b) :;;\n  (c)\n${body}\n  ;;\n  *) echo esac\nesac`,
  (body) => `{\n${body}\n} 2>&1`,
  (body) => `(\n${body}\n)`,
  (body) => `inner() {\n${body}\n}`,
];

const heads = [
  (name) => `${name}()`,
  (name) => `${name} ()`,
  (name) => `function ${name}`,
  (name) => `function ${name}()`,
];
const redirections = [
  '',
  '',
  '',
  ' >out',
  ' >> out 2>&1',
  ' \\\n  2>&1',
  ' <<E\nhi }\nE',
  ' <<E 2>&1 # c\n  E\nE',
  ' <<<a',
];
const between = ['', '', '', '# a } comment', ': "}"', ": <<'X'\nf0() { no; }\nX", 'v=1'];

/**
 * Generate a shell script that defines `count` functions, named `f0`, `f1` and so on. Sourcing the script
 * prints nothing and calls none of them.
 */
export function shellFunctions(choose, shell, count) {
  const oneIn = (length) => choose(Array.from({ length }, (_, index) => index === 0));
  const statement = (depth) => {
    if (depth < 2 && oneIn(4)) return choose(nestings)(body(depth + 1));
    return choose(shell === 'zsh' && oneIn(7) ? zshOnly : common);
  };
  const indented = (text) => (!oneIn(3) ? `  ${text}` : text);
  const body = (depth) =>
    [...Array.from({ length: choose([0, 1, 2, 3]) }, () => indented(statement(depth))), '  :'].join('\n');
  const bodies = [
    () => ` {\n${body(0)}\n}`,
    () => `\n{\n${body(0)}\n}`,
    () => ' { echo a; echo "}"; }',
    () => (shell === 'zsh' ? ' { echo $1 && cd $1 }' : ` {\n${body(0)}; }`),
  ];
  const definition = (name) => {
    const text = oneIn(7) ? `${name}() (\n${body(0)}\n)` : choose(heads)(name) + choose(bodies)();
    const redirection = choose(redirections);
    return text + redirection + (redirection.includes('<<E') ? '' : choose(['', '', ' # }', '; v=2']));
  };
  return Array.from({ length: count }, (_, index) => `${definition(`f${index}`)}\n${choose(between)}\n`).join(
    '',
  );
}
