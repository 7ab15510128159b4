// This module finds the functions, aliases and variables that a shell script defines.

import type { Command, CommandArgument, SyntaxNode } from 'unbash';
import { groupBy } from '../../../base/collections/group.js';
import type { Definition } from '../../code/reader.js';
import { createSpanFinderWithHereDocs } from './extents.js';
import { type ParsedShellScript, shellAncestorsOf } from './parse.js';

const kindAndRoleByHead = {
  function: { kind: 'function', role: 'definition' },
  alias: { kind: 'function', role: 'definition' },
  export: { kind: 'variable', role: 'definition' },
  assignment: { kind: 'variable', role: 'mention' },
} as const;

interface NameBinding {
  head: keyof typeof kindAndRoleByHead;
  name: string;
  at: number;
  /**
   * `isPartial` is true if the command only exports, declares or extends a variable, as in `PATH=$PATH:~/bin`.
   * The variable's value then depends on its other assignments.
   */
  isPartial?: boolean;
  /**
   * `isSideEffect` is true if the variable is set as a side effect, as by `read` or `${x:=1}`. `:form` shows
   * such an assignment only together with the variable's other assignments.
   */
  isSideEffect?: boolean;
}

const declaringCommandPattern = /^(?:export|declare|typeset|readonly|local)$/;

/** Split a command's arguments into its leading options, joined into one string, and its operands. */
function splitArguments({ args }: Command): { options: string; operands: CommandArgument[] } {
  const count = args.findIndex(({ text }, index) => !/^[-+]/.test(text) || args[index - 1]?.text === '--');
  const options = count < 0 ? args : args.slice(0, count);
  return { options: options.map(({ text }) => text).join(' '), operands: args.slice(options.length) };
}

function bindingInOperand(head: NameBinding['head'], operand: CommandArgument, pattern: RegExp): NameBinding[] {
  const [, name, equals] = pattern.exec(operand.type === 'Word' ? operand.value : operand.text) ?? [];
  if (!name || (!equals && head === 'alias')) return [];
  const usesItself = operand.text
    .split(/\$\{?/)
    .slice(1)
    .some((rest) => /^\w+/.exec(rest)?.[0] === name);
  const at = operand.pos + Math.max(0, operand.text.indexOf(name));
  return [{ head, name, at, isPartial: equals !== '=' || usesItself }];
}

const assignmentPattern = /^([A-Za-z_]\w*)(?:((?:\[.*?\])?\+?=)|$)/;

function bindingsIn(node: SyntaxNode): NameBinding[] {
  if (node.type === 'Function') return [{ head: 'function', name: node.name.value, at: node.name.pos }];
  if (
    node.type === 'ParameterExpansion' &&
    node.operation?.type === 'Default' &&
    node.operation.operator.endsWith('=')
  )
    return [{ head: 'assignment', name: node.parameter, at: node.parameterPos, isSideEffect: true }];
  if (node.type !== 'Command') return [];
  // An assignment before a command, as in `LANG=C sort`, applies to that command only, so it defines nothing.
  if (!node.name)
    return node.prefix.flatMap((each) =>
      each.type === 'Assignment' ? bindingInOperand('assignment', each, assignmentPattern) : [],
    );
  const command = node.name.value;
  if (command === 'read')
    return node.args.map(({ text, pos }) => ({ head: 'assignment', name: text, at: pos, isSideEffect: true }));
  if (command !== 'alias' && !declaringCommandPattern.test(command)) return [];
  const { options, operands } = splitArguments(node);
  if (command === 'alias') return operands.flatMap((each) => bindingInOperand('alias', each, /^([^=]+)(=)/));
  // Some options mean that the command sets no variable: `-f` acts on functions, `-p` only prints, and `+x` or
  // `-n` undoes an export.
  if (/-\w*[fFp]|\+\w*x/.test(options) || (command === 'export' && /-\w*n/.test(options))) return [];
  const head = command === 'export' || /-\w*x/.test(options) ? 'export' : 'assignment';
  return operands.flatMap((each) => bindingInOperand(head, each, assignmentPattern));
}

/**
 * Return whether a variable is assigned again after its export. Showing only the export would then be
 * misleading.
 */
const isReassigned = (sameNameBindings: readonly NameBinding[]): boolean => {
  const exported = sameNameBindings.findIndex(({ head }) => head === 'export');
  return exported >= 0 && sameNameBindings.slice(exported).some(({ head }) => head === 'assignment');
};

export function findShellDefinitions(script: ParsedShellScript): Definition[] {
  const extentOf = createSpanFinderWithHereDocs(script);
  const all = script.nodes.flatMap((node) => {
    const bindings = bindingsIn(node);
    const ancestors = bindings.length > 0 ? shellAncestorsOf(node, script) : [];
    // Skip definitions inside a substitution such as `$(…)`, since they are lost when its subshell ends.
    if (ancestors.slice(0, -1).some(({ type }) => type === 'Script')) return [];
    const scope = ancestors.find(({ type }) => type === 'Function')?.pos ?? -1;
    // Take the whole statement, so that a condition such as `has bat && alias cat=bat` is shown with the
    // definition.
    const statement = node.type === 'Function' ? node : ancestors.find(({ type }) => type === 'Statement');
    return bindings.map((binding) => ({ ...binding, scope, form: extentOf(statement ?? node) }));
  });
  const variables = all.filter(({ head }) => kindAndRoleByHead[head].kind === 'variable');
  const groups = new Map(
    [...groupBy(variables, ({ scope, name }) => `${scope} ${name}`).values()]
      .filter((sameNameBindings) => sameNameBindings.some(({ head, scope }) => head === 'export' || scope < 0))
      .filter(
        (sameNameBindings) =>
          sameNameBindings.some(({ isPartial }) => isPartial) || isReassigned(sameNameBindings),
      )
      .flatMap((sameNameBindings) => sameNameBindings.map((each) => [each, sameNameBindings[0]?.at] as const)),
  );
  const topLevelNames = new Set(
    variables.filter(({ scope, isSideEffect }) => scope < 0 && !isSideEffect).map(({ name }) => name),
  );
  return all
    .filter(
      (each) => groups.has(each) || (!each.isSideEffect && (each.head !== 'assignment' || each.scope < 0)),
    )
    .map((each): Definition => {
      const { head, name, at, form, scope } = each;
      const { kind, role } = kindAndRoleByHead[head];
      const isOverride = kind === 'variable' && scope >= 0 && topLevelNames.has(name);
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
