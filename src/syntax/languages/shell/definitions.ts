// The functions, aliases and variables that a shell script defines.

import type { Command, CommandArgument, SyntaxNode } from 'unbash';
import { groupBy } from '../../../base/collections/group.js';
import type { Definition } from '../../code/reader.js';
import { extentsIn } from './extents.js';
import { ancestorsOf, type Script } from './parse.js';

const heads = {
  function: { kind: 'function', role: 'definition' },
  alias: { kind: 'function', role: 'definition' },
  export: { kind: 'variable', role: 'definition' },
  assignment: { kind: 'variable', role: 'mention' },
} as const;

interface Naming {
  head: keyof typeof heads;
  name: string;
  at: number;
  /** It rests on the other assignments to its name: it only exports or declares the variable, or adds to it. */
  isPartial?: boolean;
  /** It sets the variable in passing, as `read` does. That counts only as a part of another definition. */
  isInPassing?: boolean;
}

const declarers = /^(?:export|declare|typeset|readonly|local)$/;

/** The operands, and the letters of the options before them. */
function partsOf({ args }: Command): { options: string; operands: CommandArgument[] } {
  const count = args.findIndex(({ text }, index) => !/^[-+]/.test(text) || args[index - 1]?.text === '--');
  const options = count < 0 ? args : args.slice(0, count);
  return { options: options.map(({ text }) => text).join(' '), operands: args.slice(options.length) };
}

function namingIn(head: Naming['head'], operand: CommandArgument, pattern: RegExp): Naming[] {
  const [, name, equals] = pattern.exec(operand.type === 'Word' ? operand.value : operand.text) ?? [];
  if (!name || (!equals && head === 'alias')) return [];
  const usesItself = operand.text
    .split(/\$\{?/)
    .slice(1)
    .some((rest) => /^\w+/.exec(rest)?.[0] === name);
  const at = operand.pos + Math.max(0, operand.text.indexOf(name));
  return [{ head, name, at, isPartial: equals !== '=' || usesItself }];
}

const variable = /^([A-Za-z_]\w*)(?:((?:\[.*?\])?\+?=)|$)/;

function namingsIn(node: SyntaxNode): Naming[] {
  if (node.type === 'Function') return [{ head: 'function', name: node.name.value, at: node.name.pos }];
  if (
    node.type === 'ParameterExpansion' &&
    node.operation?.type === 'Default' &&
    node.operation.operator.endsWith('=')
  )
    return [{ head: 'assignment', name: node.parameter, at: node.parameterPos, isInPassing: true }];
  if (node.type !== 'Command') return [];
  // Before a command, an assignment holds for that command alone.
  if (!node.name)
    return node.prefix.flatMap((each) =>
      each.type === 'Assignment' ? namingIn('assignment', each, variable) : [],
    );
  const command = node.name.value;
  if (command === 'read')
    return node.args.map(({ text, pos }) => ({ head: 'assignment', name: text, at: pos, isInPassing: true }));
  if (command !== 'alias' && !declarers.test(command)) return [];
  const { options, operands } = partsOf(node);
  if (command === 'alias') return operands.flatMap((each) => namingIn('alias', each, /^([^=]+)(=)/));
  // These options are about functions, or print or undo what is there.
  if (/-\w*[fFp]|\+\w*x/.test(options) || (command === 'export' && /-\w*n/.test(options))) return [];
  const head = command === 'export' || /-\w*x/.test(options) ? 'export' : 'assignment';
  return operands.flatMap((each) => namingIn(head, each, variable));
}

/** Whether a variable gets another value after it is exported, so that the export alone would show a wrong one. */
const isReassigned = (namesakes: readonly Naming[]): boolean => {
  const exported = namesakes.findIndex(({ head }) => head === 'export');
  return exported >= 0 && namesakes.slice(exported).some(({ head }) => head === 'assignment');
};

export function definitionsIn(script: Script): Definition[] {
  const extentOf = extentsIn(script);
  const all = script.nodes.flatMap((node) => {
    const namings = namingsIn(node);
    const ancestors = namings.length > 0 ? ancestorsOf(node, script) : [];
    // What a substitution defines is gone when it ends.
    if (ancestors.slice(0, -1).some(({ type }) => type === 'Script')) return [];
    const scope = ancestors.find(({ type }) => type === 'Function')?.pos ?? -1;
    // The tests before and after a command, as in `has bat && alias cat=bat`, are part of what it says.
    const statement = node.type === 'Function' ? node : ancestors.find(({ type }) => type === 'Statement');
    return namings.map((naming) => ({ ...naming, scope, form: extentOf(statement ?? node) }));
  });
  const variables = all.filter(({ head }) => heads[head].kind === 'variable');
  const groups = new Map(
    [...groupBy(variables, ({ scope, name }) => `${scope} ${name}`).values()]
      .filter((namesakes) => namesakes.some(({ head, scope }) => head === 'export' || scope < 0))
      .filter((namesakes) => namesakes.some(({ isPartial }) => isPartial) || isReassigned(namesakes))
      .flatMap((namesakes) => namesakes.map((each) => [each, namesakes[0]?.at] as const)),
  );
  const atTop = new Set(
    variables.filter(({ scope, isInPassing }) => scope < 0 && !isInPassing).map(({ name }) => name),
  );
  return all
    .filter((each) => groups.has(each) || (!each.isInPassing && (each.head !== 'assignment' || each.scope < 0)))
    .map((each): Definition => {
      const { head, name, at, form, scope } = each;
      const { kind, role } = heads[head];
      const isOverride = kind === 'variable' && scope >= 0 && atTop.has(name);
      const body = { start: at + name.length, end: form.end };
      return {
        name,
        aliases: [],
        head,
        kind,
        role: isOverride ? 'setting' : role,
        form,
        at,
        body,
        group: groups.get(each),
      };
    })
    .sort((a, b) => a.form.start - b.form.start);
}
