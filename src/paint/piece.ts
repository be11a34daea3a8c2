import { Bounds } from './bounds.js';
import type { Texture } from './graphics.js';
import { QUAD_WORDS, type QuadWriter } from './quads.js';

const NO_WORDS = new Int32Array(0);

/** Finished quads that share a texture, in their owner's own coordinates. Moving one does not change it. */
export class Piece {
  /** Undefined for the glyph atlas, which plain shapes use too. */
  texture: Texture | undefined = undefined;
  /** `capacity` quads. The spare ones are all zero, and so cover no pixel. */
  words = NO_WORDS;
  capacity = 0;
  count = 0;
  /** Rises when the content changes. */
  version = 0;
  readonly bounds = new Bounds();

  /** Takes the writer's quads. Painting the same thing again is not a change. */
  assign(quads: QuadWriter, texture: Texture | undefined): void {
    const length = quads.count * QUAD_WORDS;
    const source = quads.words;
    let at = 0;

    if (quads.count > this.capacity || quads.count * 4 + 16 < this.capacity) {
      this.capacity = capacityFor(quads.count);
      this.words = new Int32Array(this.capacity * QUAD_WORDS);
    } else if (quads.count < this.count) {
      this.words.fill(0, length, this.count * QUAD_WORDS);
    } else if (quads.count === this.count && texture === this.texture) {
      const { words } = this;
      while (at < length && words[at] === source[at]) at++;
      if (at === length) return;
    }

    for (const { words } = this; at < length; at++) words[at] = source[at]!;
    this.count = quads.count;
    this.texture = texture;
    this.version++;
    quads.measure(this.bounds);
  }
}

/** Few sizes, so that freed room is soon used again, and a number that gains a digit seldom needs more. */
function capacityFor(count: number): number {
  if (count <= 2) return 2;
  const step = count <= 32 ? 4 : 1 << (29 - Math.clz32(count));
  return Math.ceil(count / step) * step;
}
