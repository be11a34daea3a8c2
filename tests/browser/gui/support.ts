import { decode } from 'fast-png';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';
import type { InlineConfig } from 'vite';
import { useBrowser, type PageOptions } from '../support/browser.js';
import { frames, type Item } from '../support/drive.js';
import { serve } from '../support/server.js';

/** Gives a function that opens the bare page, runs `setUp` in it and opens the overlay. */
export function useGuiPage(config?: InlineConfig) {
  const openPage = useBrowser();
  let server: Awaited<ReturnType<typeof serve>>;
  beforeAll(async () => {
    server = await serve(config);
  });
  afterAll(() => server.close());

  return async (
    setUp: (window: any) => unknown,
    { attach = {}, ...options }: PageOptions & { attach?: object } = {},
  ) => {
    const url = `${server.url}/tests/browser/pages/gui.html?${encodeURIComponent(JSON.stringify(attach))}`;
    const page = await openPage(url, { viewport: { width: 640, height: 480 }, ...options });
    await start(page, setUp);
    return page;
  };
}

export async function start(page: Page, setUp: (window: any) => unknown) {
  await page.waitForFunction(() => 'overlay' in window);
  await page.evaluate(`void (${setUp.toString()})(window); overlay.open()`);
  await frames(page);
}

/** A value from the page's `window`. */
export function read(page: Page, expression: string): Promise<any> {
  return page.evaluate(expression);
}

/** The pixels of a part of the page as the user sees it, each as `0xRRGGBB`, row by row. */
export async function pixels(page: Page, clip: Item['rect']) {
  await frames(page);
  const { data, width, height, channels } = decode(await page.screenshot({ clip }));
  const at = (index: number) =>
    (data[index * channels]! << 16) | (data[index * channels + 1]! << 8) | data[index * channels + 2]!;
  return Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => at(y * width + x)));
}
