// This module defines the comment syntaxes that many languages share.
import type { CommentSyntax } from './language.js';

export const lineCommentSyntax = (mark: string): CommentSyntax => ({
  comment: { open: `${mark} `, close: '' },
  lineComment: mark,
});
export const blockCommentSyntax = (open: string, close: string): CommentSyntax => ({
  comment: { open: `${open} `, close: ` ${close}` },
  blockComment: [open, close],
});

export const hashCommentSyntax = lineCommentSyntax('#');
export const dashCommentSyntax = lineCommentSyntax('--');
export const slashCommentSyntax: CommentSyntax = { ...lineCommentSyntax('//'), blockComment: ['/*', '*/'] };
export const slashStarCommentSyntax = blockCommentSyntax('/*', '*/');
