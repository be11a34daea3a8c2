import type { Splice } from '../format.js';

/** A run of characters in a file's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

const BLOCK = 512;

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

/** Gives a function from an offset to its line, counted from 1. It keeps one count for each block of the text. */
export function lineFinder(text: string): (offset: number) => number {
  const linesAtBlock = [1];
  const lineEndsIn = (from: number, to: number): number => {
    let count = 0;
    for (let at = from; at < to; at++) {
      const code = text.charCodeAt(at);
      // A file that was converted to CRLF twice ends its lines in CR CR LF.
      if (code === 10 || (code === 13 && text[at + 1] !== '\n' && !text.startsWith('\r\n', at + 1))) count++;
    }
    return count;
  };
  return (offset) => {
    const block = Math.floor(offset / BLOCK);
    for (let next = linesAtBlock.length; next <= block; next++) {
      linesAtBlock.push(linesAtBlock[next - 1]! + lineEndsIn((next - 1) * BLOCK, next * BLOCK));
    }
    return linesAtBlock[block]! + lineEndsIn(block * BLOCK, offset);
  };
}

/** Text for a message: quoted, with control characters spelled out, and cut short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 48 ? `${text.slice(0, 47)}…` : text);
}
