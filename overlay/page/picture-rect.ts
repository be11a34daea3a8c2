import type { Rect } from '../../src/paint/rect.js';

/** Finds where a canvas shows its picture: inside its border and padding, and between the bars of fullscreen. */
export class PictureRect {
  private readonly rect: Rect = { x: 0, y: 0, width: 0, height: 0 };
  /** The picture's part of the element, from 0 to 1. Reading styles is slow, so it is kept until a size changes. */
  private share: Rect = { x: 0, y: 0, width: 1, height: 1 };
  private measured: { canvas: HTMLCanvasElement; width: number; height: number; aspect: number } | undefined;

  /** In client pixels. The result is reused. */
  of(canvas: HTMLCanvasElement): Rect {
    const { x, y, width, height } = canvas.getBoundingClientRect();
    const { measured, rect } = this;
    const aspect = canvas.width / canvas.height;
    if (
      measured?.canvas !== canvas ||
      measured.width !== width ||
      measured.height !== height ||
      measured.aspect !== aspect
    ) {
      this.measured = { canvas, width, height, aspect };
      this.share = shareOf(canvas, aspect);
    }
    rect.x = x + this.share.x * width;
    rect.y = y + this.share.y * height;
    rect.width = this.share.width * width;
    rect.height = this.share.height * height;
    return rect;
  }
}

function shareOf(canvas: HTMLCanvasElement, aspect: number): Rect {
  const { offsetWidth, offsetHeight } = canvas;
  if (!(offsetWidth * offsetHeight * aspect > 0)) return { x: 0, y: 0, width: 1, height: 1 };
  const style = getComputedStyle(canvas);
  const inset = (side: 'Left' | 'Right' | 'Top' | 'Bottom'): number =>
    parseFloat(style[`border${side}Width`]) + parseFloat(style[`padding${side}`]);
  const roomX = offsetWidth - inset('Left') - inset('Right');
  const roomY = offsetHeight - inset('Top') - inset('Bottom');
  const keepsShape = style.objectFit === 'contain';
  const width = keepsShape ? Math.min(roomX, roomY * aspect) : roomX;
  const height = keepsShape ? Math.min(roomY, roomX / aspect) : roomY;
  return {
    x: (inset('Left') + (roomX - width) / 2) / offsetWidth,
    y: (inset('Top') + (roomY - height) / 2) / offsetHeight,
    width: width / offsetWidth,
    height: height / offsetHeight,
  };
}
