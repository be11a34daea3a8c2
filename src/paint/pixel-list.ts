import { fade, type Rgba } from './color.js';
import { SUBPIXELS, type Font, type Glyph } from './font.js';
import { WHITE_TEXEL } from './glyph-atlas.js';
import type { Texture } from './graphics.js';
import type { TextAlign } from './painter.js';
import { Piece } from './piece.js';
import { QuadWriter } from './quads.js';

/** The parts of a style that fill a box. */
export interface Fill {
  readonly background: Rgba;
  /** In CSS pixels. */
  readonly borderRadius: number;
}

/** The parts of a style that set a line of text. */
export interface Lettering {
  readonly color: Rgba;
  readonly textAlign: TextAlign;
}

/**
 * Fills pieces with quads, in whole device pixels. Widgets that repaint in every frame call this directly: with only
 * integers and styles as arguments, they allocate nothing.
 */
export class PixelList {
  pixelRatio = 1;
  protected readonly quads = new QuadWriter();
  protected opacity = 1;
  protected font!: Font;
  private pieces: Piece[] = [];
  private used = 0;
  private texture: Texture | undefined = undefined;

  /** Starts to paint over what `pieces` holds. */
  begin(pieces: Piece[], font: Font, opacity: number): void {
    this.pieces = pieces;
    this.font = font;
    this.opacity = opacity;
    this.used = 0;
    this.quads.count = 0;
  }

  end(): void {
    this.flush();
    if (this.pieces.length > this.used) this.pieces.length = this.used;
  }

  /** The nearest whole number of device pixels. */
  snap(cssPx: number): number {
    return Math.round(cssPx * this.pixelRatio) | 0;
  }

  fill(style: Fill, left: number, top: number, across: number, down: number): void {
    const { form } = this.quads;
    if ((style.background & 0xff) === 0 || across <= 0 || down <= 0) return;
    this.quads.color = style.background;
    form.radius = style.borderRadius * this.pixelRatio;
    form.stroke = form.blur = 0;
    this.box(left, top, across, down);
  }

  /** Paints what the font has just shaped, in the middle of `height`. Paints nothing, and says so, if it is too wide. */
  shaped(style: Lettering, glyphs: readonly Glyph[], left: number, room: number, height: number): boolean {
    let width = 0;
    for (let index = 0; index < this.font.length; index++) width += glyphs[index]!.advance;
    if (width > room + 1) return false;
    const share = style.textAlign === 'left' ? 0 : style.textAlign === 'center' ? 0.5 : 1;
    this.quads.color = style.color;
    this.glyphs(
      glyphs,
      Math.round(left + (room - width) * share) | 0,
      Math.round((height + this.font.capHeight) / 2) | 0,
    );
    return true;
  }

  /** An upright box, in the colour and with the radius, stroke and blur that the writer holds. */
  protected box(left: number, top: number, across: number, down: number): void {
    const { form } = this.quads;
    if (form.radius === 0 && form.stroke === 0 && form.blur === 0)
      return this.flat(left, top, left + across, top + down);
    form.halfWidth = across / 2;
    form.halfHeight = down / 2;
    form.x = left + form.halfWidth;
    form.y = top + form.halfHeight;
    form.cos = 1;
    form.sin = 0;
    this.prepare(undefined);
    this.quads.shape();
  }

  protected flat(left: number, top: number, right: number, bottom: number): void {
    this.prepare(undefined);
    this.quads.textured(left, top, right, bottom, WHITE_TEXEL, WHITE_TEXEL, WHITE_TEXEL, WHITE_TEXEL);
  }

  protected glyphs(glyphs: readonly Glyph[], start: number, baseline: number): void {
    const { font, quads } = this;
    this.prepare(undefined);
    // The pen counts in 1024ths of a pixel, so that all of this stays in integers.
    for (let index = 0, pen = 0; index < font.length; index++) {
      const glyph = glyphs[index]!;
      const steps = (pen * SUBPIXELS + 512) >> 10;
      const pixel = (steps / SUBPIXELS) | 0;
      const sprite = font.sprite(glyph, steps - pixel * SUBPIXELS);
      const { x: u, y: v, width: across, height: down } = sprite.region;
      pen += (glyph.advance * 1024 + 0.5) | 0;
      if (across === 0) continue;
      const left = (start + pixel + sprite.left) | 0;
      const top = (baseline + sprite.top) | 0;
      quads.textured(left, top, (left + across) | 0, (top + down) | 0, u | 0, v | 0, (u + across) | 0, (v + down) | 0);
      if (sprite.colored) for (let corner = 0; corner < 4; corner++) quads.tintCorner(corner, quads.color | 0xffffff00);
    }
  }

  /** Comes between setting the writer's colour and writing: it fades that, and starts a piece for another texture. */
  protected prepare(texture: Texture | undefined): void {
    if (this.opacity !== 1) this.quads.color = fade(this.quads.color, this.opacity);
    if (texture === this.texture) return;
    this.flush();
    this.texture = texture;
  }

  private flush(): void {
    if (this.quads.count === 0) return;
    if (this.used === this.pieces.length) this.pieces.push(new Piece());
    this.pieces[this.used++]!.assign(this.quads, this.texture);
    this.quads.count = 0;
  }
}
