// The one format of all that is drawn. A quad is a record of eight words, from which the shader works out four vertices.
// These are the hottest loops of a changing frame, which is why they write typed arrays by hand.
import { Bounds } from './bounds.js';
import type { Rgba } from './color.js';

/**
 * Words 0 and 1 are a point as floats, 6 is a colour, and the low byte of 7 is the kind. A pair is two 16-bit halves.
 *
 * | Kind     | 2, 3                  | 4, 5                                    | The rest of 7    |
 * | -------- | --------------------- | --------------------------------------- | ---------------- |
 * | textured | the opposite corner   | the pair of texels at each corner       |                  |
 * | shape    | the cosine and sine   | the pairs of half sizes, radius and edge|                  |
 * | triangle | the second point      | the third point                         | each one's alpha |
 * | gradient | the size, and a colour| two more colours                        |                  |
 */
export const QUAD_WORDS = 8;
/** What a quad is. One that is all zero is textured, and covers no pixel. */
export const QuadKind = { textured: 0, shape: 1, triangle: 2, gradient: 3 } as const;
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

  /** Forgets its quads. */
  clear(): void {
    this.count = 0;
    this.bounds.set(FAR, FAR, -FAR, -FAR);
  }

  /** An upright rectangle, in whole pixels, that shows a rectangle of the texture, in whole texels. */
  textured(x: number, y: number, right: number, bottom: number, u: number, v: number, u1: number, v1: number): void {
    const at = this.open(QuadKind.textured);
    const { floats, words } = this;
    floats[at] = x;
    floats[at + 1] = y;
    floats[at + 2] = right;
    floats[at + 3] = bottom;
    words[at + 4] = pair(u, v);
    words[at + 5] = pair(u1, v1);
    // A picture may be given a negative size.
    this.include(Math.min(x, right), Math.min(y, bottom), Math.max(x, right), Math.max(y, bottom));
  }

  /** The shape that `roundedRect` describes. */
  shape(): void {
    const at = this.open(QuadKind.shape);
    const { floats, words } = this;
    const { x, y, halfWidth, halfHeight, radius, stroke, blur, cos, sin } = this.roundedRect;
    const edge = blur > 0 ? BLUR_FLAG | toSteps(blur, BLUR_FLAG - 1) : toSteps(stroke, BLUR_FLAG - 1);
    const width = toSteps(halfWidth, 0xffff) || 1;
    const height = toSteps(halfHeight, 0xffff);
    floats[at] = x;
    floats[at + 1] = y;
    floats[at + 2] = cos;
    floats[at + 3] = sin;
    words[at + 4] = pair(width, height);
    words[at + 5] = pair(toSteps(radius, width < height ? width : height), edge);

    // The quad reaches past the shape, to hold its soft edge.
    const u = halfWidth + blur + 1;
    const v = halfHeight + blur + 1;
    const reachX = Math.abs(u * cos) + Math.abs(v * sin);
    const reachY = Math.abs(u * sin) + Math.abs(v * cos);
    this.include(floor(x - reachX), floor(y - reachY), ceil(x + reachX), ceil(y + reachY));
  }

  /** A triangle, each of whose corners then needs a `corner`. */
  triangle(): void {
    this.open(QuadKind.triangle);
  }

  /** Puts a corner of the last triangle at a point of a flat list, scaled. The alpha is a byte. */
  corner(corner: number, points: ArrayLike<number>, at: number, scale: number, alpha: number): void {
    const start = (this.count - 1) * QUAD_WORDS;
    const x = (this.floats[start + corner * 2] = points[at]! * scale);
    const y = (this.floats[start + corner * 2 + 1] = points[at + 1]! * scale);
    this.words[start + 7]! |= alpha << (8 + corner * 8);
    this.include(floor(x), floor(y), ceil(x), ceil(y));
  }

  /** An upright rectangle, in whole pixels, with a colour at each corner. */
  gradient(x: number, y: number, right: number, bottom: number, colors: readonly Rgba[]): void {
    const at = this.open(QuadKind.gradient);
    const side = (length: number): number => Math.max(-0x8000, Math.min(0x7fff, length)) & 0xffff;
    this.floats[at] = x;
    this.floats[at + 1] = y;
    this.words[at + 2] = pair(side(right - x), side(bottom - y));
    this.words.set(colors, at + 3);
    this.include(Math.min(x, right), Math.min(y, bottom), Math.max(x, right), Math.max(y, bottom));
  }

  /** Recolours the last quad. */
  tint(color: Rgba): void {
    this.words[(this.count - 1) * QUAD_WORDS + 6] = color;
  }

  private include(left: number, top: number, right: number, bottom: number): void {
    const { bounds } = this;
    if (left < bounds.left) bounds.left = left;
    if (top < bounds.top) bounds.top = top;
    if (right > bounds.right) bounds.right = right;
    if (bottom > bounds.bottom) bounds.bottom = bottom;
  }

  private open(kind: number): number {
    const at = this.count++ * QUAD_WORDS;
    if (at === this.words.length) this.grow();
    this.words[at + 6] = this.color;
    this.words[at + 7] = kind;
    return at;
  }

  private grow(): void {
    const larger = new Int32Array(this.words.length * 2);
    larger.set(this.words);
    this.words = larger;
    this.floats = new Float32Array(larger.buffer);
  }
}

function pair(low: number, high: number): number {
  return low | (high << 16);
}

/** A length in the steps of a shape, from 0 to `max`. */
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
