import type { GlyphAtlas, Sprite } from './glyph-atlas.js';
import type { Graphics } from './graphics.js';
import { textRuns } from './text-runs.js';

/** Glyphs are drawn at this many offsets within a pixel, so that spacing is even while every quad stays on the grid. */
export const SUBPIXELS = 3;
/** Below this code point, one character is one glyph, and text needs no segmenting. */
const PLAIN_LIMIT = 0x300;
const MAX_CACHED = 4096;
const ZERO = '0'.charCodeAt(0);
const MINUS = '-'.charCodeAt(0);
const POINT = '.'.charCodeAt(0);

/** Whether each character of the text is a glyph of its own. */
export function isPlain(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) >= PLAIN_LIMIT) return false;
  return true;
}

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
      this.scratch[index] = this.plainGlyph(code);
    }
    this.length = text.length;
    return this.scratch;
  }

  /**
   * Like `shape`, for the number `units / 10 ** decimals` and a suffix, but with no string made. `units` is whole, and
   * the suffix has no character that needs shaping.
   */
  shapeNumber(units: number, decimals: number, suffix: string): readonly Glyph[] {
    const { scratch } = this;
    let digits = 1;
    for (let rest = Math.abs(units); rest >= 10 || digits <= decimals; rest = (rest / 10) | 0) digits++;
    const end = (units < 0 ? 1 : 0) + digits + (decimals > 0 ? 1 : 0);
    while (scratch.length < end + suffix.length) scratch.push(this.plainGlyph(ZERO));
    scratch[0] = this.plainGlyph(MINUS);
    for (let place = 0, at = end, rest = Math.abs(units); place < digits; place++, rest = (rest / 10) | 0) {
      if (place === decimals && place > 0) scratch[--at] = this.plainGlyph(POINT);
      scratch[--at] = this.plainGlyph(ZERO + (rest % 10));
    }
    for (let index = 0; index < suffix.length; index++)
      scratch[end + index] = this.plainGlyph(suffix.charCodeAt(index));
    this.length = end + suffix.length;
    return scratch;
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

  private plainGlyph(code: number): Glyph {
    return (this.plain[code] ??= this.glyph(code < 32 ? ' ' : String.fromCharCode(code)));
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
