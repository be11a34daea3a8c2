import type { Region } from '../atlas/shelves.js';
import { TextureLayout } from '../atlas/texture-layout.js';
import { Bounds } from './bounds.js';
import type { Bitmap } from './graphics.js';

/** The middle of a white block in the corner of the atlas, which lets plain shapes share a batch with text. */
export const WHITE_TEXEL = 2;

/** A bitmap's place in the atlas. */
export interface Sprite {
  readonly region: Region;
  readonly left: number;
  readonly top: number;
  readonly colored: boolean;
  /** The `GlyphAtlas.frame` in which it was last painted. */
  usedIn: number;
  /** Once set, the bitmap has to be added again. */
  evicted: boolean;
}

/** Stands for a bitmap with no pixels, such as a space. */
const BLANK: Region = { x: 0, y: 0, width: 0, height: 0 };

/** The pixels of all glyphs and icons. It grows to a limit, and then evicts what was painted longest ago. */
export class GlyphAtlas {
  readonly layout: TextureLayout;
  pixels = new Uint8Array(0);
  width = 0;
  height = 0;
  /** The pixels that changed since the renderer last cleared this. */
  readonly dirty = new Bounds();
  frame = 0;
  /** Rises on eviction, after which quads that were painted earlier may show the wrong glyphs. */
  generation = 0;
  /** Why the last bitmap that was turned away did not fit. */
  problem: string | undefined;
  private sprites: Sprite[] = [];

  constructor(maxSize = 2048) {
    this.layout = new TextureLayout({
      initialSize: Math.min(512, maxSize),
      maxSize,
      powerOfTwo: true,
      alignByFour: true,
    });
    const side = WHITE_TEXEL * 2;
    this.write(this.layout.add(side, side), new Uint8Array(side * side * 4).fill(255));
  }

  /** A bitmap that cannot be fitted comes back blank and already evicted, and `problem` says why. */
  add({ width, height, left, top, colored, pixels }: Bitmap): Sprite {
    const sprite = { region: BLANK, left, top, colored, usedIn: this.frame, evicted: false };
    if (width === 0 || height === 0) return sprite;

    let region = this.layout.tryAdd(width, height);
    while (!region && this.evict()) region = this.layout.tryAdd(width, height);
    if (region) {
      this.write(region, pixels);
      this.sprites.push(sprite);
      sprite.region = region;
    } else {
      this.problem = `A glyph of ${width}×${height} does not fit in the ${this.width}×${this.height} atlas beside the text on screen.`;
      sprite.evicted = true;
    }
    return sprite;
  }

  /** Replaces the pixels of a part of a sprite. */
  draw({ region }: Sprite, part: Region, pixels: Uint8Array): void {
    this.write({ ...part, x: region.x + part.x, y: region.y + part.y }, pixels);
  }

  /** Drops the older half of what this frame has not painted. */
  private evict(): boolean {
    const idle = this.sprites.filter(({ usedIn }) => usedIn < this.frame).sort((a, b) => a.usedIn - b.usedIn);
    if (idle.length === 0) return false;
    for (const sprite of idle.slice(0, Math.ceil(idle.length / 2))) {
      sprite.evicted = true;
      this.layout.remove(sprite.region);
    }
    this.sprites = this.sprites.filter(({ evicted }) => !evicted);
    this.generation++;
    return true;
  }

  private write(region: Region, pixels: Uint8Array): void {
    const { width, height } = this.layout.size;
    if (width !== this.width || height !== this.height) {
      const larger = new Uint8Array(width * height * 4);
      blit(this.pixels, { x: 0, y: 0, width: this.width, height: this.height }, larger, width);
      this.pixels = larger;
      this.width = width;
      this.height = height;
    }
    blit(pixels, region, this.pixels, width);
    this.dirty.include(new Bounds().set(region.x, region.y, region.x + region.width, region.y + region.height));
  }
}

/** Copies RGBA pixels into a region of a larger picture. */
function blit(source: Uint8Array, { x, y, width, height }: Region, target: Uint8Array, targetWidth: number): void {
  for (let row = 0; row < height; row++) {
    target.set(source.subarray(row * width * 4, (row + 1) * width * 4), ((y + row) * targetWidth + x) * 4);
  }
}
