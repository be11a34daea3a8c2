import { fade, WHITE, type Rgba } from './color.js';
import type { Graphics, Sides, Texture } from './graphics.js';
import type { IconSheets } from './icon-sheet.js';
import type { Icon } from './icons.js';
import type { Painter, TextAlign } from './painter.js';
import { PixelDrawList, type TextStyle } from './pixel-draw-list.js';

const MAX_TEXT_LENGTH = 4096;
/** Lines are cut to this many device pixels from the origin, which keeps their length within the format of a shape. */
const LINE_REACH = 5600;
/** Nothing is drawn further than this many CSS pixels from the origin. The comparison also turns NaN away. */
const MAX_COORDINATE = 1e8;

/** The painter. It takes CSS pixels and puts straight edges on device pixels. */
export class DrawList extends PixelDrawList implements Painter {
  /** A line's two ends, and its width and colour: see `QuadWriter` for why these are not arguments. */
  private readonly ends = new Float64Array(4);
  private readonly pen = { width: 1, color: WHITE, hasCaps: true };

  constructor(
    private readonly graphics: Graphics,
    private readonly icons: IconSheets,
  ) {
    super();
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
    if (!(Math.abs(x) + Math.abs(y) + Math.abs(width) + Math.abs(height) < MAX_COORDINATE)) return;
    const faded = colors.map((color) => fade(color, this.opacity));
    this.prepare(undefined);
    this.quads.gradient(this.snap(x), this.snap(y), this.snap(x + width), this.snap(y + height), faded);
  }

  circle(x: number, y: number, radius: number, color: Rgba, stroke = 0): void {
    const { roundedRect } = this.quads;
    roundedRect.x = x;
    roundedRect.y = y;
    roundedRect.radius = radius;
    roundedRect.stroke = stroke;
    this.quads.color = color;
    this.drawCircle();
  }

  line(x0: number, y0: number, x1: number, y1: number, color: Rgba, width = 1): void {
    const { ends, pen } = this;
    ends[0] = x0;
    ends[1] = y0;
    ends[2] = x1;
    ends[3] = y1;
    pen.width = width;
    pen.color = color;
    pen.hasCaps = true;
    this.drawSegment();
  }

  polyline(points: ArrayLike<number>, color: Rgba, width = 1, closed = false): void {
    const { ends, pen } = this;
    const length = points.length & ~1;
    pen.width = width;
    pen.color = color;
    // Round ends overlap at each joint, where a translucent line would show beads.
    pen.hasCaps = (color & 0xff) === 0xff;
    for (let at = 0, end = closed && length >= 6 ? length : length - 2; at < end; at += 2) {
      for (let part = 0; part < 4; part++) ends[part] = points[(at + part) % length]!;
      this.drawSegment();
    }
  }

  polygon(points: ArrayLike<number>, color: Rgba): void {
    if (!areInRange(points)) return;
    const { quads, pixelRatio } = this;
    quads.color = color;
    this.prepare(undefined);
    const alpha = quads.color & 0xff;
    for (let at = 2; at + 3 < points.length; at += 2) {
      quads.triangle();
      quads.corner(0, points, 0, pixelRatio, alpha);
      quads.corner(1, points, at, pixelRatio, alpha);
      quads.corner(2, points, at + 2, pixelRatio, alpha);
    }
  }

  ribbon(points: ArrayLike<number>, color: Rgba, width: number): void {
    const segments = (points.length >> 1) - 1;
    if (segments < 1 || !areInRange(points) || !(width < MAX_COORDINATE)) return;
    // The two edges take turns, so that any three vertices in a row make a triangle.
    const edges = this.graphics.rope(points, width);
    const { quads } = this;
    quads.color = color;
    this.prepare(undefined);
    for (let first = 0; first < segments * 2; first++) {
      quads.triangle();
      for (let corner = 0; corner < 3; corner++) {
        const alpha = Math.round(((quads.color & 0xff) * ((first + corner) >> 1)) / segments);
        quads.corner(corner, edges, (first + corner) * 2, this.pixelRatio, alpha);
      }
    }
  }

  text(text: string, x: number, y: number, color: Rgba, align: TextAlign = 'left'): void {
    if (!(Math.abs(x) + Math.abs(y) < MAX_COORDINATE)) return;
    const { font } = this;
    const glyphs = font.shape(cutText(text));
    let width = 0;
    if (align !== 'left') for (let index = 0; index < font.length; index++) width += glyphs[index]!.advance;
    const start = Math.round(x * this.pixelRatio - (align === 'center' ? width / 2 : width)) | 0;
    this.quads.color = color;
    this.glyphs(glyphs, start, Math.round(y * this.pixelRatio + font.capHeight / 2) | 0);
  }

  measure(text: string): number {
    return this.font.measure(cutText(text)) / this.pixelRatio;
  }

  icon(icon: Icon, x: number, y: number, color: Rgba, size = 14): void {
    const { roundedRect } = this.quads;
    roundedRect.x = x;
    roundedRect.y = y;
    this.quads.color = color;
    this.drawIcon(icon, this.snap(size));
  }

  /** An icon in the middle of an area of device pixels. It allocates nothing, as `icon` would for its arguments. */
  centeredIcon(icon: Icon, style: TextStyle, size: number, left: number, across: number, down: number): void {
    const { roundedRect } = this.quads;
    roundedRect.x = (left + across / 2) / this.pixelRatio;
    roundedRect.y = down / 2 / this.pixelRatio;
    this.quads.color = style.color;
    this.drawIcon(icon, size);
  }

