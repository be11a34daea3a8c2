import { expect, test } from 'vitest';
import { find, type Point } from '../support/drive.js';
import { cubeOnCanvas, read, realFrames, useClockwork } from './clockwork.js';

const load = useClockwork();

test('on a tablet the controls suit fingers, the toolbar fits, and fingers move the camera', async () => {
  const page = await load('', { viewport: { width: 768, height: 600 }, hasTouch: true });
  const [arrange, play] = [await find(page, 'menuitem', 'Arrange'), await find(page, 'button', 'Play')];
  expect(Math.min(arrange.rect.width, play.rect.width)).toBeGreaterThan(55);
  expect(play.rect.y).toBeGreaterThanOrEqual(arrange.rect.y + arrange.rect.height);
  expect((await find(page, 'textbox', 'Search')).rect.height).toBeGreaterThanOrEqual(32);

  const cdp = await page.context().newCDPSession(page);
  const swipe = async (from: number[], to: number[], byY = 0) => {
    const touch = async (type: 'touchStart' | 'touchMove' | 'touchEnd', points: Point[]) => {
      await cdp.send('Input.dispatchTouchEvent', { type, touchPoints: points.map((point, id) => ({ ...point, id })) });
      await realFrames(page, 2);
    };
    const along = (xs: number[], y: number) => xs.map((x) => ({ x, y }));
    await touch('touchStart', along(from, 450));
    await touch('touchMove', along(to, 450 + byY));
    await touch('touchEnd', []);
    return cubeOnCanvas(page);
  };
  const start = await cubeOnCanvas(page);
  const panned = await swipe([100, 300], [100, 300], -40);
  expect(Math.abs(panned.y - (start.y - 40))).toBeLessThan(3);
  expect((await swipe([330, 430], [305, 455])).width / panned.width).toBeGreaterThan(1.4);
  const zoomed = await cubeOnCanvas(page);
  expect(Math.abs((await swipe([100, 150, 200], [130, 180, 230])).x - zoomed.x)).toBeGreaterThan(40);
  expect(await read(page, 'overlay.selection.length')).toBe(0);

  // A German keyboard has its question mark here.
  const question = { key: '?', code: 'Minus', windowsVirtualKeyCode: 219, modifiers: 8 };
  for (const type of ['keyDown', 'keyUp'] as const) await cdp.send('Input.dispatchKeyEvent', { type, ...question });
  const { rect } = await find(page, 'dialog', 'Keys');
  expect([rect.x + rect.width < 768, rect.y + rect.height <= 600]).toEqual([true, true]);
  await page.keyboard.press('Escape');

  for (const label of ['Panels', 'Open or close Scrim']) {
    const { x, y } = (await find(page, 'menuitem', label)).point;
    await page.touchscreen.tap(x, y);
  }
  await expect.poll(() => read(page, 'overlay.isOpen')).toBe(false);
});
