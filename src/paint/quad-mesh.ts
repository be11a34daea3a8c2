import { Bounds } from './bounds.js';
import type { Texture } from './graphics.js';
import { QUAD_WORDS, type QuadWriter } from './quads.js';

/** Where a mesh's quads are kept. */
interface WordBuffer {
  readonly words: Int32Array;
}

const EMPTY: WordBuffer = { words: new Int32Array(0) };

/**
 * Finished quads that share a texture, in their owner's own coordinates. Moving one does not change it. It is its own
 * bounds, since each further object that a repaint touches is another wait for memory.
 */
export class QuadMesh extends Bounds {
  /** Undefined for the glyph atlas, which plain shapes use too. */
  texture: Texture | undefined = undefined;
  /** It has room for so many quads. The spare ones are all zero, and so cover no pixel. */
  capacity = 0;
  count = 0;
  /** Rises when the content changes. */
  version = 0;
  /** The `version` in which its bounds last changed. */
  boundsVersion = 0;
  /** While the mesh is on screen, this is the shared stream of quads, so that a repaint needs no second copy. */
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
    let differs = 0;
    for (let at = 0; at < length; at++) {
      differs |= words[start + at]! ^ source[at]!;
      words[start + at] = source[at]!;
    }
    if (!isResized && differs === 0 && quads.count === this.count && texture === this.texture) return;
    for (let at = length, end = isResized ? 0 : this.count * QUAD_WORDS; at < end; at++) words[start + at] = 0;
    this.count = quads.count;
    this.texture = texture;
    this.version++;
    if (this.equals(quads.bounds)) return;
    this.copy(quads.bounds);
    this.boundsVersion = this.version;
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
