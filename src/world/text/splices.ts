import type { Splice } from '../format.js';

/** A run of characters in a file's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Sorts splices into file order. Insertions at one place keep their order. Throws if two overlap. */
export function orderSplices(splices: readonly Splice[], length: number): Splice[] {
  const ordered = splices.toSorted((a, b) => a.start - b.start || a.end - b.end);
  let reached = 0;
  for (const { start, end } of ordered) {
    if (!(start >= reached && end >= start && end <= length)) {
      throw new Error(`the format gave a splice (${start} to ${end}) that overlaps another or lies outside the text`);
    }
    reached = end;
  }
  return ordered;
}

/** The text of a span after applying splices that lie within it. */
export function splicedCopy(text: string, span: Span, splices: readonly Splice[]): string {
  let copy = '';
  let at = span.start;
  for (const splice of orderSplices(splices, span.end)) {
    copy += text.slice(at, splice.start) + splice.text;
    at = splice.end;
  }
  return copy + text.slice(at, span.end);
}

/** The line end in use at a place: the last one before it, or else the file's first. */
export function lineEndNear(text: string, at: number): string {
  let feed = text.lastIndexOf('\n', at);
  if (feed < 0) feed = text.indexOf('\n');
  if (feed < 0) return text.includes('\r') ? '\r' : '\n';
  return text[feed - 1] === '\r' ? '\r\n' : '\n';
}

/** Gives a function from an offset to its line, counted from 1. The lines are found on first use. */
export function lineFinder(text: string): (offset: number) => number {
  let starts: number[] | undefined;
  return (offset) => {
    starts ??= Array.from(text.matchAll(/\r{0,2}\n|\r/g), (match) => match.index + match[0].length);
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (starts[middle]! <= offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}

/** Text for a message: quoted, with control characters spelled out, and cut short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 48 ? `${text.slice(0, 47)}…` : text);
}
