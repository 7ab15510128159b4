// Fast paths for the serialiser. A property test checks that they change no output.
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

/** Finds each character that any of the patterns could want escaped. */
function suspects(patterns: Unsafe[]): string {
  const sources = patterns.map(({ character, atBreak, before, after, beforeNode, afterNode }) => {
    const behind = beforeNode ? '' : `${atBreak ? '[\\r\\n][\\t ]*' : ''}${before ? `(?:${before})` : ''}`;
    const own = escapeRegExp(character);
    return `${own}${behind && `(?<=${behind}${own})`}${after && !afterNode ? `(?=${after})` : ''}`;
  });
  return ['\\\\', ...sources].join('|');
}

/** The serialiser tries a hundred patterns on each text. Most texts need none, which one pattern can tell. */
function skippingSafeText(state: State): State['safe'] {
  const thorough = state.safe.bind(state);
  const byScope = new Map<string, RegExp>();
  const bySource = new Map<string, RegExp>();
  return (value, config) => {
    const scope = state.stack.join();
    let pattern = byScope.get(scope);
    if (!pattern) {
      const source = suspects(state.unsafe.filter((each) => isInScope(each, state.stack)));
      pattern = bySource.get(source) ?? new RegExp(source, 'g');
      byScope.set(scope, pattern);
      bySource.set(source, pattern);
    }
    const text = value ?? '';
    pattern.lastIndex = config.before.length;
    const isSuspect =
      pattern.test(config.before + text + config.after) &&
      pattern.lastIndex <= config.before.length + text.length;
    return isSuspect ? thorough(value, config) : text;
  };
}

/** Text with nothing beside it has no marks of emphasis to balance. */
function skippingLoneText(state: State): State['containerPhrasing'] {
  const thorough = state.containerPhrasing.bind(state);
  return (parent, info) => {
    const only = parent.children.length === 1 ? parent.children[0] : undefined;
    return only?.type === 'text' ? state.safe(only.value, info) : thorough(parent, info);
  };
}

/** Lines and columns are counted for handlers that wrap text, and we use none. */
const noTracking: ReturnType<State['createTracker']> = {
  current: () => ({}) as Pick<Info, 'now' | 'lineShift'>,
  shift: () => undefined,
  move: (value) => value ?? '',
};

export const shortcuts: Options = {
  handlers: {
    root(node, parent, state, info) {
      state.safe = skippingSafeText(state);
      state.createTracker = () => noTracking;
      state.containerPhrasing = skippingLoneText(state);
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
