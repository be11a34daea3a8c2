import { fade, WHITE, type Rgba } from './color.js';
import { SUBPIXELS, type Font } from './font.js';
import { WHITE_TEXEL } from './glyph-atlas.js';
import type { Graphics, Sides, Texture } from './graphics.js';
import type { IconSheets } from './icon-sheet.js';
import type { Icon } from './icons.js';
import type { Painter, TextAlign } from './painter.js';
import { Piece } from './piece.js';
import { QuadWriter } from './quads.js';

/** Longer text is cut here, so that no label can stall a frame. */
export const MAX_TEXT_LENGTH = 4096;
/** Lines are cut to this many device pixels from the origin, which keeps their length within the vertex format. */
const LINE_REACH = 5600;

/** A painter that fills pieces with quads. It takes CSS pixels and puts straight edges on device pixels. */
export class DrawList implements Painter {
  pixelRatio = 1;
  private readonly quads = new QuadWriter();
  private pieces: Piece[] = [];
  private used = 0;
  private texture: Texture | undefined = undefined;
  private opacity = 1;
  private font!: Font;

  constructor(
    private readonly graphics: Graphics,
    private readonly icons: IconSheets,
  ) {}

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

  rect(x: number, y: number, width: number, height: number, color: Rgba, radius = 0): void {
    this.roundedBox(x, y, width, height, color, radius, 0, 0);
  }

  strokeRect(x: number, y: number, width: number, height: number, color: Rgba, stroke = 1, radius = 0): void {
    if (stroke > 0) this.roundedBox(x, y, width, height, color, radius, this.thickness(stroke), 0);
  }

  /** A rounded rectangle whose edge fades over `blur` to each side. */
  shadow(x: number, y: number, width: number, height: number, color: Rgba, radius: number, blur: number): void {
    this.roundedBox(x, y, width, height, color, radius + blur / 2, 0, blur * this.pixelRatio);
  }

  gradient(x: number, y: number, width: number, height: number, colors: readonly [Rgba, Rgba, Rgba, Rgba]): void {
    if (!Number.isFinite(x + y + width + height)) return;
    this.flat(this.snap(x), this.snap(y), this.snap(x + width), this.snap(y + height), WHITE);
    colors.forEach((color, corner) => this.quads.tintCorner(corner, this.faded(color)));
  }

  circle(x: number, y: number, radius: number, color: Rgba, stroke = 0): void {
    if (!Number.isFinite(x + y + radius + stroke) || radius <= 0) return;
    const ratio = this.pixelRatio;
    const outer = (radius + stroke / 2) * ratio;
    this.use(undefined);
    this.quads.shape(x * ratio, y * ratio, outer, outer, outer, stroke * ratio, 0, this.faded(color));
  }

  line(x0: number, y0: number, x1: number, y1: number, color: Rgba, width = 1): void {
    if (!Number.isFinite(x0 + y0 + x1 + y1 + width)) return;
    const ratio = this.pixelRatio;
    const spanX = (x1 - x0) * ratio;
    const spanY = (y1 - y0) * ratio;
    const length = Math.sqrt(spanX * spanX + spanY * spanY);
    const cos = length > 0 ? spanX / length : 1;
    const sin = length > 0 ? spanY / length : 0;
    const nearest = -(x0 * cos + y0 * sin) * ratio;
    const from = Math.max(0, nearest - LINE_REACH);
    const to = Math.min(length, nearest + LINE_REACH);
    if (from > to) return;

    let x = x0 * ratio + (cos * (from + to)) / 2;
    let y = y0 * ratio + (sin * (from + to)) / 2;
    const half = (spanX === 0 || spanY === 0 ? this.thickness(width) : width * ratio) / 2;
    if (spanX === 0) x = Math.round(x - half) + half;
    if (spanY === 0) y = Math.round(y - half) + half;
    this.use(undefined);
    this.quads.shape(x, y, (to - from) / 2 + half, half, half, 0, 0, this.faded(color), cos, sin);
  }

  polyline(points: ArrayLike<number>, color: Rgba, width = 1, closed = false): void {
    const { length } = points;
    for (let at = 2; at + 1 < length; at += 2) {
      this.line(points[at - 2]!, points[at - 1]!, points[at]!, points[at + 1]!, color, width);
    }
    if (closed && length >= 6)
      this.line(points[length - 2]!, points[length - 1]!, points[0]!, points[1]!, color, width);
  }

  polygon(points: ArrayLike<number>, color: Rgba): void {
    if (!allFinite(points)) return;
    const last = points.length - 2;
    for (let at = 2; at < last; at += 4) {
      this.flat(0, 0, 0, 0, color);
      for (let corner = 0; corner < 4; corner++) {
        const point = corner === 0 ? 0 : Math.min(last, at + (corner - 1) * 2);
        this.quads.moveCorner(corner, points[point]! * this.pixelRatio, points[point + 1]! * this.pixelRatio);
      }
    }
  }

  ribbon(points: ArrayLike<number>, color: Rgba, width: number): void {
    const segments = (points.length >> 1) - 1;
    if (segments < 1 || !allFinite(points)) return;
    const edges = this.graphics.rope(points, width);
    for (let segment = 0; segment < segments; segment++) {
      this.flat(0, 0, 0, 0, color);
      for (let corner = 0; corner < 4; corner++) {
        const point = segment + (corner === 1 || corner === 2 ? 1 : 0);
        const at = point * 4 + (corner < 2 ? 0 : 2);
        this.quads.moveCorner(corner, edges[at]! * this.pixelRatio, edges[at + 1]! * this.pixelRatio);
        this.quads.tintCorner(corner, fade(color, (this.opacity * point) / segments));
      }
    }
  }

