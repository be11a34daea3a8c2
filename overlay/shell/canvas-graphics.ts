import type { Bitmap, Graphics, Sides, SkinMesh, Texture } from '../../src/paint/graphics.js';
import type { IconShape } from '../../src/paint/icons.js';
import { Meshes } from '../pixi/meshes.js';
import type { ImageCache } from './image-cache.js';

const ICON_GRID = 24;
const ICON_STROKE = 2;
const WIDEST_RUN = 2048;
const BLANK: Bitmap = { width: 0, height: 0, left: 0, top: 0, pixels: new Uint8Array(0), colored: false };

/** Measures and draws text and icons with the browser's 2D canvas, which knows every script and every fallback font. */
export class CanvasGraphics implements Graphics {
  private readonly meshes = new Meshes();
  private cachedContext: CanvasRenderingContext2D | undefined;
  private font = '';

  constructor(private readonly images: ImageCache) {}

  /** All digits are as wide as a zero, so that a changing number neither jitters nor changes the layout. */
  measureText(font: string, text: string): number {
    return this.withFont(font).measureText(isDigit(text) ? '0' : text).width;
  }

  capHeight(font: string): number {
    return this.withFont(font).measureText('H').actualBoundingBoxAscent;
  }

  drawText(font: string, text: string, offset: number): Bitmap {
    const metrics = this.withFont(font).measureText(text);
    if (metrics.actualBoundingBoxLeft + metrics.actualBoundingBoxRight <= 0) return BLANK;
    const pen = offset + (isDigit(text) ? (this.measureText(font, text) - metrics.width) / 2 : 0);
    const left = Math.floor(pen - metrics.actualBoundingBoxLeft) - 1;
    const top = -Math.ceil(metrics.actualBoundingBoxAscent) - 1;
    const width = Math.min(WIDEST_RUN, Math.ceil(pen + metrics.actualBoundingBoxRight) + 1 - left);
    const height = Math.min(WIDEST_RUN, Math.ceil(metrics.actualBoundingBoxDescent) + 1 - top);
    if (height <= 0) return BLANK;
    this.clear(width, height);
    this.withFont(font).fillText(text, pen - left, -top);
    return this.read(width, height, left, top);
  }

  drawIcon(shape: IconShape, size: number): Bitmap {
    const context = this.clear(size, size);
    context.scale(size / ICON_GRID, size / ICON_GRID);
    Object.assign(context, {
      strokeStyle: '#fff',
      lineCap: 'round',
      lineJoin: 'round',
      lineWidth: Math.max(ICON_STROKE, (ICON_GRID * 1.15) / size),
    });
    for (const [tag, attributes] of shape) {
      const path = pathOf(tag, attributes);
      if (attributes.fill === 'currentColor') context.fill(path);
      context.stroke(path);
    }
    context.resetTransform();
    return this.read(size, size, 0, 0);
  }

  texture(source: string | object, version?: number): Texture | undefined {
    return this.images.get(source, version);
  }

  skin(texture: Texture, slices: Sides, width: number, height: number): SkinMesh {
    return this.meshes.skin(texture, slices, width, height);
  }

  rope(points: ArrayLike<number>, width: number): ArrayLike<number> {
    return this.meshes.rope(points, width);
  }

  private get context(): CanvasRenderingContext2D {
    return (this.cachedContext ??= document.createElement('canvas').getContext('2d', { willReadFrequently: true })!);
  }

  private withFont(font: string): CanvasRenderingContext2D {
    // Glyphs are placed at fractions of a pixel, so hinting is off. The direction is fixed, or it would follow the page's.
    if (font !== this.font)
      Object.assign(this.context, { font, textRendering: 'geometricPrecision', direction: 'ltr' });
    this.font = font;
    return this.context;
  }

  private clear(width: number, height: number): CanvasRenderingContext2D {
    const { context } = this;
    const { canvas } = context;
    if (canvas.width < width || canvas.height < height) {
      Object.assign(canvas, { width: Math.max(canvas.width, width), height: Math.max(canvas.height, height) });
      this.font = '';
    }
    context.clearRect(0, 0, width, height);
    context.fillStyle = '#fff';
    return context;
  }

  private read(width: number, height: number, left: number, top: number): Bitmap {
    const pixels = new Uint8Array(this.context.getImageData(0, 0, width, height).data.buffer);
    let colored = false;
    for (let at = 0; at < pixels.length; at += 4) {
      const alpha = pixels[at + 3]!;
      colored ||= alpha > 127 && Math.min(pixels[at]!, pixels[at + 1]!, pixels[at + 2]!) < 240;
      for (let channel = at; channel < at + 3; channel++) pixels[channel] = (pixels[channel]! * alpha + 127) / 255;
    }
    return { width, height, left, top, pixels, colored };
  }
}

function isDigit(text: string): boolean {
  return text.length === 1 && text >= '0' && text <= '9';
}

function pathOf(tag: string, attributes: IconShape[number][1]): Path2D {
  const number = (name: string): number => Number(attributes[name] ?? 0);
  if (tag === 'path') return new Path2D(String(attributes.d));
  if (tag === 'line') return new Path2D(`M${number('x1')} ${number('y1')}L${number('x2')} ${number('y2')}`);
  if (tag === 'polyline' || tag === 'polygon')
    return new Path2D(`M${attributes.points}${tag === 'polygon' ? 'Z' : ''}`);
  const path = new Path2D();
  if (tag === 'rect')
    path.roundRect(number('x'), number('y'), number('width'), number('height'), number('rx') || number('ry'));
  else
    path.ellipse(
      number('cx'),
      number('cy'),
      number('rx') || number('r'),
      number('ry') || number('r'),
      0,
      0,
      Math.PI * 2,
    );
  return path;
}
