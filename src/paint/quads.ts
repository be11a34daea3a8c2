// The one vertex format. Every shape is a quad: either textured, or a rounded box that the shader evaluates as a
// distance field. These are the hottest loops of a changing frame, which is why they write typed arrays by hand.
import { Bounds } from './bounds.js';
import type { Rgba } from './color.js';

/** x and y; u and v (texels, or pixels from a shape's centre); colour; half size; radius and edge. */
export const VERTEX_WORDS = 7;
/** The 32-bit words of one quad. */
export const QUAD_WORDS = VERTEX_WORDS * 4;
/** A shape's measures are 16-bit counts of this part of a pixel. */
export const SHAPE_STEPS = 8;
/** Set in a shape's edge when that is a blur, and not the width of a stroke. */
export const BLUR_FLAG = 0x8000;
/** Further out than any screen, yet a small integer. */
const FAR = 1 << 28;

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
  /** The whole pixels that hold every quad. */
  readonly bounds = new Bounds().set(FAR, FAR, -FAR, -FAR);
  words = new Int32Array(256 * QUAD_WORDS);
  color: Rgba = 0xffffffff;
  readonly roundedRect = new RoundedRect();
  private floats = new Float32Array(this.words.buffer);
  private views: (Int32Array | undefined)[] = [];

  /** The words of its quads. Views are kept, since making one for each repaint would be most of a frame's garbage. */
  get written(): Int32Array {
    return (this.views[this.count] ??= this.words.subarray(0, this.count * QUAD_WORDS));
  }

  /** Forgets its quads. */
  clear(): void {
    this.count = 0;
    this.bounds.set(FAR, FAR, -FAR, -FAR);
  }

  /** An upright rectangle, in whole pixels, that shows a rectangle of the texture. */
  textured(x: number, y: number, right: number, bottom: number, u: number, v: number, u1: number, v1: number): void {
    const at = this.openTextured(u, v, u1, v1);
    const { floats } = this;
    floats[at] = floats[at + 21] = x;
    floats[at + 1] = floats[at + 8] = y;
    floats[at + 7] = floats[at + 14] = right;
    floats[at + 15] = floats[at + 22] = bottom;
    // A gradient may be given a negative size.
    this.include(Math.min(x, right), Math.min(y, bottom), Math.max(x, right), Math.max(y, bottom));
  }

  /** A quad in the colour of one texel. Each of its corners then needs a `moveCorner`. */
  freeform(texel: number): void {
    this.openTextured(texel, texel, texel, texel);
  }

  /** The shape that `roundedRect` describes. */
  shape(): void {
    const at = this.open();
    const { floats, words } = this;
    const { x, y, halfWidth, halfHeight, radius, stroke, blur, cos, sin } = this.roundedRect;
    const edge = blur > 0 ? BLUR_FLAG | toSteps(blur, BLUR_FLAG - 1) : toSteps(stroke, BLUR_FLAG - 1);
    const width = toSteps(halfWidth, 0xffff) || 1;
    const height = toSteps(halfHeight, 0xffff);
    const corner = toSteps(radius, width < height ? width : height);
    words[at + 5] = words[at + 12] = words[at + 19] = words[at + 26] = width | (height << 16);
    words[at + 6] = words[at + 13] = words[at + 20] = words[at + 27] = corner | (edge << 16);

    // The quad reaches past the shape, to hold its soft edge.
    const u = halfWidth + blur + 1;
    const v = halfHeight + blur + 1;
    floats[at + 2] = floats[at + 23] = -u;
    floats[at + 3] = floats[at + 10] = -v;
    floats[at + 9] = floats[at + 16] = u;
    floats[at + 17] = floats[at + 24] = v;
    floats[at] = x - u * cos + v * sin;
    floats[at + 1] = y - u * sin - v * cos;
    floats[at + 7] = x + u * cos + v * sin;
    floats[at + 8] = y + u * sin - v * cos;
    floats[at + 14] = x + u * cos - v * sin;
    floats[at + 15] = y + u * sin + v * cos;
    floats[at + 21] = x - u * cos - v * sin;
    floats[at + 22] = y - u * sin + v * cos;
    const reachX = Math.abs(u * cos) + Math.abs(v * sin);
    const reachY = Math.abs(u * sin) + Math.abs(v * cos);
    this.include(floor(x - reachX), floor(y - reachY), ceil(x + reachX), ceil(y + reachY));
  }

  /** Moves one corner of the last quad to a point of a flat list, scaled. */
  moveCorner(corner: number, points: ArrayLike<number>, at: number, scale: number): void {
    const vertex = (this.count - 1) * QUAD_WORDS + corner * VERTEX_WORDS;
    const x = (this.floats[vertex] = points[at]! * scale);
    const y = (this.floats[vertex + 1] = points[at + 1]! * scale);
    this.include(floor(x), floor(y), ceil(x), ceil(y));
  }

  /** Recolours one corner of the last quad. */
  tintCorner(corner: number, color: Rgba): void {
    this.words[(this.count - 1) * QUAD_WORDS + corner * VERTEX_WORDS + 4] = color;
  }

  private include(left: number, top: number, right: number, bottom: number): void {
    const { bounds } = this;
    if (left < bounds.left) bounds.left = left;
    if (top < bounds.top) bounds.top = top;
    if (right > bounds.right) bounds.right = right;
    if (bottom > bounds.bottom) bounds.bottom = bottom;
  }

  private openTextured(u: number, v: number, u1: number, v1: number): number {
    const at = this.open();
    const { floats, words } = this;
    words[at + 5] = words[at + 12] = words[at + 19] = words[at + 26] = 0;
    words[at + 6] = words[at + 13] = words[at + 20] = words[at + 27] = 0;
    floats[at + 2] = floats[at + 23] = u;
    floats[at + 3] = floats[at + 10] = v;
    floats[at + 9] = floats[at + 16] = u1;
    floats[at + 17] = floats[at + 24] = v1;
    return at;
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

/** A length in the steps of the vertex format, from 0 to `max`. */
function toSteps(pixels: number, max: number): number {
  const steps = pixels * SHAPE_STEPS + 0.5;
  return steps >= max ? max : steps > 0 ? steps | 0 : 0;
}

function floor(pixels: number): number {
  return pixels > -FAR ? (pixels < FAR ? Math.floor(pixels) | 0 : FAR) : -FAR;
}

function ceil(pixels: number): number {
  return pixels < FAR ? (pixels > -FAR ? Math.ceil(pixels) | 0 : -FAR) : FAR;
}
