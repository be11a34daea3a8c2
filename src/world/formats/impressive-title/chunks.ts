import { MapError } from '../../format.js';
import { checkCount } from '../../limits.js';
import { encodeText, type DecodedText } from '../../text/encoding.js';
import { problemList, type ProblemList, type Report } from '../../text/problems.js';
import { lineEndNear, lineFinder, type Span } from '../../text/splices.js';
import type { Maybe } from '../../values.js';

/** A line that is not empty, without its line end. */
export interface Line extends Span {
  readonly text: string;
}

/** The text from one `[` to the next, cut into lines. */
export interface Chunk extends Span {
  /** The first line, without the `[`. */
  readonly header: Line;
  readonly values: readonly Line[];
}

/** Starts a file's list of problems with those of the file as a whole. Throws if it is not text. */
export function openText({ text, encoding }: DecodedText, name: string): ProblemList {
  checkIsText(text, name);
  const problems = problemList(text);
  checkText(text, encoding.startsWith('utf-16'), problems.report);
  return problems;
}

/** Throws on a value that the file's encoding has no bytes for. */
export function checkEncodable(value: Maybe, { encoding }: DecodedText): void {
  if (encoding === 'windows-1252') encodeText(JSON.stringify(value), encoding);
}

/** Throws on a binary file. */
export function checkIsText(text: string, name: string): void {
  const zero = text.indexOf('\0');
  if (zero >= 0) throw new MapError(name, lineFinder(text)(zero), 'this is not a text file: it has a zero byte');
}

/** Where the game stops reading: at the first `#`. */
export function endOfMap(text: string): number {
  const mark = text.indexOf('#');
  return mark < 0 ? text.length : mark;
}

/** Cuts the text as the game does: at every `[`, then into lines, with empty ones dropped and nothing trimmed. */
export function* chunksOf(text: string, name: string): Generator<Chunk> {
  const limit = endOfMap(text);
  for (let start = 0; start < limit;) {
    const next = text.indexOf('[', start + 1);
    const end = next < 0 || next > limit ? limit : next;
    const chunk = chunkAt(text, { start, end }, name);
    if (chunk) yield chunk;
    start = end;
  }
}

/** The chunk in a span, unless it has no lines. */
export function chunkAt(text: string, { start, end }: Span, name: string): Chunk | undefined {
  const lines: Line[] = [];
  let from = text[start] === '[' ? start + 1 : start;
  for (let at = from; at <= end; at++) {
    const code = at < end ? text.charCodeAt(at) : 10;
    if (code !== 10 && code !== 13) continue;
    if (at > from) lines.push({ start: from, end: at, text: text.slice(from, at) });
    checkCount(name, lines.length - 1, 'lines in one section');
    from = at + 1;
  }
  const header = lines.shift();
  return header && { start, end, header, values: lines };
}

function checkText(text: string, isUtf16: boolean, report: Report): void {
  const end = endOfMap(text);
  if (isUtf16) report(0, 'the file is UTF-16, which the game cannot read; save it as UTF-8 or ANSI', true);
  const bareReturn = /\r(?![\r\n]|$)/.exec(text);
  if (bareReturn) report(bareReturn.index, 'a line ends in CR alone, which only newer builds of the game accept', true);
  if (text.includes('[', end)) report(end, 'the game stops reading at this "#", so the sections after it are lost');
  else if (end < text.length && /\S[^\r\n]*$/.test(text.slice(Math.max(0, end - 80), end))) {
    if (/^#\S/.test(text.slice(end, end + 2))) report(end, 'the game stops reading at this "#", in mid-line');
  } else if (end === text.length && text.includes('\n') && !text.includes('\r') && /\S/.test(text.at(-1)!)) {
    report(end, 'older builds of the game lose the last character of this file; end it with a line "#"', true);
  }
}

/** The text to insert at the end of the map for new sections, spaced as the file's own sections are. */
export function textToAppend(text: string, blocks: readonly string[]): string {
  const end = endOfMap(text);
  const eol = lineEndNear(text, end);
  const before = text.slice(Math.max(0, end - 4), end);
  const gap = /\n\r?\n\[/.test(text) ? eol : '';
  const endsLine = end === 0 || /[\r\n]$/.test(before);
  const endsBlank = end === 0 || /\n\r?\n$/.test(before);
  const lead = (endsLine ? '' : eol) + (endsBlank ? '' : gap);
  // Older builds of the game drop the last byte of an LF file that has no "#", so that one always gets a line end.
  const tail = endsLine || eol === '\n' || end < text.length ? eol : '';
  return lead + blocks.join(eol + gap) + tail + (end > 0 && endsBlank ? gap : '') + (text === '' ? '#' : '');
}
