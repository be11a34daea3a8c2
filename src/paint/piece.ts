import { Bounds } from './bounds.js';
import type { Texture } from './graphics.js';
import { QUAD_WORDS, type QuadWriter } from './quads.js';

/** Where a piece's quads are kept. */
interface Store {
  readonly words: Int32Array;
}

const EMPTY: Store = { words: new Int32Array(0) };

/** Finished quads that share a texture, in their owner's own coordinates. Moving one does not change it. */
export class Piece {
  /** Undefined for the glyph atlas, which plain shapes use too. */
  texture: Texture | undefined = undefined;
  /** It has room for so many quads. The spare ones are all zero, and so cover no pixel. */
  capacity = 0;
  count = 0;
  /** Rises when the content changes. */
  version = 0;
  readonly bounds = new Bounds();
  /** While it is on screen this is the vertex buffer itself, which saves each repaint a copy through cold memory. */
  private store = EMPTY;
  private start = 0;
  /** What the owner of that buffer knows of it, kept here to spare each repaint a look-up. */
  slot: unknown = undefined;

  get words(): Int32Array {
    return this.store.words.subarray(this.start, this.start + this.capacity * QUAD_WORDS);
  }

  /** Takes the writer's quads. Painting the same thing again is not a change. */
  assign(quads: QuadWriter, texture: Texture | undefined): void {
    const length = quads.count * QUAD_WORDS;
    const source = quads.words;
    const isResized = quads.count > this.capacity || quads.count * 4 + 16 < this.capacity;
    if (isResized) {
      this.capacity = capacityFor(quads.count);
      this.store = { words: new Int32Array(this.capacity * QUAD_WORDS) };
      this.start = 0;
    }
    const {
      store: { words },
      start,
    } = this;
    if (!isResized && quads.count < this.count) {
      words.fill(0, start + length, start + this.count * QUAD_WORDS);
    } else if (!isResized && quads.count === this.count && texture === this.texture) {
      let at = 0;
      while (at < length && words[start + at] === source[at]) at++;
      if (at === length) return;
    }

    words.set(quads.written, start);
    this.count = quads.count;
    this.texture = texture;
    this.version++;
    quads.measure(this.bounds);
  }

  isIn(store: Store): boolean {
    return this.store === store;
  }

  /** Moves its quads into a buffer, or with none into room of its own. */
  moveTo(store: Store = { words: new Int32Array(this.capacity * QUAD_WORDS) }, start = 0, slot?: unknown): void {
    store.words.set(this.words, start);
    this.store = store;
    this.start = start;
    this.slot = slot;
  }
}

/** Few sizes, so that freed room is soon used again, and a number that gains a digit seldom needs more. */
function capacityFor(count: number): number {
  if (count <= 2) return 2;
  const step = count <= 32 ? 4 : 1 << (29 - Math.clz32(count));
  return Math.ceil(count / step) * step;
}