  /** A whole texture, stretched over a rectangle. */
  image(texture: Texture, x: number, y: number, width: number, height: number): void {
    this.quads.color = WHITE;
    this.prepare(texture);
    this.quads.textured(
      this.snap(x),
      this.snap(y),
      this.snap(x + width),
      this.snap(y + height),
      0,
      0,
      texture.width,
      texture.height,
    );
  }

  /** A texture whose corners keep their size while its edges and middle stretch. */
  skin(texture: Texture, slices: Sides, width: number, height: number): void {
    const { positions, uvs } = this.graphics.skin(texture, slices, width, height);
    this.quads.color = WHITE;
    this.prepare(texture);
    for (let cell = 0; cell < 9; cell++) {
      const from = (cell + Math.floor(cell / 3)) * 2;
      const to = from + 10;
      this.quads.textured(
        this.snap(positions[from]!),
        this.snap(positions[from + 1]!),
        this.snap(positions[to]!),
        this.snap(positions[to + 1]!),
        Math.round(uvs[from]! * texture.width),
        Math.round(uvs[from + 1]! * texture.height),
        Math.round(uvs[to]! * texture.width),
        Math.round(uvs[to + 1]! * texture.height),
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
    if (
      (color & 0xff) === 0 ||
      !(width > 0 && height > 0 && Math.abs(x) + Math.abs(y) + width + height < MAX_COORDINATE)
    )
      return;
    const { roundedRect } = this.quads;
    const left = this.snap(x);
    const top = this.snap(y);
    this.quads.color = color;
    roundedRect.radius = radius * this.pixelRatio;
    roundedRect.stroke = stroke;
    roundedRect.blur = blur;
    // A hairline is equally thick wherever it falls between pixels.
    const across = width <= 2 ? this.thickness(width) : this.snap(x + width) - left;
    this.box(left, top, across, height <= 2 ? this.thickness(height) : this.snap(y + height) - top);
  }

  private drawCircle(): void {
    const { roundedRect } = this.quads;
    const ratio = this.pixelRatio;
    if (!(
      roundedRect.radius > 0 &&
      roundedRect.stroke >= 0 &&
      Math.abs(roundedRect.x) + Math.abs(roundedRect.y) + roundedRect.radius + roundedRect.stroke < MAX_COORDINATE
    ))
      return;
    roundedRect.x *= ratio;
    roundedRect.y *= ratio;
    roundedRect.halfWidth =
      roundedRect.halfHeight =
      roundedRect.radius =
        (roundedRect.radius + roundedRect.stroke / 2) * ratio;
    roundedRect.stroke *= ratio;
    roundedRect.blur = roundedRect.sin = 0;
    roundedRect.cos = 1;
    this.prepare(undefined);
    this.quads.shape();
  }

  private drawSegment(): void {
    const { ends, pen, quads, pixelRatio: ratio } = this;
    const { roundedRect } = quads;
    const x0 = ends[0]! * ratio;
    const y0 = ends[1]! * ratio;
    const spanX = ends[2]! * ratio - x0;
    const spanY = ends[3]! * ratio - y0;
    const length = Math.sqrt(spanX * spanX + spanY * spanY);
    const cos = length > 0 ? spanX / length : 1;
    const sin = length > 0 ? spanY / length : 0;
    const nearest = -(x0 * cos + y0 * sin);
    const from = Math.max(0, nearest - LINE_REACH);
    const to = Math.min(length, nearest + LINE_REACH);
    const half =
      (spanX === 0 || spanY === 0 ? Math.max(1, Math.floor(pen.width * ratio + 0.25)) : pen.width * ratio) / 2;
    roundedRect.x = x0 + (cos * (from + to)) / 2;
    roundedRect.y = y0 + (sin * (from + to)) / 2;
    if (!(from <= to && Math.abs(roundedRect.x) + Math.abs(roundedRect.y) + Math.abs(half) < MAX_COORDINATE)) return;

    if (spanX === 0) roundedRect.x = Math.round(roundedRect.x - half) + half;
    if (spanY === 0) roundedRect.y = Math.round(roundedRect.y - half) + half;
    roundedRect.radius = pen.hasCaps ? half : 0;
    roundedRect.halfWidth = (to - from) / 2 + roundedRect.radius;
    roundedRect.halfHeight = half;
    roundedRect.stroke = roundedRect.blur = 0;
    roundedRect.cos = cos;
    roundedRect.sin = sin;
    quads.color = pen.color;
    this.prepare(undefined);
    quads.shape();
  }

  private drawIcon(icon: Icon, size: number): void {
    const { x, y } = this.quads.roundedRect;
    if (!(Math.abs(x) + Math.abs(y) < MAX_COORDINATE)) return;
    const { sprite, part } = this.icons.image(icon, size);
    if (sprite.evicted) return;
    const { width, height } = part;
    const left = Math.round(x * this.pixelRatio - width / 2) | 0;
    const top = Math.round(y * this.pixelRatio - height / 2) | 0;
    const u = sprite.region.x + part.x;
    const v = sprite.region.y + part.y;
    this.prepare(undefined);
    this.quads.textured(left, top, left + width, top + height, u, v, u + width, v + height);
  }
}

/** The text, cut to a length that cannot stall a frame. Plain JavaScript callers pass numbers too. */
export function cutText(text: string): string {
  return typeof text === 'string' && text.length <= MAX_TEXT_LENGTH ? text : String(text).slice(0, MAX_TEXT_LENGTH);
}

function areInRange(points: ArrayLike<number>): boolean {
  for (let at = 0; at < points.length; at++) if (!(Math.abs(points[at]!) < MAX_COORDINATE)) return false;
  return true;
}
