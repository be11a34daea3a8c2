import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchBrowser } from './launch.js';

export interface PageOptions extends BrowserContextOptions {
  /** Uncaught errors and console errors that the test provokes on purpose. Any other fails it. */
  expectedErrors?: RegExp;
  /** Runs before the page loads. */
  prepare?: (page: Page) => Promise<unknown>;
}

/** Starts one browser for a test file. The function it returns opens a fresh page and waits for `window.overlay`. */
export function useBrowser(args: string[] = []) {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser(args);
  });
  afterAll(() => browser.close());

  return async function openPage(url: string, { expectedErrors, prepare, ...options }: PageOptions = {}) {
    const context = await browser.newContext({ viewport: { width: 1000, height: 640 }, ...options });
    const page = await context.newPage();
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    onTestFinished(async () => {
      await context.close();
      expect(errors.filter((error) => !expectedErrors?.test(error))).toEqual([]);
    });
    await prepare?.(page);
    await page.goto(url);
    await page.waitForFunction(() => 'overlay' in window, null, { polling: 50 });
    return page;
  };
}
