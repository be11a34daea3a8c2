import type { GlyphAtlas, Sprite } from './glyph-atlas.js';
import type { Graphics } from './graphics.js';
import { textRuns } from './text-runs.js';

/** Glyphs are drawn at this many offsets within a pixel, so that spacing is even while every quad stays on the grid. */
export const SUBPIXELS = 3;
/** Below this code point, one character is one glyph, and text needs no segmenting. */
const PLAIN_LIMIT = 0x300;
const MAX_CACHED = 4096;

/** A run of text that is drawn as one bitmap. */
export interface Glyph {
  readonly text: string;
  readonly advance: number;
  readonly sprites: (Sprite | undefined)[];
}

/** One CSS font at one size. All of its measures are device pixels. */
export class Font {
  readonly capHeight: number;
  private readonly plain = Array.from<Glyph | undefined>({ length: PLAIN_LIMIT });
  private readonly runs = new Map<string, Glyph>();
  private readonly lines = new Map<string, Glyph[]>();
  private readonly scratch: Glyph[] = [];
  /** How many of the glyphs that `shape` last returned belong to the text. */
  length = 0;

  constructor(
    private readonly css: string,
    private readonly graphics: Graphics,
    private readonly atlas: GlyphAtlas,
  ) {
    this.capHeight = graphics.capHeight(css);
  }

  /** The glyphs of one line, left to right. The array is reused, and only its first `length` entries count. */
  shape(text: string): readonly Glyph[] {
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code >= PLAIN_LIMIT) return this.shapeRuns(text);
      this.scratch[index] = this.plain[code] ??= this.glyph(code < 32 ? ' ' : String.fromCharCode(code));
    }
    this.length = text.length;
    return this.scratch;
  }

  measure(text: string): number {
    const glyphs = this.shape(text);
    let width = 0;
    for (let index = 0; index < this.length; index++) width += glyphs[index]!.advance;
    return width;
  }

  sprite(glyph: Glyph, subpixel: number): Sprite {
    let sprite = glyph.sprites[subpixel];
    if (!sprite || sprite.evicted) {
      sprite = this.atlas.add(this.graphics.drawText(this.css, glyph.text, subpixel / SUBPIXELS));
      glyph.sprites[subpixel] = sprite;
    }
    sprite.usedIn = this.atlas.frame;
    return sprite;
  }

  private shapeRuns(text: string): readonly Glyph[] {
    const glyphs = cached(this.lines, text, () =>
      textRuns(text).map((run) => cached(this.runs, run, () => this.glyph(run))),
    );
    this.length = glyphs.length;
    return glyphs;
  }

  private glyph(text: string): Glyph {
    return { text, advance: this.graphics.measureText(this.css, text), sprites: Array.from({ length: SUBPIXELS }) };
  }
}

function cached<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  let value = cache.get(key);
  if (value === undefined) {
    if (cache.size >= MAX_CACHED) cache.clear();
    cache.set(key, (value = make()));
  }
  return value;
}
