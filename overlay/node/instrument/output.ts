import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { firstWhere } from './syntax.js';

/** A stretch of the text and what takes its place in a copy that is put on one line. */
export interface Patch {
  start: number;
  end: number;
  text: string;
}

const LINE_END = /(?:\r\n?|[\n\u2028\u2029])\s*/g;
const WORD = /[\p{ID_Continue}$]/u;

/** Writes the instrumented code and its source map. It moves through the text once, so each line keeps its number. */
export class Output {
  private code = '';
  private last = '';
  private cursor = 0;
  private column = 0;
  private segments: SourceMapSegment[] = [];
  private readonly lines = [this.segments];
  private readonly lineStarts = [0];
  private line = 0;

  constructor(private readonly text: string) {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.lineStarts.push(at + 1);
  }

  /** The line of an offset, from 0. */
  lineOf(offset: number): number {
    const { lineStarts, line } = this;
    if (lineStarts[line]! <= offset && offset < (lineStarts[line + 1] ?? Infinity)) return line;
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
    this.append(this.column > 0 && WORD.test(code[0]!) && WORD.test(this.last.at(-1)!) ? ` ${code}` : code);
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
    if (this.segments.at(-1)?.[0] === this.column) this.segments.pop();
    this.segments.push([this.column, 0, line, offset - this.lineStarts[line]!]);
  }

  finish(lastLine: string): { code: string; mappings: string } {
    this.insert(this.text.length, '');
    return { code: `${this.code}\n${lastLine}\n`, mappings: encode(this.lines) };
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
    this.code += this.last = code;
    this.column += code.length;
  }

  private newLine(): void {
    this.code += '\n';
    this.column = 0;
    this.lines.push((this.segments = []));
  }
}
