import { fade, type Rgba } from './color.js';
import { SUBPIXELS, type Font, type Glyph } from './font.js';
import { WHITE_TEXEL } from './glyph-atlas.js';
import type { Sides, Texture } from './graphics.js';
import type { TextAlign } from './painter.js';
import { QuadMesh } from './quad-mesh.js';
import { QuadWriter } from './quads.js';

/** The parts of a style that fill a box. */
export interface FillStyle {
  readonly background: Rgba;
  /** In CSS pixels. */
  readonly borderRadius: number;
}

/** The parts of a style that draw a border that is alike on every side. */
export interface BorderStyle {
  readonly borderColor: Rgba;
  readonly borderWidth: Sides;
  readonly borderRadius: number;
}

/** The parts of a style that set a line of text. */
export interface TextStyle {
  readonly color: Rgba;
  readonly textAlign: TextAlign;
}

/**
 * Fills meshes with quads, in whole device pixels. Widgets that repaint in every frame call this directly: with only
 * integers and styles as arguments, they allocate nothing.
 */
export class PixelDrawList {
  pixelRatio = 1;
  protected readonly quads = new QuadWriter();
  protected opacity = 1;
  protected font!: Font;
  private meshes: QuadMesh[] = [];
  private used = 0;
  private texture: Texture | undefined = undefined;

  /** Starts to paint over what `meshes` holds. */
  begin(meshes: QuadMesh[], font: Font, opacity: number): void {
    this.meshes = meshes;
    this.font = font;
    this.opacity = opacity;
    this.used = 0;
    this.quads.clear();
  }

  end(): void {
    this.flush();
    if (this.meshes.length > this.used) this.meshes.length = this.used;
  }

  /** The nearest whole number of device pixels. */
  snap(cssPx: number): number {
    return Math.round(cssPx * this.pixelRatio) | 0;
  }

  fill(style: FillStyle, left: number, top: number, across: number, down: number): void {
    const { roundedRect } = this.quads;
    if ((style.background & 0xff) === 0 || across <= 0 || down <= 0) return;
    this.quads.color = style.background;
    roundedRect.radius = style.borderRadius * this.pixelRatio;
    roundedRect.stroke = roundedRect.blur = 0;
    this.box(left, top, across, down);
  }

  border(style: BorderStyle, across: number, down: number): void {
    const { roundedRect } = this.quads;
    if (style.borderWidth[0] <= 0 || across <= 0 || down <= 0) return;
    this.quads.color = style.borderColor;
    roundedRect.radius = style.borderRadius * this.pixelRatio;
    roundedRect.stroke = this.thickness(style.borderWidth[0]);
    roundedRect.blur = 0;
    this.box(0, 0, across, down);
  }

  /** Paints what the font has just shaped, in the middle of `height`. Paints nothing, and says so, if it is too wide. */
  shapedText(style: TextStyle, glyphs: readonly Glyph[], left: number, room: number, height: number): boolean {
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
    const { roundedRect } = this.quads;
    if (roundedRect.radius === 0 && roundedRect.stroke === 0 && roundedRect.blur === 0)
      return this.flat(left, top, left + across, top + down);
    roundedRect.halfWidth = across / 2;
    roundedRect.halfHeight = down / 2;
    roundedRect.x = left + roundedRect.halfWidth;
    roundedRect.y = top + roundedRect.halfHeight;
    roundedRect.cos = 1;
    roundedRect.sin = 0;
    this.prepare(undefined);
    this.quads.shape();
  }

  /** Whole device pixels, rounded down as browsers do for borders. */
  protected thickness(cssPx: number): number {
    return Math.max(1, Math.floor(cssPx * this.pixelRatio + 0.25));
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
      if (sprite.colored) quads.tint(quads.color | 0xffffff00);
    }
  }

  /** Call after setting the writer's colour. It applies the opacity, and starts a new mesh if the texture changes. */
  protected prepare(texture: Texture | undefined): void {
    if (this.opacity !== 1) this.quads.color = fade(this.quads.color, this.opacity);
    if (texture === this.texture) return;
    this.flush();
    this.texture = texture;
  }

  private flush(): void {
    if (this.quads.count === 0) return;
    if (this.used === this.meshes.length) this.meshes.push(new QuadMesh());
    this.meshes[this.used++]!.assign(this.quads, this.texture);
    this.quads.clear();
  }
}
