import { createRequire } from 'node:module';
import { decode } from 'fast-png';
import type { Page } from 'playwright-core';
import { frames } from '../browser/support/drive.js';

const { applyPalette, GIFEncoder, quantize } = createRequire(import.meta.url)('gifenc');
const CLEAR = 255;

/** Screenshots of a page, which become a GIF. */
export class Film {
  private readonly shots: { pixels: Uint8Array; delay: number }[] = [];

  constructor(private readonly page: Page) {}

  /** Adds what the page shows now, for so many milliseconds. */
  async shoot(delay: number) {
    await frames(this.page);
    const { data, channels, width, height } = decode(await this.page.screenshot());
    const pixels = new Uint8Array(width * height * 4).map((_, at) =>
      at % 4 === 3 ? 255 : data[(at >> 2) * channels + (at % 4)]!,
    );
    this.shots.push({ pixels, delay });
  }

  /** All frames share one palette, and each holds only the pixels that differ from the one before. */
  toGif(): Uint8Array {
    const { width, height } = this.page.viewportSize()!;
    const palette = quantize(new Uint8Array(Buffer.concat(this.shots.slice(-2).map(({ pixels }) => pixels))), CLEAR);
    const gif = GIFEncoder();
    let shown: Uint8Array | undefined;
    for (const { pixels, delay } of this.shots) {
      const indexes: Uint8Array = applyPalette(pixels, palette);
      const changed = indexes.map((index, at) => (shown?.[at] === index ? CLEAR : index));
      const colors = shown ? undefined : [...palette, ...Array.from({ length: 256 - palette.length }, () => [0, 0, 0])];
      gif.writeFrame(changed, width, height, {
        palette: colors,
        delay,
        transparent: true,
        transparentIndex: CLEAR,
        dispose: 1,
      });
      shown = indexes;
    }
    gif.finish();
    return gif.bytes();
  }
}
