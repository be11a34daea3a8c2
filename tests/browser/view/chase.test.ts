import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import {
  colorAt,
  crateOnScreen,
  cratePosition,
  MAGENTA,
  pickCrate,
  started,
  toggle,
  useGameBrowser,
  useGames,
} from '../hosts/support.js';
import { drag, find, frames } from '../support/drive.js';

const openGame = useGameBrowser();
const games = useGames({ plugin: { auto: true }, entries: ['chase.html'] });

const eye = (page: Page) => page.evaluate<number[]>('game.seenThrough.position.toArray()');

async function orbit(page: Page, x: number) {
  await page.keyboard.down('Alt');
  await drag(page, { x: 500, y: 150 }, { x, y: 0 });
  await page.keyboard.up('Alt');
}

test('the view holds still while the object that the camera follows is dragged', async () => {
  const page = await openGame(games.url('chase'));
  await toggle(page, true);
  await pickCrate(page);
  const [centre, along] = [await crateOnScreen(page), await crateOnScreen(page, [1, 0, 0])];
  const { point } = await find(page, 'handle', 'Move X');
  const moveTo = async (offset: number) => {
    for (const short of [20, 10, 0]) {
      await page.mouse.move(point.x + offset - short, point.y);
      await frames(page);
    }
    return (await cratePosition(page))[0];
  };
  await page.mouse.move(point.x, point.y);
  await page.mouse.down();
  const expected = 60 / (along.x - centre.x);
  expect(await moveTo(60)).toBeCloseTo(expected, 1);
  expect(await eye(page)).toEqual([0, 4.5, 8]);
  expect(await moveTo(0)).toBeCloseTo(0, 2);
  await moveTo(60);
  await page.mouse.up();
  await frames(page, 3);
  expect((await cratePosition(page))[0]).toBeCloseTo(expected, 1);
  expect(await page.evaluate('game.seenThrough === game.camera')).toBe(true);
});

test('F shows what lies beyond the fog and the far plane, and the game keeps both', async () => {
  const page = await openGame(games.url('chase'));
  await toggle(page, true);
  await page.evaluate('overlay.select([game.mountain])');
  await page.keyboard.press('f');
  await frames(page, 3);
  const [red, green] = await colorAt(page, { x: 450, y: 370 });
  expect([red! > 220, green! < 60]).toEqual([true, true]);
  expect(await page.evaluate('[game.scene.fog.near, game.scene.fog.far, game.camera.far]')).toEqual([15, 50, 60]);
});

test('the camera orbits about Z where that is up, survives a reload, and is forgotten after Home', async () => {
  const page = await openGame(games.url('chase?z-up'));
  const reopen = async () => {
    await page.reload();
    await started(page);
    expect(await page.evaluate('game.seenThrough === game.camera')).toBe(true);
    await toggle(page, true);
    await frames(page);
  };
  await toggle(page, true);
  await orbit(page, 200);
  const moved = await eye(page);
  expect([Math.abs(moved[0]!) > 5, moved[2]]).toEqual([true, expect.closeTo(4.5, 6)]);
  await reopen();
  await expect.poll(() => eye(page)).toEqual(moved);
  await page.keyboard.press('Home');
  await reopen();
  expect(await page.evaluate('game.seenThrough === game.camera')).toBe(true);
});

test('handles lie on the picture, to a pixel, however CSS places it', async () => {
  const page = await openGame(games.url('chase'));
  await toggle(page, true);
  // The camera stays behind, so that the crate is off centre, where a wrong scale shows.
  await page.evaluate(`game.renderer.setAnimationLoop(() => game.renderer.render(game.scene, game.camera));
    game.crate.position.x = 1; game.camera.rotateX(0.05).updateMatrixWorld(); overlay.select([game.crate]);
    for (const panel of overlay.panels) panel.isOpen = false`);
  const FRAMED = 'padding: 10px 30px 20px 50px; border: 8px solid';
  // The canvas has 500 × 320 pixels. Each case gives the rectangle of the whole picture.
  const cases = [
    ['zoom: 0.8', '', [0, 0, 800, 512]],
    ['', 'width: 600px; object-fit: cover', [-200, 0, 1000, 640]],
    ['', 'width: 600px; object-fit: cover; object-position: right 20px top 0', [-420, 0, 1000, 640]],
    ['', 'width: 600px; object-fit: contain; object-position: 0 25%', [0, 64, 600, 384]],
    ['', 'width: 400px; object-fit: none', [-50, 160, 500, 320]],
    ['', 'object-fit: scale-down', [250, 160, 500, 320]],
    ['zoom: 1.25', `width: 500px; height: 400px; object-fit: contain; ${FRAMED}`, [72.5, 72.5, 625, 400]],
    [
      'transform: translate(40px, 10px) scale(0.5); transform-origin: 0 0',
      `zoom: 1.5; box-sizing: border-box; ${FRAMED}`,
      [83.5, 23.5, 678, 445.5],
    ],
  ] as const;
  for (const [body, canvas, [x, y, width, height]] of cases) {
    const clip = await page.evaluate<{ x: number; y: number }>(`document.body.style.cssText = '${body}';
      game.renderer.domElement.style.cssText = 'width: 1000px; height: 640px; ${canvas}';
      ({ ...game.crate.position.clone().project(game.camera) })`);
    const at = { x: x + (width * (clip.x + 1)) / 2, y: y + (height * (1 - clip.y)) / 2 };
    await frames(page);
    const { rect } = await find(page, 'handle', 'Move in view');
    const off = Math.hypot(rect.x + rect.width / 2 - at.x, rect.y + rect.height / 2 - at.y);
    expect(off, `${body} / ${canvas}`).toBeLessThan(1);

    await page.evaluate('overlay.select([])');
    await page.mouse.move(at.x, at.y - 150);
    await frames(page);
    expect(await colorAt(page, at), canvas).toEqual(MAGENTA);
    const host = (await page.locator('[data-scrim]').boundingBox())!;
    const [toolbar] = await page.evaluate<any[]>(`overlay.inspect().filter(({ role }) => role === 'toolbar')`);
    expect([host.x - toolbar.rect.x, host.y - toolbar.rect.y, host.width - toolbar.rect.width]).toEqual(
      Array(3).fill(expect.closeTo(0, 0)),
    );
    await page.evaluate('overlay.select([game.crate])');
  }
});

describe('on r178', () => {
  const older = useGames({ plugin: { auto: true }, three: 'three-r178', entries: ['async.html'] });

  test('a WebGPURenderer that draws with renderAsync is found, and takes the editor’s camera', async () => {
    const page = await openGame(older.url('async'));
    expect(await page.evaluate('game.revision')).toBe('178');
    await page.waitForFunction('game.seenThrough');
    await toggle(page, true);
    await pickCrate(page);
    await orbit(page, 100);
    await expect.poll(() => page.evaluate('game.seenThrough.name')).toBe('Scrim camera');
  });
});
