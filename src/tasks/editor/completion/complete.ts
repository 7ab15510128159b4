import { undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import { type Source, sourceLineAt } from '../../../base/files/source.js';
import { readLinkedSources } from '../../../pipeline/select/sources.js';
import { parseDirective } from '../../../syntax/directive/parse.js';
import { createReplacementForLineSpan, type EditorCursor, type TextReplacement } from '../cursor.js';
import { directiveElementAt } from '../directives.js';
import type { CompletionCandidate } from './choice.js';
import { completeLinkTarget, completionsForLinkSearchText } from './links.js';
import { completePropertyOrValue } from './properties.js';
import { type PartlyTypedDirective, type SpanBeingCompleted, spanBeingCompletedAt } from './slot.js';

export interface Completion extends Pick<CompletionCandidate, 'kind' | 'label' | 'detail'> {
  change: TextReplacement;
  /**
   * The editor narrows the completion list by matching what the user has typed against `filter`, rather than
   * against the label.
   */
  filter: string;
  /**
   * `labelFromCurrentWord` is the completion's label without the words that are already typed in full. If the
   * user has typed `use-package i`, the label `use-package init` becomes `init`. The field is undefined if the
   * label starts with different words.
   */
  labelFromCurrentWord?: string;
}

/**
 * This pattern matches the last word of a text. As in Emacs's Org mode, characters such as `-`, `_` and `/`
 * count as part of the word.
 */
const lastWord = /(?<![\p{L}\p{N}_/*+&=|-])[\p{L}\p{N}_/*+&=|-]*$/u;

/**
 * Return the files that a partly typed directive links to. The rest of the line may not parse yet, so build a
 * directive from the link alone and parse that.
 */
function sourcesNamed(
  { project, source, line }: EditorCursor,
  { keyword, target }: PartlyTypedDirective,
): Source[] {
  if (!target) return [source];
  const text = keyword === 'include' ? `#+include: "${target}"` : `#+transclude: [[${target}]]`;
  const bare = { name: keyword, line: { file: source.path, number: line, text } };
  return undefinedOnExpectedError(() => readLinkedSources(parseDirective(bare), project.files)) ?? [];
}

function choicesFor(cursor: EditorCursor, slot: SpanBeingCompleted, text: string): CompletionCandidate[] {
  const sources = (): Source[] => sourcesNamed(cursor, slot.draft);
  switch (slot.kind) {
    case 'link': {
      const opening = slot.draft.keyword === 'include' ? '"' : '[[';
      return completeLinkTarget(cursor, { ...slot, typed: '' }).map((each) => ({
        ...each,
        label: opening + each.label,
      }));
    }
    case 'target':
      return completeLinkTarget(cursor, slot);
    case 'search':
      return sources()
        .slice(0, 1)
        .flatMap((source) => completionsForLinkSearchText(source, slot, text.length));
    case 'property':
      return completePropertyOrValue(sources, slot);
  }
}

export function completionsAt(cursor: EditorCursor): Completion[] {
  const line = sourceLineAt(cursor.source, cursor.line);
  const { name, line: own } = directiveElementAt(cursor)?.element ?? {};
  // Inside a Markdown comment, the directive ends before the closing `-->`.
  const directive = line.text.slice(0, own?.text.length);
  const slot =
    name &&
    cursor.offset <= directive.length &&
    spanBeingCompletedAt(name === 'include' ? name : 'transclude', directive, cursor.offset);
  if (!slot) return [];
  const typedBeforeWord = slot.typed.slice(0, slot.typed.search(lastWord));
  const all = choicesFor(
    cursor,
    slot,
    directive === line.text
      ? directive
      : directive.slice(0, Math.max(cursor.offset, directive.trimEnd().length)),
  ).map((choice): Completion => {
    const { kind, label, detail, text = label, span = slot } = choice;
    const written = slot.typed.startsWith('"') ? text : label;
    const matchesTyped = written.toLowerCase().startsWith(typedBeforeWord.toLowerCase());
    return {
      kind,
      label,
      detail,
      change: createReplacementForLineSpan(line, span, text),
      filter: line.text.slice(span.start, slot.start) + written,
      labelFromCurrentWord: matchesTyped ? written.slice(typedBeforeWord.length) : undefined,
    };
  });
  return all.some(({ labelFromCurrentWord }) => labelFromCurrentWord)
    ? all.filter(({ labelFromCurrentWord }) => labelFromCurrentWord !== undefined)
    : all;
}
