/** Each range costs an upload call. */
const MAX_RANGES = 4;
/** Uploading this many needless words is taken to be cheaper than another call. */
const FREE_WORDS = 1024;

/** The words of one GPU buffer or texture, and the ranges of them that have changed since the last upload. */
export class Stream {
  words: Int32Array<ArrayBuffer>;
  floats: Float32Array;
  /** The first `dirtyCount` of these are in use. */
  readonly dirty = Array.from({ length: MAX_RANGES }, () => ({ start: 0, end: 0 }));
  dirtyCount = 0;

  constructor(length: number) {
    this.words = new Int32Array(length);
    this.floats = new Float32Array(this.words.buffer);
  }

  /** Makes room for a range that is about to be written, and notes it. */
  touch(start: number, end: number): void {
    if (end > this.words.length) this.grow(end);
    if (end <= start) return;
    let nearest = this.dirty[0]!;
    let leastGap = this.words.length + FREE_WORDS;
    for (let index = 0; index < this.dirtyCount; index++) {
      const range = this.dirty[index]!;
      const gap = Math.max(start - range.end, range.start - end);
      if (gap >= leastGap) continue;
      nearest = range;
      leastGap = gap;
    }
    const isApart = leastGap > FREE_WORDS && this.dirtyCount < MAX_RANGES;
    if (isApart) nearest = this.dirty[this.dirtyCount++]!;
    if (isApart || start < nearest.start) nearest.start = start;
    if (isApart || end > nearest.end) nearest.end = end;
  }

  markUploaded(): void {
    this.dirtyCount = 0;
  }

  /** It only ever doubles, so a stream of whole rows stays one. */
  private grow(length: number): void {
    let size = this.words.length * 2;
    while (size < length) size *= 2;
    const larger = new Int32Array(size);
    larger.set(this.words);
    this.words = larger;
    this.floats = new Float32Array(larger.buffer);
  }
}
