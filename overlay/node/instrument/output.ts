import { Mappings } from './mappings.js';
import { firstWhere } from './syntax.js';

/** A stretch of the text and what takes its place in a copy that is put on one line. */
export interface Patch {
  start: number;
  end: number;
  text: string;
}

const LINE_END = /(?:\r\n?|[\n\u2028\u2029])\s*/g;
/** Pieces are joined this often, so that the garbage collector is not left with millions of them. */
const PIECES_A_CHUNK = 2000;

const isWordCharacter = (code: number): boolean =>
  (code >= 97 && code <= 122) ||
  (code >= 65 && code <= 90) ||
  (code >= 48 && code <= 57) ||
  code === 36 ||
  code === 95 ||
  code > 127;

/** Writes the instrumented code and its source map. It moves through the text once, so each line keeps its number. */
export class Output {
  private readonly chunks: string[] = [];
  private pieces: string[] = [];
  private lastCharacter = 0;
  private cursor = 0;
  private column = 0;
  private readonly mappings = new Mappings();
  private readonly lineStarts = [0];
  private line = 0;

  constructor(private readonly text: string) {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.lineStarts.push(at + 1);
  }

  /** The line of an offset, from 0. */
  lineOf(offset: number): number {
    const { lineStarts, line } = this;
    if (lineStarts[line]! <= offset && offset < (lineStarts[line + 1] ?? Infinity)) return line;
    if (offset === lineStarts[line + 1]) return ++this.line;
    return (this.line = firstWhere(lineStarts, (start) => start > offset) - 1);
  }

  /** Copies the text up to an offset, and then writes some code. */
  insert(offset: number, code: string): void {
    if (offset > this.cursor) {
      this.copy(this.cursor, offset);
      this.cursor = offset;
    }
    this.write(code);
  }

  /** Writes code in place of some text, whose line ends stay. */
  replace(start: number, end: number, code: string): void {
    this.insert(start, code);
    for (let line = this.lineOf(start), last = this.lineOf(end); line < last; line++) this.newLine();
    this.cursor = end;
  }

  /** Writes code that has no line end. */
  write(code: string): void {
    if (code === '') return;
    // `return-1` must not become `return$0.literal(...)`.
    if (isWordCharacter(this.lastCharacter) && isWordCharacter(code.charCodeAt(0))) this.append(' ');
    this.append(code);
  }

  /** Writes some of the text again, on the current line. The patches are those inside it, in order. */
  repeat(start: number, end: number, patches: readonly Patch[]): void {
    let at = start;
    for (const patch of patches) {
      this.join(at, patch.start);
      if (patch.text.includes('\n')) this.copy(patch.start, patch.end);
      else this.append(patch.text);
      at = patch.end;
    }
    this.join(at, end);
  }

  /** Says that the next code stands for the text at an offset. */
  mark(offset: number): void {
    const line = this.lineOf(offset);
    this.mappings.add(this.column, line, offset - this.lineStarts[line]!);
  }

  finish(lastLine: string): { code: string; mappings: string } {
    this.insert(this.text.length, '');
    return { code: [...this.chunks, ...this.pieces, `\n${lastLine}\n`].join(''), mappings: this.mappings.toString() };
  }

  private copy(start: number, end: number): void {
    for (let at = start; at < end;) {
      this.mark(at);
      const next = this.lineStarts[this.line + 1] ?? Infinity;
      if (next > end) return this.append(this.text.slice(at, end));
      this.append(this.text.slice(at, next - 1));
      this.newLine();
      this.mark((at = next));
    }
  }

  private join(start: number, end: number): void {
    const part = this.text.slice(start, end);
    let at = 0;
    LINE_END.lastIndex = 0;
    for (let match = LINE_END.exec(part); match; match = LINE_END.exec(part)) {
      if (match.index > at) this.mark(start + at);
      this.append(`${part.slice(at, match.index)} `);
      at = LINE_END.lastIndex;
    }
    if (at === part.length) return;
    this.mark(start + at);
    this.append(part.slice(at));
  }

  private append(code: string): void {
    if (code === '') return;
    this.column += code.length;
    this.lastCharacter = code.charCodeAt(code.length - 1);
    if (this.pieces.push(code) < PIECES_A_CHUNK) return;
    this.chunks.push(this.pieces.join(''));
    this.pieces = [];
  }

  private newLine(): void {
    this.append('\n');
    this.column = 0;
    this.mappings.endLine();
  }
}
