/** The words of one GPU buffer, and the range of them that has changed since the last upload. */
export class Stream {
  words: Int32Array<ArrayBuffer>;
  floats: Float32Array;
  dirtyStart = 0;
  dirtyEnd = 0;

  constructor(length: number) {
    this.words = new Int32Array(length);
    this.floats = new Float32Array(this.words.buffer);
  }

  /** Makes room for a range that is about to be written, and notes it. */
  touch(start: number, end: number): void {
    if (end > this.words.length) {
      const larger = new Int32Array(Math.max(end, this.words.length * 2));
      larger.set(this.words);
      this.words = larger;
      this.floats = new Float32Array(larger.buffer);
    }
    this.dirtyStart = this.dirtyEnd > this.dirtyStart ? Math.min(this.dirtyStart, start) : start;
    this.dirtyEnd = Math.max(this.dirtyEnd, end);
  }

  markUploaded(): void {
    this.dirtyStart = 0;
    this.dirtyEnd = 0;
  }
}
