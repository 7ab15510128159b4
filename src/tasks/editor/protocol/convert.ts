// This module converts the results of the editor features to LSP types. Both sides count columns in UTF-16 code
// units, but the protocol counts lines and columns from 0.
import * as lsp from 'vscode-languageserver';
import type { Diagnostic, DiagnosticPlace } from '../../../base/diagnostics/diagnostic.js';
import type { Region } from '../../../base/files/source.js';
import type { Completion } from '../completion/complete.js';
import type { HoverPreview } from '../features/hover.js';

export function toLspRange({ line, column, endColumn, excerpt = '' }: DiagnosticPlace): lsp.Range {
  const end = Math.max(column, endColumn ?? excerpt.length + 1);
  return lsp.Range.create(line - 1, column - 1, line - 1, end - 1);
}

export function regionToLspRange({ source, first, last }: Region): lsp.Range {
  if (last < first) return lsp.Range.create(first - 1, 0, first - 1, 0);
  return lsp.Range.create(first - 1, 0, last - 1, source.lines[last - 1]?.length ?? 0);
}

export function toLspDiagnostic(problem: Diagnostic, range: lsp.Range): lsp.Diagnostic {
  const { severity, code, message, hint } = problem;
  return {
    range,
    severity: severity === 'error' ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
    code,
    source: 'orgweave',
    message: hint ? `${message}; ${hint}` : message,
  };
}

/**
 * Return a Markdown fence of at least `minLength` backticks that is longer than any run of backticks in the
 * text.
 */
function fenceFor(text: string, minLength: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(minLength, longest + 1));
}

export function toLspHoverContent(
  { origin, language, text }: HoverPreview,
  formats?: lsp.MarkupKind[],
): lsp.MarkupContent {
  if (formats && !formats.includes('markdown')) return { kind: 'plaintext', value: `${origin}\n${text}` };
  const [quote, fence] = [fenceFor(origin, 1), fenceFor(text, 3)];
  const name = origin.replace(/\s/g, ' ').replace(/^`.*/, ' $& ');
  return {
    kind: 'markdown',
    value: `${quote}${name}${quote}\n${fence}${language.replaceAll('`', '')}\n${text}\n${fence}`,
  };
}

const itemKinds: Record<Completion['kind'], lsp.CompletionItemKind> = {
  file: lsp.CompletionItemKind.File,
  folder: lsp.CompletionItemKind.Folder,
  marker: lsp.CompletionItemKind.Reference,
  form: lsp.CompletionItemKind.Function,
  heading: lsp.CompletionItemKind.Module,
  property: lsp.CompletionItemKind.Property,
  value: lsp.CompletionItemKind.Value,
};

export function toLspCompletionItem(
  { kind, label, detail, filter, labelFromCurrentWord }: Completion,
  edit: lsp.TextEdit,
  rank: number,
): lsp.CompletionItem {
  return {
    label,
    kind: itemKinds[kind],
    detail,
    filterText: filter === label ? undefined : filter,
    // `insertText` is set for Eglot, Emacs's LSP client. Eglot lists each completion's `insertText`, and
    // inserts their common prefix. Most other clients use `textEdit` instead.
    insertText: labelFromCurrentWord === label ? undefined : labelFromCurrentWord,
    sortText: String(rank).padStart(5, '0'),
    textEdit: edit,
  };
}
