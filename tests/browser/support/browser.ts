import type { Browser, BrowserContext, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { joinBrowser, launchBrowser } from './launch.js';

export interface PageOptions extends BrowserContextOptions {
  /** Uncaught errors and console errors that the test provokes on purpose. Any other fails it. */
  expectedErrors?: RegExp;
  /** Runs before the page loads. */
  prepare?: (page: Page) => Promise<unknown>;
}

/**
 * Gives a test file a browser: the shared one, or with `args` its own. The function that it returns opens a fresh page
 * and waits for `window.overlay`.
 */
export function useBrowser(args?: string[]) {
  let browser: Browser;
  /** Contexts that no test is using, by their options. One with warm caches saves a test about a second. */
  const idle = new Map<string, BrowserContext>();
  beforeAll(async () => {
    browser = await (args ? launchBrowser(args) : joinBrowser());
  });
  afterAll(() => browser.close());

  async function borrowContext(options: BrowserContextOptions, origin: string) {
    const key = JSON.stringify(options);
    const context = idle.get(key) ?? (await browser.newContext({ viewport: { width: 1000, height: 640 }, ...options }));
    idle.delete(key);
    // A blank tab keeps the window open.
    const blank = context.pages()[0] ?? (await context.newPage());
    onTestFinished(async () => {
      for (const page of context.pages()) if (page !== blank) await page.close();
      const session = await context.newCDPSession(blank);
      await session.send('Storage.clearDataForOrigin', {
        origin,
        storageTypes: 'local_storage,indexeddb,file_systems',
      });
      await session.detach();
      await idle.get(key)?.close();
      idle.set(key, context);
    });
    return context;
  }

  return async function openPage(url: string, { expectedErrors, prepare, ...options }: PageOptions = {}) {
    const errors: string[] = [];
    onTestFinished(() => expect(errors.filter((error) => !expectedErrors?.test(error))).toEqual([]));
    const page = await (await borrowContext(options, new URL(url).origin)).newPage();
    page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await prepare?.(page);
    await page.goto(url);
    await page.waitForFunction(() => 'overlay' in window, null, { polling: 50 });
    return page;
  };
}
