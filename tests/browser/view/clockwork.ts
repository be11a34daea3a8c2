import type { Page } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';
import { useBrowser, type PageOptions } from '../support/browser.js';
import { serve } from '../support/server.js';

export const middle = { x: 450, y: 270 };

/** Gives a function that loads the page of one cube, with the overlay open. */
export function useClockwork() {
  const openPage = useBrowser();
  let server: Awaited<ReturnType<typeof serve>>;
  beforeAll(async () => {
    server = await serve();
  });
  afterAll(() => server.close());

  return async (query = '', options: PageOptions = {}) => {
    const viewport = { width: middle.x * 2, height: middle.y * 2 };
    const page = await openPage(`${server.url}/tests/browser/pages/clockwork.html?${query}`, { viewport, ...options });
    await page.keyboard.press('F1');
    await page.mouse.move(middle.x, middle.y);
    await realFrames(page);
    return page;
  };
}

export function read(page: Page, expression: string): Promise<any> {
  return page.evaluate(expression);
}

/** Waits for frames of the browser, which go on while the page's are held. */
export function realFrames(page: Page, count = 4) {
  return page.evaluate(async (left) => {
    while (left-- > 0) await new Promise((window as any).nextFrame);
  }, count);
}

/** The middle, width and colour of what is lit in the game's own canvas. */
export function cubeOnCanvas(page: Page) {
  return page.evaluate(() => {
    const canvas = (window as any).game.renderer.domElement;
    const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', { willReadFrequently: true })!;
    pen.drawImage(canvas, 0, 0);
    const { data, width } = pen.getImageData(0, 0, canvas.width, canvas.height);
    let [left, right, top, bottom, color] = [Infinity, -1, Infinity, -1, [0, 0, 0]];
    for (let pixel = 0; pixel < data.length / 4; pixel++) {
      if (data[pixel * 4]! < 250) continue;
      const [x, y] = [pixel % width, Math.floor(pixel / width)];
      [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x + 1), Math.min(top, y), y + 1];
      color = [data[pixel * 4]!, data[pixel * 4 + 1]!, data[pixel * 4 + 2]!];
    }
    return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, color };
  });
}
