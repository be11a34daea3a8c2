// The one vertex format. Every shape is a quad: either textured, or a rounded box that the shader evaluates as a
// distance field. These are the hottest loops of a changing frame, which is why they write typed arrays by hand.
import type { Bounds } from './bounds.js';
import type { Rgba } from './color.js';

/** x and y; u and v (texels, or pixels from a shape's centre); colour; half size; radius and edge. */
export const VERTEX_WORDS = 7;
/** The 32-bit words of one quad. */
export const QUAD_WORDS = VERTEX_WORDS * 4;
/** A shape's measures are 16-bit counts of this part of a pixel. */
export const SHAPE_STEPS = 8;
/** Set in a shape's edge when that is a blur, and not the width of a stroke. */
export const BLUR_FLAG = 0x8000;

/** A rounded box about a centre, turned so that its x axis is the unit vector (cos, sin). */
class RoundedRect {
  x = 0;
  y = 0;
  halfWidth = 0;
  halfHeight = 0;
  radius = 0;
  stroke = 0;
  blur = 0;
  cos = 0;
  sin = 0;
}

/**
 * A growing run of quads in device pixels. Corners go clockwise from the top left. Colours and fractions come in
 * through `color` and `roundedRect`, because as arguments the engine would allocate for each of them.
 */
export class QuadWriter {
  count = 0;
  words = new Int32Array(256 * QUAD_WORDS);
  color: Rgba = 0xffffffff;
  readonly roundedRect = new RoundedRect();
  private floats = new Float32Array(this.words.buffer);
  private views: (Int32Array | undefined)[] = [];

  /** The words of its quads. Views are kept, since making one for each repaint would be most of a frame's garbage. */
  get written(): Int32Array {
    return (this.views[this.count] ??= this.words.subarray(0, this.count * QUAD_WORDS));
  }

  /** An upright rectangle that shows a rectangle of the texture. */
  textured(x: number, y: number, right: number, bottom: number, u: number, v: number, u1: number, v1: number): void {
    const at = this.open();
    const { floats, words } = this;
    words[at + 5] = words[at + 12] = words[at + 19] = words[at + 26] = 0;
    words[at + 6] = words[at + 13] = words[at + 20] = words[at + 27] = 0;
    floats[at] = floats[at + 21] = x;
    floats[at + 1] = floats[at + 8] = y;
    floats[at + 7] = floats[at + 14] = right;
    floats[at + 15] = floats[at + 22] = bottom;
    floats[at + 2] = floats[at + 23] = u;
    floats[at + 3] = floats[at + 10] = v;
    floats[at + 9] = floats[at + 16] = u1;
    floats[at + 17] = floats[at + 24] = v1;
  }

  /** The shape that `roundedRect` describes. */
  shape(): void {
    const at = this.open();
    const { floats, words } = this;
    const { x, y, halfWidth, halfHeight, radius, stroke, blur, cos, sin } = this.roundedRect;
    const edge = (blur > 0 ? BLUR_FLAG : 0) | Math.min(BLUR_FLAG - 1, (blur > 0 ? blur : stroke) * SHAPE_STEPS + 0.5);
    const across = Math.max(1, Math.min(0xffff, halfWidth * SHAPE_STEPS + 0.5)) | 0;
    const down = Math.max(0, Math.min(0xffff, halfHeight * SHAPE_STEPS + 0.5)) | 0;
    const corner = Math.max(0, Math.min(across, down, radius * SHAPE_STEPS + 0.5)) | 0;
    // The quad reaches past the shape, to hold its soft edge.
    const reachX = halfWidth + blur + 1;
    const reachY = halfHeight + blur + 1;
    for (let index = 0; index < 4; index++) {
      const u = index === 0 || index === 3 ? -reachX : reachX;
      const v = index < 2 ? -reachY : reachY;
      const vertex = at + index * VERTEX_WORDS;
      floats[vertex] = x + u * cos - v * sin;
      floats[vertex + 1] = y + u * sin + v * cos;
      floats[vertex + 2] = u;
      floats[vertex + 3] = v;
      words[vertex + 5] = across | (down << 16);
      words[vertex + 6] = corner | (edge << 16);
    }
  }

  /** Moves one corner of the last quad to a point of a flat list, scaled. */
  moveCorner(corner: number, points: ArrayLike<number>, at: number, scale: number): void {
    const vertex = (this.count - 1) * QUAD_WORDS + corner * VERTEX_WORDS;
    this.floats[vertex] = points[at]! * scale;
    this.floats[vertex + 1] = points[at + 1]! * scale;
  }

  /** Recolours one corner of the last quad. */
  tintCorner(corner: number, color: Rgba): void {
    this.words[(this.count - 1) * QUAD_WORDS + corner * VERTEX_WORDS + 4] = color;
  }

  /** Sets `bounds` to the whole pixels that hold every quad. */
  measure(bounds: Bounds): void {
    const { floats } = this;
    let left = FAR;
    let top = FAR;
    let right = -FAR;
    let bottom = -FAR;
    for (let at = 0, end = this.count * QUAD_WORDS; at < end; at += VERTEX_WORDS) {
      const x = floats[at]!;
      const y = floats[at + 1]!;
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < top) top = y;
      if (y > bottom) bottom = y;
    }
    bounds.set(
      Math.floor(Math.max(left, -FAR)) | 0,
      Math.floor(Math.max(top, -FAR)) | 0,
      Math.ceil(Math.min(right, FAR)) | 0,
      Math.ceil(Math.min(bottom, FAR)) | 0,
    );
  }

  private open(): number {
    const at = this.count++ * QUAD_WORDS;
    if (at === this.words.length) {
      const larger = new Int32Array(at * 2);
      larger.set(this.words);
      this.words = larger;
      this.views = [];
      this.floats = new Float32Array(larger.buffer);
    }
    const { words } = this;
    words[at + 4] = words[at + 11] = words[at + 18] = words[at + 25] = this.color;
    return at;
  }
}

/** Further out than any screen, yet a small integer. */
const FAR = 1 << 28;
