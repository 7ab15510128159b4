// These tests check the first and last line of each definition that orgweave finds. They compare with an
// established parser for each language, on source files from Debian's packages.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { undefinedOnExpectedError } from '../../src/base/diagnostics/or-nothing.js';
import { lineAtOffset, sourceFromBytes } from '../../src/base/files/source.js';
import { definitionsOf } from '../../src/syntax/code/facts.js';
import { whyDefinitionIsIncomplete } from '../../src/syntax/code/whole.js';

const run = (command, ...words) => execFileSync(command, words, { encoding: 'utf8', maxBuffer: 1 << 28 });
const filesIn = (folder, pattern) =>
  run('find', folder, '-type', 'f', '-name', pattern).trim().split('\n').sort();

/**
 * Compare our definitions in each file with those of a reference parser. The `judge` callback returns the
 * reference definitions as `{ name, first, last }`, and `isJudged` selects which of ours must be among them. A
 * definition counts as refused if we miss it or doubt it, and as wrong if we give it different lines.
 */
function compare(files, language, judge, isJudged) {
  const result = { all: 0, refused: 0, wrong: [] };
  for (const file of files) {
    const source = undefinedOnExpectedError(() => ({
      ...sourceFromBytes(readFileSync(file), file, file),
      language,
    }));
    const expected = source && judge(file, source);
    if (!expected) continue;
    const ours = definitionsOf(source)
      .filter((each) => isJudged(each, source) && !whyDefinitionIsIncomplete(source, each.form))
      .map(({ name, form }) => ({
        name,
        first: lineAtOffset(source, form.start),
        last: lineAtOffset(source, form.end - 1),
      }));
    const isSame = (a, b) => a.first === b.first && a.last === b.last && (a.name ?? b.name) === b.name;
    const required = expected.filter(({ isOptional }) => !isOptional);
    result.all += required.length;
    result.refused += required.filter((each) => !ours.some((own) => isSame(each, own))).length;
    result.wrong.push(
      ...ours.filter((own) => !expected.some((each) => isSame(each, own))).map((own) => ({ file, ...own })),
    );
  }
  console.log(
    `${language}: ${result.all} definitions, ${result.refused} refused, ${result.wrong.length} wrong`,
  );
  return result;
}

function expectRight({ all, refused, wrong }, least, mostRefused) {
  expect(wrong).toEqual([]);
  expect(all).toBeGreaterThan(least);
  expect(refused / all).toBeLessThanOrEqual(mostRefused);
}

const pythonJudge = `
import ast, json, sys
def names(node, path, is_local):
    for child in ast.iter_child_nodes(node):
        if isinstance(child, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
            name = path + child.name
            yield dict(name=name, first=min(n.lineno for n in [child, *child.decorator_list]), last=child.end_lineno)
            yield from names(child, name + '.', not isinstance(child, ast.ClassDef))
            continue
        if isinstance(child, (ast.Assign, ast.AnnAssign)) and not is_local:
            for target in getattr(child, 'targets', None) or [child.target]:
                for each in getattr(target, 'elts', [target]):
                    if isinstance(each, (ast.Name, ast.Attribute)):
                        yield dict(name=path + ast.unparse(each), first=child.lineno, last=child.end_lineno)
        yield from names(child, path, is_local)
print(json.dumps({file: list(names(ast.parse(open(file, 'rb').read()), '', False)) for file in sys.argv[1:]}))`;

test("Python's ast, on its library", () => {
  const library = run('/usr/bin/python3', '-c', 'import os; print(os.path.dirname(os.__file__))').trim();
  const files = filesIn(library, '*.py');
  const judged = JSON.parse(run('/usr/bin/python3', '-c', pythonJudge, ...files));
  expectRight(
    compare(
      files,
      'python',
      (file) => judged[file],
      () => true,
    ),
    10_000,
    0.01,
  );
});

test("luac, on Neovim's runtime", () => {
  const judge = (file, { lines }) => {
    const { status, stdout } = spawnSync('luac5.4', ['-l', '-p', file], {
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    });
    const functions = status === 0 ? [...stdout.matchAll(/^function <.*:(\d+),(\d+)>/gm)] : undefined;
    // luac lists anonymous functions too, and gives no names. A function is therefore required only if its
    // first line looks like a named definition.
    return functions?.map(([, first, last]) => ({
      first: Number(first),
      last: Number(last),
      isOptional: !/^\s*(?:local )?function [\w.:]+\s*\(|^(?:local )?[\w.]+ = function\b/.test(
        lines[first - 1],
      ),
    }));
  };
  const isFunction = ({ kind, body }, { text }) =>
    kind === 'function' || /^ = function\b/.test(text.slice(body.start, body.end));
  expectRight(compare(filesIn('/usr/share/nvim/runtime', '*.lua'), 'lua', judge, isFunction), 500, 0.01);
});

test('shfmt, on bash-completion', () => {
  const functionsIn = (node) => {
    const inner = typeof node === 'object' && node ? Object.values(node).flatMap(functionsIn) : [];
    if (node?.Type !== 'FuncDecl') return inner;
    // shfmt treats `&& complete …` after a function's closing brace as part of the body, so strip that part.
    let body = node.Body;
    while (body.Cmd.Type === 'BinaryCmd') body = body.Cmd.X;
    return [{ name: node.Name.Value, first: node.Pos.Line, last: body.End.Line }, ...inner];
  };
  const judge = (_, { text }) => {
    const { status, stdout } = spawnSync('shfmt', ['-ln=bash', '--to-json'], {
      input: text,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    });
    return status === 0 ? functionsIn(JSON.parse(stdout)) : undefined;
  };
  const files = filesIn('/usr/share/bash-completion', '*');
  expectRight(
    compare(files, 'bash', judge, ({ head }) => head === 'function'),
    500,
    0.1,
  );
});
