// This module defines the comment syntaxes that many languages share.
import type { CommentSyntax } from './language.js';

export const after = (mark: string): CommentSyntax => ({
  comment: { open: `${mark} `, close: '' },
  lineComment: mark,
});
export const between = (open: string, close: string): CommentSyntax => ({
  comment: { open: `${open} `, close: ` ${close}` },
  blockComment: [open, close],
});

export const hash = after('#');
export const dashes = after('--');
export const slashes: CommentSyntax = { ...after('//'), blockComment: ['/*', '*/'] };
export const slashStar = between('/*', '*/');
