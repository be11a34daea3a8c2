// Drives the overlay as a user does: things are found by role and label, then pressed with the real mouse.
import type { Page } from 'playwright-core';

export interface Point {
  x: number;
  y: number;
}

export interface Item {
  role: string;
  label: string;
  value: any;
  rect: Point & { width: number; height: number };
  point: Point;
}

/** Waits for drawn frames. Software WebGL has no steady rate, so tests never wait for time. */
export function frames(page: Page, count = 2) {
  return page.evaluate(async (left) => {
    while (left-- > 0) await new Promise(requestAnimationFrame);
  }, count);
}

export function inspect(page: Page): Promise<Item[]> {
  return page.evaluate(() => (window as any).overlay.inspect());
}

export async function findAll(page: Page, role: string, label: string | RegExp = /(?:)/) {
  const matches = (text: string) => (typeof label === 'string' ? text === label : label.test(text));
  return (await inspect(page)).filter((item) => item.role === role && matches(item.label));
}

/** Waits until the thing is on screen, and gives the first match. */
export async function find(page: Page, role: string, label?: string | RegExp) {
  for (let tries = 0; tries < 200; tries++) {
    await frames(page, 1);
    const [item] = await findAll(page, role, label);
    if (item) return item;
  }
  const shown = (await inspect(page)).map((item) => `${item.role} "${item.label}"`).join('\n');
  throw new Error(`No ${role} ${String(label)} on screen. There is:\n${shown}`);
}

export async function click(
  page: Page,
  role: string,
  label?: string | RegExp,
  options?: Parameters<Page['mouse']['click']>[2],
) {
  const { point } = await find(page, role, label);
  await page.mouse.click(point.x, point.y, options);
  await frames(page);
}

/** Presses at `from` and moves by `by`. With `release: false` the button stays down. */
export async function drag(page: Page, from: Point, by: Point, { release = true, steps = 3 } = {}) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(from.x + by.x, from.y + by.y, { steps });
  if (release) await page.mouse.up();
  await frames(page);
}

/** Clicks a number or text field, replaces its text and presses Enter. */
export async function typeInto(page: Page, role: string, label: string | RegExp, text: string) {
  await click(page, role, label);
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type(text);
  await page.keyboard.press('Enter');
  await frames(page);
}

/** Clicks away the toasts, which would take a click that is meant for the world. */
export async function dismissToasts(page: Page) {
  for (const { point } of await findAll(page, 'status')) {
    await page.mouse.click(point.x, point.y);
    await frames(page);
  }
}
