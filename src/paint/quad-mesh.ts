import { Bounds } from './bounds.js';
import type { Texture } from './graphics.js';
import { QUAD_WORDS, type QuadWriter } from './quads.js';

/** Where a mesh's quads are kept. */
interface WordBuffer {
  readonly words: Int32Array;
}

const EMPTY: WordBuffer = { words: new Int32Array(0) };

/** Finished quads that share a texture, in their owner's own coordinates. Moving one does not change it. */
export class QuadMesh {
  /** Undefined for the glyph atlas, which plain shapes use too. */
  texture: Texture | undefined = undefined;
  /** It has room for so many quads. The spare ones are all zero, and so cover no pixel. */
  capacity = 0;
  count = 0;
  /** Rises when the content changes. */
  version = 0;
  readonly bounds = new Bounds();
  /** While the mesh is on screen, this is the shared vertex buffer, so that a repaint needs no second copy. */
  private buffer = EMPTY;
  private start = 0;
  /** Its index in the paint order while it is on screen. `MeshBatches` keeps it here to spare each repaint a look-up. */
  depth = -1;

  get words(): Int32Array {
    return this.buffer.words.subarray(this.start, this.start + this.capacity * QUAD_WORDS);
  }

  /** Takes the writer's quads. Painting the same thing again is not a change. */
  assign(quads: QuadWriter, texture: Texture | undefined): void {
    const length = quads.count * QUAD_WORDS;
    const source = quads.words;
    const isResized = quads.count > this.capacity || quads.count * 4 + 16 < this.capacity;
    if (isResized) {
      this.capacity = capacityFor(quads.count);
      this.buffer = { words: new Int32Array(this.capacity * QUAD_WORDS) };
      this.start = 0;
    }
    const {
      buffer: { words },
      start,
    } = this;
    if (!isResized && quads.count < this.count) {
      words.fill(0, start + length, start + this.count * QUAD_WORDS);
    } else if (!isResized && quads.count === this.count && texture === this.texture) {
      // Compare from the end, because a background comes first and seldom changes.
      let at = length - 1;
      while (at >= 0 && words[start + at] === source[at]) at--;
      if (at < 0) return;
    }

    words.set(quads.written, start);
    this.count = quads.count;
    this.texture = texture;
    this.version++;
    this.bounds.copy(quads.bounds);
  }

  isIn(buffer: WordBuffer): boolean {
    return this.buffer === buffer;
  }

  /** Moves its quads into a buffer, which by default is a new one of its own. */
  moveTo(buffer: WordBuffer = { words: new Int32Array(this.capacity * QUAD_WORDS) }, start = 0): void {
    buffer.words.set(this.words, start);
    this.buffer = buffer;
    this.start = start;
  }
}

/** Rounds up to one of a few sizes, so that freed ranges are reused and a number that gains a digit usually still fits. */
function capacityFor(count: number): number {
  if (count <= 4) return Math.max(2, count);
  const step = count <= 8 ? 2 : count <= 32 ? 4 : 1 << (29 - Math.clz32(count));
  return Math.ceil(count / step) * step;
}
