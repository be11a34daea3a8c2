const DIGITS = Buffer.from('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const [COMMA, SEMICOLON] = Buffer.from(',;');
const LONGEST_SEGMENT = 32;

/**
 * The `mappings` of a source map with one source, encoded as they come. A large script has a million segments, and
 * keeping them as arrays for a library to encode took a fifth of the transform's time.
 */
export class Mappings {
  private bytes = Buffer.allocUnsafe(4096);
  private length = 0;
  /** The last segment's column in the output, or -1 at the start of a line. */
  private column = -1;
  private sourceLine = 0;
  private sourceColumn = 0;

  /** Adds a segment. A second one for the same column is left out. */
  add(column: number, sourceLine: number, sourceColumn: number): void {
    if (column === this.column) return;
    this.reserve();
    if (this.column >= 0) this.bytes[this.length++] = COMMA!;
    this.number(column - Math.max(this.column, 0));
    this.number(0);
    this.number(sourceLine - this.sourceLine);
    this.number(sourceColumn - this.sourceColumn);
    this.column = column;
    this.sourceLine = sourceLine;
    this.sourceColumn = sourceColumn;
  }

  endLine(): void {
    this.reserve();
    this.bytes[this.length++] = SEMICOLON!;
    this.column = -1;
  }

  toString(): string {
    return this.bytes.toString('latin1', 0, this.length);
  }

  private reserve(): void {
    if (this.length + LONGEST_SEGMENT > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes], this.bytes.length * 2);
  }

  /** Base 64 VLQ: the sign is the lowest bit, and each digit has five bits and a flag that more follow. */
  private number(value: number): void {
    let rest = value < 0 ? (-value << 1) | 1 : value << 1;
    do {
      const digit = rest & 31;
      rest >>>= 5;
      this.bytes[this.length++] = DIGITS[rest > 0 ? digit | 32 : digit]!;
    } while (rest > 0);
  }
}
