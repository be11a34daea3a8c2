import type { Page } from 'playwright-core';
import { frames, type Point } from '../support/drive.js';

/** Evaluates an expression in the page, where its objects are globals. */
export const read = (page: Page, expression: string): Promise<any> => page.evaluate(expression);

/** Where three draws a world point. */
export const pixelOf = (page: Page, point: readonly number[]): Promise<Point> => read(page, `pixelOf(${point.join()})`);

export const selected = (page: Page) => read(page, 'overlay.selection.map(({ name }) => name)');

export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
  await frames(page);
}

export async function clickAt(page: Page, point: readonly number[]) {
  const { x, y } = await pixelOf(page, point);
  await page.mouse.click(x, y);
  await frames(page);
}

export async function dragThrough(page: Page, from: Point, ...through: Point[]) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  for (const { x, y } of through) {
    await page.mouse.move(x, y);
    await frames(page, 1);
  }
  await page.mouse.up();
  await frames(page);
}
