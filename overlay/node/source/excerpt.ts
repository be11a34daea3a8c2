import type { Span } from '../../../src/world/text/splices.js';

/** How much of a long line is shown on each side of an edit, in characters. */
const CONTEXT = 60;

/** The code of the lines that a span lies on, as one line for the Changes panel. */
export function excerpt(text: string, span: Span | undefined): string | undefined {
  if (!span) return undefined;
  const lineStart = text.lastIndexOf('\n', span.start) + 1;
  const lineEnd = text.includes('\n', span.end) ? text.indexOf('\n', span.end) : text.length;
  const start = Math.max(lineStart, span.start - CONTEXT);
  const end = Math.min(lineEnd, span.end + CONTEXT, span.start + 4 * CONTEXT);
  const code = text.slice(start, end).replace(/\s*\n\s*/g, ' ');
  return (start > lineStart ? '…' : '') + code.trim() + (end < lineEnd ? '…' : '');
}
