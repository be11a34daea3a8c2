import type { Extent } from '../atlas/shelves.js';
import type { IconShape } from './icons.js';

/** Premultiplied RGBA pixels, and where their top left corner lies from the point that they are drawn at. */
export interface Bitmap extends Extent {
  readonly left: number;
  readonly top: number;
  readonly pixels: Uint8Array;
  /** It has colours of its own, as an emoji does, and is not tinted. */
  readonly colored: boolean;
}

/** A picture that the renderer can draw. The core knows only its size and its identity. */
export type Texture = Extent;

/** Top, right, bottom and left. */
export type Sides = readonly [number, number, number, number];

/** The 4 by 4 vertices of a nine-slice skin, row by row, as x and y pairs. Texture coordinates run from 0 to 1. */
export interface SkinMesh {
  readonly positions: ArrayLike<number>;
  readonly uvs: ArrayLike<number>;
}

/** What painting needs from the platform. All sizes are device pixels, and a font is a CSS font string. */
export interface Graphics {
  measureText(font: string, text: string): number;
  capHeight(font: string): number;
  /** White text, relative to a pen on the baseline that is `offset` of a pixel to the right. */
  drawText(font: string, text: string, offset: number): Bitmap;
  /** A white icon that fills a square. */
  drawIcon(shape: IconShape, size: number): Bitmap;
  /** The texture for a URL, an image, a canvas or a Three.js texture; undefined until it can be read. */
  texture(source: string | object, version?: number): Texture | undefined;
  /** Stretches a texture, cut at `slices`, over a size. */
  skin(texture: Texture, slices: Sides, width: number, height: number): SkinMesh;
  /** The two edge vertices of a ribbon at each point, as x and y pairs. */
  rope(points: ArrayLike<number>, width: number): ArrayLike<number>;
}
