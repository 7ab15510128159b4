// This module adds fast paths to the Markdown serialiser. A property test checks that they never change the
// output.
import {
  defaultHandlers,
  type Handle,
  type Info,
  type Options,
  type State,
  type Unsafe,
} from 'mdast-util-to-markdown';
import { escapeRegExp } from '../../../syntax/org/regexp.js';

function isInScope({ inConstruct, notInConstruct }: Unsafe, stack: State['stack']): boolean {
  const isWithin = (names: Unsafe['inConstruct']): boolean =>
    typeof names === 'string' ? stack.includes(names) : Boolean(names?.some((name) => stack.includes(name)));
  return (!inConstruct?.length || isWithin(inConstruct)) && !isWithin(notInConstruct);
}

/**
 * The serialiser has many `unsafe` patterns, which find characters that need escaping. Combine them into the
 * source of a single regular expression.
 */
function combineUnsafePatterns(patterns: Unsafe[]): string {
  const sources = patterns.map(({ character, atBreak, before, after, beforeNode, afterNode }) => {
    const behind = beforeNode ? '' : `${atBreak ? '[\\r\\n][\\t ]*' : ''}${before ? `(?:${before})` : ''}`;
    const own = escapeRegExp(character);
    return `${own}${behind && `(?<=${behind}${own})`}${after && !afterNode ? `(?=${after})` : ''}`;
  });
  return ['\\\\', ...sources].join('|');
}

/**
 * Return a faster version of the serialiser's `safe` function, which tries about a hundred patterns on each
 * text. Most texts need no escaping, and one combined pattern can detect that.
 */
function createFastSafe(state: State): State['safe'] {
  const original = state.safe.bind(state);
  const byScope = new Map<string, RegExp>();
  const bySource = new Map<string, RegExp>();
  return (value, config) => {
    const scope = state.stack.join();
    let pattern = byScope.get(scope);
    if (!pattern) {
      const source = combineUnsafePatterns(state.unsafe.filter((each) => isInScope(each, state.stack)));
      pattern = bySource.get(source) ?? new RegExp(source, 'g');
      byScope.set(scope, pattern);
      bySource.set(source, pattern);
    }
    const text = value ?? '';
    pattern.lastIndex = config.before.length;
    const mayNeedEscaping =
      pattern.test(config.before + text + config.after) &&
      pattern.lastIndex <= config.before.length + text.length;
    return mayNeedEscaping ? original(value, config) : text;
  };
}

/**
 * Return a faster version of `containerPhrasing`, the serialiser's function for inline content. If the content
 * is a single text node, just escape it, and skip the work on emphasis marks.
 */
function createFastContainerPhrasing(state: State): State['containerPhrasing'] {
  const original = state.containerPhrasing.bind(state);
  return (parent, info) => {
    const only = parent.children.length === 1 ? parent.children[0] : undefined;
    return only?.type === 'text' ? state.safe(only.value, info) : original(parent, info);
  };
}

/**
 * This is a no-op replacement for the serialiser's tracker of lines and columns. Only handlers that wrap text
 * need those positions, and we use none.
 */
const noTracking: ReturnType<State['createTracker']> = {
  current: () => ({}) as Pick<Info, 'now' | 'lineShift'>,
  shift: () => undefined,
  move: (value) => value ?? '',
};

export const serialiserFastPaths: Options = {
  handlers: {
    root(node, parent, state, info) {
      state.safe = createFastSafe(state);
      state.createTracker = () => noTracking;
      state.containerPhrasing = createFastContainerPhrasing(state);
      const inlineCode = state.handlers.inlineCode;
      const quickCode: Handle = (code, ...rest) =>
        /^[^\s`|][^\r\n`|]*$/.test(code.value) ? `\`${code.value}\`` : inlineCode(code, ...rest);
      state.handlers.inlineCode = Object.assign(quickCode, { peek: () => '`' });
      return defaultHandlers.root(node, parent, state, info);
    },
    text(node, parent, state, { before, after }) {
      const index = state.indexStack.at(-1) ?? 0;
      return state.safe(node.value, {
        before,
        after,
        beforeNode: parent?.children[index - 1],
        afterNode: parent?.children[index + 1],
      });
    },
  },
};
