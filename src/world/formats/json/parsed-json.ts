import { printParseErrorCode, visit } from 'jsonc-parser';
import { MapError } from '../../format.js';
import { checkCount, MAX_DEPTH, MAX_JSON_VALUES } from '../../limits.js';
import { lineFinder, quote, splicedCopy, type Span } from '../../text/splices.js';
import type { FieldValue } from '../../types.js';

/** A JSON or JSONC text: its value, and where each object and list ends. */
export interface ParsedJson {
  readonly text: string;
  readonly root: FieldValue;
  /** The offset just past the bracket that closes the one at `open`. */
  endOf(open: number): number;
}

const NEAR = 16;
// Blanks, numbers, simple strings and lists of numbers: most of a map. The regex engine passes over them faster than a
// loop does. The bound keeps its stack small.
const SKIPPABLE = /(?:[^"[\]{}/]+|"[^"\\]*"|\[[^"[\]{}/]*\d\s*\]){1,256}/y;

const CAUSES: Readonly<Record<string, string>> = {
  InvalidSymbol: 'this is not JSON',
  InvalidNumberFormat: 'a number is malformed',
  UnexpectedEndOfNumber: 'a number is malformed',
  PropertyNameExpected: 'a key in double quotes is missing',
  ValueExpected: 'a value is missing',
  ColonExpected: 'a ":" is missing',
  CommaExpected: 'a "," is missing',
  CloseBraceExpected: 'a "}" is missing',
  CloseBracketExpected: 'a "]" is missing',
  EndOfFileExpected: 'there is more after the end of the JSON',
  UnexpectedEndOfComment: 'a comment is never closed',
  UnexpectedEndOfString: 'a string is not closed on its line',
  InvalidCharacter: 'a string holds a raw tab or control character',
};

/**
 * Values come from `JSON.parse`, and places from one pass that notes only the brackets. A full syntax tree costs
 * several times as much, and an edit needs the places of just a few values.
 */
export function parseJson(text: string, name: string): ParsedJson {
  if (text.length > MAX_JSON_VALUES) checkCount(name, valueCountOf(text), 'values', MAX_JSON_VALUES);
  const { brackets, count, extras } = scan(text, name);
  let root: FieldValue;
  try {
    const blanks = extras.map((span) => ({ ...span, text: ' ' }));
    root = JSON.parse(splicedCopy(text, { start: 0, end: text.length }, blanks)) as FieldValue;
  } catch {
    throw syntaxError(text, name);
  }
  let last = 0;
  return {
    text,
    root,
    endOf(open) {
      // Walking a list asks for one container after the next, so the search starts just past the last answer.
      const isNear = brackets[2 * last]! <= open && last + NEAR < count && brackets[2 * (last + NEAR)]! >= open;
      let low = isNear ? last : 0;
      let high = isNear ? last + NEAR : count - 1;
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (brackets[2 * middle]! < open) low = middle + 1;
        else high = middle;
      }
      if (brackets[2 * low] === open) last = low;
      return count > 0 && brackets[2 * low] === open ? brackets[2 * low + 1]! : text.indexOf(']', open) + 1;
    },
  };
}

/** The offset just past the string that opens at `at`. */
export function stringEnd(text: string, at: number): number {
  for (at++; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 34) return at + 1;
    if (code === 92) at++;
  }
  return text.length;
}

/** The offset just past the comment at `at`, or `at` if no whole comment starts there. */
export function commentEnd(text: string, at: number): number {
  if (text.startsWith('/*', at)) return Math.max(at, text.indexOf('*/', at + 2) + 2);
  if (!text.startsWith('//', at)) return at;
  while (at < text.length && text[at] !== '\n' && text[at] !== '\r') at++;
  return at;
}

function valueCountOf(text: string): number {
  let count = 0;
  for (const sign of ',[{') for (let at = text.indexOf(sign); at >= 0; at = text.indexOf(sign, at + 1)) count++;
  return count;
}

// `brackets` has a start and an end offset for each container that `SKIPPABLE` does not match. `extras` are the comments
// and trailing commas.
function scan(text: string, name: string): { brackets: Int32Array; count: number; extras: Span[] } {
  let brackets = new Int32Array(1024);
  const open = new Int32Array(MAX_DEPTH);
  const extras: Span[] = [];
  let count = 0;
  let depth = 0;
  for (let at = 0; at < text.length;) {
    if (depth < MAX_DEPTH) {
      SKIPPABLE.lastIndex = at;
      if (SKIPPABLE.test(text)) at = SKIPPABLE.lastIndex;
    }
    const code = text.charCodeAt(at);
    if (code === 34) at = stringEnd(text, at);
    else if (code === 47) {
      const end = commentEnd(text, at);
      if (end <= at + 1) break;
      extras.push({ start: at, end });
      at = end;
    } else if (code === 91 || code === 123) {
      if (depth === MAX_DEPTH) {
        throw new MapError(name, lineFinder(text)(at), `the JSON is nested deeper than the limit of ${MAX_DEPTH}`);
      }
      if (2 * count === brackets.length) {
        const larger = new Int32Array(4 * count);
        larger.set(brackets);
        brackets = larger;
      }
      brackets[2 * count] = at++;
      open[depth++] = count++;
    } else if (code === 93 || code === 125) {
      if (depth === 0) break;
      const last = lastTokenBefore(text, at, extras);
      if (text.charCodeAt(last) === 44 && !'[{'.includes(text.charAt(lastTokenBefore(text, last, extras)))) {
        extras.splice(extras.findLastIndex(({ start }) => start < last) + 1, 0, { start: last, end: last + 1 });
      }
      brackets[2 * open[--depth]! + 1] = ++at;
    } else at++;
  }
  return { brackets, count, extras };
}

// The last offset before `at` that is neither blank nor in a comment.
function lastTokenBefore(text: string, at: number, comments: readonly Span[]): number {
  let next = comments.length - 1;
  for (at--; at >= 0; at--) {
    while (next >= 0 && comments[next]!.start > at) next--;
    if (next >= 0 && at < comments[next]!.end) at = comments[next]!.start;
    else if (text.charCodeAt(at) > 32) break;
  }
  return at;
}

// Engines word their own errors differently, and some give no place.
function syntaxError(text: string, name: string): MapError {
  if (text.trim() === '') return new MapError(name, 1, 'the file is empty');
  const stop = (code: number, offset: number): never => {
    const cause = CAUSES[printParseErrorCode(code)] ?? 'a string has a malformed escape';
    const found = /^.*/.exec(text.slice(offset, offset + 24))![0];
    const place = offset >= text.length ? 'at the end of the file' : `at ${quote(found)}`;
    throw new MapError(name, lineFinder(text)(offset), `${cause}, ${place}`);
  };
  try {
    visit(text, { onError: stop }, { allowTrailingComma: true });
  } catch (error) {
    if (error instanceof MapError) return error;
  }
  return new MapError(name, 1, 'this is not JSON');
}
