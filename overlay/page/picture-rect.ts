import type { Rect } from '../../src/paint/rect.js';

const WHOLE: Readonly<Rect> = { x: 0, y: 0, width: 1, height: 1 };
/** Computed styles are slow to read, so a change by a style sheet that resizes nothing is seen within so many frames. */
const STYLE_READ_EVERY = 30;

/** Finds where a canvas shows its picture, given its border, padding, `object-fit`, and any scale or zoom above it. */
export class PictureRect {
  /** The whole picture, in client pixels. With `object-fit: cover` or `none` it reaches beyond the element. */
  readonly whole: Rect = { ...WHOLE };
  /** The part of the picture that can be seen, in client pixels. */
  readonly visible: Rect = { ...WHOLE };
  /** The same two as fractions of the element's border box. They are kept until a size or a style changes. */
  private fractions = { whole: WHOLE, visible: WHOLE };
  /** What `fractions` was worked out for. */
  private readonly last = { width: 0, height: 0, pixelWidth: 0, pixelHeight: 0, inlineStyle: null as string | null };
  private canvas: HTMLCanvasElement | undefined;
  private framesUntilStyleRead = 0;

  /** `frames` is how many have passed since the last call. */
  measure(canvas: HTMLCanvasElement, frames: number): void {
    const box = canvas.getBoundingClientRect();
    const { last } = this;
    const inlineStyle = canvas.getAttribute('style');
    const isSame =
      canvas === this.canvas &&
      box.width === last.width &&
      box.height === last.height &&
      canvas.width === last.pixelWidth &&
      canvas.height === last.pixelHeight &&
      inlineStyle === last.inlineStyle;
    if (!isSame || (this.framesUntilStyleRead -= frames) <= 0) {
      this.canvas = canvas;
      this.framesUntilStyleRead = STYLE_READ_EVERY;
      Object.assign(last, {
        width: box.width,
        height: box.height,
        pixelWidth: canvas.width,
        pixelHeight: canvas.height,
        inlineStyle,
      });
      this.fractions = fractionsOf(canvas, getComputedStyle(canvas));
    }
    place(this.whole, this.fractions.whole, box);
    place(this.visible, this.fractions.visible, box);
  }
}

function place(rect: Rect, fraction: Readonly<Rect>, box: DOMRect): void {
  rect.x = box.x + fraction.x * box.width;
  rect.y = box.y + fraction.y * box.height;
  rect.width = fraction.width * box.width;
  rect.height = fraction.height * box.height;
}

function fractionsOf(canvas: HTMLCanvasElement, style: CSSStyleDeclaration): { whole: Rect; visible: Rect } {
  const inset = (side: 'Left' | 'Right' | 'Top' | 'Bottom'): number =>
    parseFloat(style[`border${side}Width`]) + parseFloat(style[`padding${side}`]);
  const [insetX, insetY] = [inset('Left') + inset('Right'), inset('Top') + inset('Bottom')];
  const includesInsets = style.boxSizing === 'border-box';
  const contentWidth = parseFloat(style.width) - (includesInsets ? insetX : 0);
  const contentHeight = parseFloat(style.height) - (includesInsets ? insetY : 0);
  if (!(contentWidth * contentHeight * canvas.width * canvas.height > 0)) return { whole: WHOLE, visible: WHOLE };

  const scale = fitScale(style.objectFit, contentWidth / canvas.width, contentHeight / canvas.height);
  const width = scale === undefined ? contentWidth : canvas.width * scale;
  const height = scale === undefined ? contentHeight : canvas.height * scale;
  const [alongX = '50%', alongY = '50%'] = style.objectPosition.match(/calc\([^)]*\)|\S+/g) ?? [];
  const [x, y] = [offsetOf(alongX, contentWidth - width), offsetOf(alongY, contentHeight - height)];

  const between = (left: number, top: number, right: number, bottom: number): Rect => ({
    x: (inset('Left') + left) / (contentWidth + insetX),
    y: (inset('Top') + top) / (contentHeight + insetY),
    width: Math.max(0, right - left) / (contentWidth + insetX),
    height: Math.max(0, bottom - top) / (contentHeight + insetY),
  });
  return {
    whole: between(x, y, x + width, y + height),
    visible: between(
      Math.max(0, x),
      Math.max(0, y),
      Math.min(contentWidth, x + width),
      Math.min(contentHeight, y + height),
    ),
  };
}

/** The scale that `object-fit` gives the picture, from those that would fill each axis. Undefined if it is stretched. */
function fitScale(objectFit: string, scaleX: number, scaleY: number): number | undefined {
  if (objectFit === 'contain') return Math.min(scaleX, scaleY);
  if (objectFit === 'cover') return Math.max(scaleX, scaleY);
  if (objectFit === 'scale-down') return Math.min(1, scaleX, scaleY);
  return objectFit === 'none' ? 1 : undefined;
}

/** Resolves one computed part of `object-position`: `25%`, `10px` or `calc(100% - 10px)`. */
function offsetOf(position: string, freeSpace: number): number {
  const terms = position.replaceAll(' ', '').match(/[+-]?[\d.]+(e[+-]?\d+)?(%|px)/g) ?? [];
  let offset = 0;
  for (const term of terms) offset += parseFloat(term) * (term.endsWith('%') ? freeSpace / 100 : 1);
  return offset;
}
