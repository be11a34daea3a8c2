import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { REAL_LOCK } from '../hosts/support.js';
import { useBrowser } from '../support/browser.js';
import { click, drag, find, frames } from '../support/drive.js';
import { DEMO_LEVELS, dropPlayer, read, smallScreen, startDemo, until, viewport } from './demo.js';

const openPage = useBrowser();
let demo: Awaited<ReturnType<typeof startDemo>>;
beforeAll(async () => {
  demo = await startDemo(DEMO_LEVELS, 'Meadow/Meadow.world', {
    prepare(folder) {
      addRamp(folder, 8, Uint8Array.of(0, 51, 0, 255));
      addRamp(folder, 16, Uint16Array.of(0, 13107, 0, 65535));
    },
  });
});
afterAll(() => demo.stop());

/** A map with a heightmap of four pixels, whose files are named in another letter case than it asks for. */
function addRamp(levels: string, depth: 8 | 16, data: Uint8Array | Uint16Array) {
  const folder = join(levels, `Fox's Ramp;${depth}`);
  mkdirSync(folder);
  writeFileSync(join(folder, `Fox's Ramp;${depth}.World`), '[Initialize]\r\nramp.cfg\r\n400\r\n400\r\n200 200 0\r\n#');
  writeFileSync(join(folder, 'Ramp.cfg'), '# MaxHeight=1\r\nHeightmap.image=ramp.png\r\nMaxHeight=100\r\n');
  writeFileSync(join(folder, 'RAMP.png'), encode({ width: 2, height: 2, channels: 1, depth, data }));
}

const LOCKED = `${REAL_LOCK} === game.renderer.domElement`;
const FREE = `${REAL_LOCK} === null`;

test('opens in mid-run, frees the cursor, keeps its clicks from the game, and gives the lock back', async () => {
  const page = await openPage(demo.url, smallScreen);
  const sky = { x: viewport.width / 2, y: 90 };
  await page.mouse.click(sky.x, sky.y);
  await until(page, LOCKED);
  const yaw = await read(page, 'game.chase.yawRad');
  await page.mouse.move(sky.x + 30, sky.y, { steps: 2 });
  await until(page, `game.chase.yawRad !== ${yaw}`);
  await page.keyboard.down('Shift');
  await page.keyboard.down('KeyW');
  await page.mouse.down();
  await until(page, 'game.sparks.thrown > 0 && game.player.body.velocity.length() > 10');

  await page.keyboard.press('Backquote');
  await until(page, `overlay.isOpen && ${FREE}`);
  expect(await read(page, '[...game.controls.keys, game.controls.isThrowing]')).toEqual([false]);
  await page.mouse.up();
  await page.keyboard.up('KeyW');
  await page.keyboard.up('Shift');
  await frames(page);

  const thrown = await read(page, 'game.sparks.thrown');
  for (let round = 0; round < 10; round++) {
    await page.mouse.click(sky.x, sky.y);
    await frames(page, 1);
    expect(await read(page, FREE)).toBe(true);
    await page.keyboard.press('Backquote');
    await until(page, `!overlay.isOpen && ${LOCKED}`);
    await page.keyboard.press('Backquote');
    await until(page, `overlay.isOpen && ${FREE}`);
  }
  expect(await read(page, 'game.sparks.thrown')).toBe(thrown);
});

test("the game's own handle tunes the jump, and the game follows delete, undo and duplicate", async () => {
  const page = await openPage(demo.url, smallScreen);
  const height = await read(page, 'game.player.tuning.jumpHeight');
  await page.keyboard.press('F1');
  await click(page, 'tab', 'Player');
  await click(page, 'checkbox', 'Jump handle');
  await drag(page, (await find(page, 'handle', 'Jump height')).point, { x: 0, y: -50 });
  const dragged = await read(page, 'game.player.tuning.jumpHeight');
  expect(dragged).toBeGreaterThan(height + 3);
  expect((await find(page, 'slider', /jump height/i)).value).toBe(dragged);
  await read(page, 'overlay.save()');
  const { values } = JSON.parse(readFileSync(demo.file('overrides.json'), 'utf8'));
  expect(values).toEqual({ Player: { jumpHeight: dragged } });
  await page.keyboard.press('ControlOrMeta+z');
  await until(page, `game.player.tuning.jumpHeight === ${height}`);

  const counts = () => read(page, '[game.level.things.size, game.level.root.children.length]');
  const before: number[] = await counts();
  await read(page, `overlay.select([game.scene.getObjectByName('CollBox')])`);
  for (const [key, more] of [
    ['Delete', -1],
    ['ControlOrMeta+z', 0],
    ['ControlOrMeta+d', 1],
  ] as const) {
    await page.keyboard.press(key);
    await frames(page, 1);
    expect(await counts()).toEqual(before.map((count) => count + more));
  }
});

test("water floats the player, and a map's heightmap gives its ground", async () => {
  const page = await openPage(demo.url, { viewport: { width: 320, height: 200 } });
  await dropPlayer(page, [740, 0, 720]);
  await until(page, 'game.player.isSwimming && game.player.body.position.y > game.level.groundAt(740, 720) + 5');

  for (const depth of [8, 16]) {
    await read(page, `game.travel("fox's ramp;${depth}")`);
    const corners = await read(
      page,
      '[[0, 0], [400, 0], [0, 400], [400, 400]].map((at) => game.level.groundAt(...at))',
    );
    expect(corners).toEqual([0, 20, 0, 100].map((height) => expect.closeTo(height, 2)));
    expect(await page.textContent('#notice')).toBe('');
  }
});