  text(text: string, x: number, y: number, color: Rgba, align: TextAlign = 'left'): void {
    if (!Number.isFinite(x + y)) return;
    const { font, quads } = this;
    const glyphs = font.shape(text.length > MAX_TEXT_LENGTH ? text.slice(0, MAX_TEXT_LENGTH) : text);
    const { length } = font;
    let width = 0;
    if (align !== 'left') for (let index = 0; index < length; index++) width += glyphs[index]!.advance;
    let pen = Math.round(x * this.pixelRatio - (align === 'center' ? width / 2 : width));
    const baseline = Math.round(y * this.pixelRatio + font.capHeight / 2);
    const tint = this.faded(color);
    this.use(undefined);

    for (let index = 0; index < length; index++) {
      const glyph = glyphs[index]!;
      const steps = Math.round(pen * SUBPIXELS);
      const pixel = Math.floor(steps / SUBPIXELS);
      const sprite = font.sprite(glyph, steps - pixel * SUBPIXELS);
      const { x: u, y: v, width: across, height: down } = sprite.region;
      pen += glyph.advance;
      if (across === 0) continue;
      const left = pixel + sprite.left;
      const top = baseline + sprite.top;
      quads.textured(
        left,
        top,
        left + across,
        top + down,
        u,
        v,
        u + across,
        v + down,
        sprite.colored ? tint | 0xffffff00 : tint,
      );
    }
  }

  measure(text: string): number {
    return this.font.measure(text.length > MAX_TEXT_LENGTH ? text.slice(0, MAX_TEXT_LENGTH) : text) / this.pixelRatio;
  }

  icon(icon: Icon, x: number, y: number, color: Rgba, size = 14): void {
    if (!Number.isFinite(x + y + size)) return;
    const { sprite, part } = this.icons.image(icon, this.snap(size));
    if (sprite.evicted) return;
    const { width, height } = part;
    const left = Math.round(x * this.pixelRatio - width / 2);
    const top = Math.round(y * this.pixelRatio - height / 2);
    const u = sprite.region.x + part.x;
    const v = sprite.region.y + part.y;
    this.use(undefined);
    this.quads.textured(left, top, left + width, top + height, u, v, u + width, v + height, this.faded(color));
  }

  /** A whole texture, stretched over a rectangle. */
  image(texture: Texture, x: number, y: number, width: number, height: number): void {
    this.use(texture);
    const right = this.snap(x + width);
    const bottom = this.snap(y + height);
    this.quads.textured(
      this.snap(x),
      this.snap(y),
      right,
      bottom,
      0,
      0,
      texture.width,
      texture.height,
      this.faded(WHITE),
    );
  }

  /** A texture whose corners keep their size while its edges and middle stretch. */
  skin(texture: Texture, slices: Sides, width: number, height: number): void {
    const { positions, uvs } = this.graphics.skin(texture, slices, width, height);
    this.use(texture);
    for (let cell = 0; cell < 9; cell++) {
      const from = (cell + Math.floor(cell / 3)) * 2;
      const to = from + 10;
      this.quads.textured(
        this.snap(positions[from]!),
        this.snap(positions[from + 1]!),
        this.snap(positions[to]!),
        this.snap(positions[to + 1]!),
        uvs[from]! * texture.width,
        uvs[from + 1]! * texture.height,
        uvs[to]! * texture.width,
        uvs[to + 1]! * texture.height,
        this.faded(WHITE),
      );
    }
  }

  /** `stroke` and `blur` are device pixels. */
  private roundedBox(
    x: number,
    y: number,
    width: number,
    height: number,
    color: Rgba,
    radius: number,
    stroke: number,
    blur: number,
  ): void {
    if ((color & 0xff) === 0 || !(width > 0 && height > 0) || !Number.isFinite(x + y + width + height)) return;
    const left = this.snap(x);
    const top = this.snap(y);
    // A hairline is equally thick wherever it falls between pixels.
    const across = width <= 2 ? this.thickness(width) : this.snap(x + width) - left;
    const down = height <= 2 ? this.thickness(height) : this.snap(y + height) - top;
    if (radius === 0 && stroke === 0 && blur === 0) return this.flat(left, top, left + across, top + down, color);
    this.use(undefined);
    this.quads.shape(
      left + across / 2,
      top + down / 2,
      across / 2,
      down / 2,
      radius * this.pixelRatio,
      stroke,
      blur,
      this.faded(color),
    );
  }

  private flat(left: number, top: number, right: number, bottom: number, color: Rgba): void {
    this.use(undefined);
    this.quads.textured(
      left,
      top,
      right,
      bottom,
      WHITE_TEXEL,
      WHITE_TEXEL,
      WHITE_TEXEL,
      WHITE_TEXEL,
      this.faded(color),
    );
  }

  private snap(cssPx: number): number {
    return Math.round(cssPx * this.pixelRatio);
  }

  /** Whole device pixels, rounded down as browsers do for borders. */
  private thickness(cssPx: number): number {
    return Math.max(1, Math.floor(cssPx * this.pixelRatio + 0.25));
  }

  private faded(color: Rgba): Rgba {
    return this.opacity === 1 ? color : fade(color, this.opacity);
  }

  private use(texture: Texture | undefined): void {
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

function allFinite(points: ArrayLike<number>): boolean {
  let sum = 0;
  for (let at = 0; at < points.length; at++) sum += points[at]!;
  return Number.isFinite(sum);
}
