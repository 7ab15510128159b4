// Inline Markdown, from a transcluded file, as the export tree has it.
import type { PhrasingContent } from 'mdast';
import type { WovenLine } from '../weave/woven.js';
import type { Context } from './context.js';
import { placeOfLink } from './links.js';
import { destinationAt, rawText } from './raw.js';
import { runsScript } from './safe-html.js';
import { type Image, type Inline, type Link, text } from './tree.js';

const styles = { strong: 'bold', emphasis: 'italic', delete: 'strike-through' } as const;

/** Gives a link or an image its address. One that points into the project gets its destination later. */
function addressed(node: Link | Image, url: string, line: WovenLine, context: Context): Inline {
  if (runsScript(url)) {
    context.report.add(placeOfLink({ line, written: url }), {
      code: 'unsafe-content',
      message: 'a link that would run a script becomes plain text',
    });
  } else if (/^(?:[a-z][\w+.-]*:|\/\/)/i.test(url)) {
    node.destination = { kind: 'url', url };
  } else {
    const inOwnFile = { kind: 'file', path: line.file, suffix: url } as const;
    const pointer = destinationAt(url, line.file, context.files) ?? inOwnFile;
    if (pointer.kind !== 'file') return { ...node, destination: pointer };
    context.links.push({ node, pointer, written: url, line, wantsLabel: false, isOptional: false });
  }
  return node;
}

/** By now every link holds its own address, which is on the web or relative to its file. */
export function markdownInlines(
  nodes: readonly PhrasingContent[],
  first: WovenLine,
  context: Context,
): Inline[] {
  return nodes.flatMap((node): Inline[] => {
    const number = node.position?.start.line ?? first.number;
    const written = context.files.alreadyRead(first.file)?.lines[number - 1];
    const line = { file: first.file, number, text: written ?? first.text };
    const children = 'children' in node ? markdownInlines(node.children, first, context) : [];
    switch (node.type) {
      case 'text':
        return [text(node.value)];
      case 'inlineCode': {
        const value = node.value.replaceAll('\n', ' ');
        // Code that we composed, such as an option's default, has no position and is nobody's mention.
        if (node.position) context.inlineCode.push({ value, line });
        return [{ type: 'code', value }];
      }
      case 'break':
        return [{ type: 'break' }];
      case 'strong':
      case 'emphasis':
      case 'delete':
        return [{ type: 'styled', style: styles[node.type], children }];
      case 'html':
        return rawText('html', node.value, line, context);
      case 'link':
        return [addressed({ type: 'link', children, title: node.title ?? undefined }, node.url, line, context)];
      case 'image':
        return [
          addressed(
            { type: 'image', alt: node.alt ?? '', title: node.title ?? undefined },
            node.url,
            line,
            context,
          ),
        ];
      case 'footnoteReference': {
        const note = context.footnotes.number(line, node.identifier, undefined);
        return note === undefined ? [] : [{ type: 'footnote', number: note }];
      }
      default:
        return children;
    }
  });
}
