import { readFileSync } from 'node:fs';
import { parseMap } from 'three-scrim/world';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { changedWords, DEMO_LEVELS, dropPlayer, onScreen, read, startDemo, viewport } from '../demo/demo.js';
import { REAL_LOCK } from '../hosts/support.js';
import { click, drag, find, frames } from '../support/drive.js';
import { launchFirefox, whyNoFirefox } from './firefox.js';

const reason = whyNoFirefox();
if (reason) console.warn(`The Firefox tests are skipped: ${reason}.`);

// The tests are steps of one visit, since a start of Firefox takes longer than all of them.
describe.skipIf(reason)('the demo in Firefox', () => {
  const errors: string[] = [];
  const cleanUps: (() => Promise<unknown>)[] = [];
  // Puppeteer's page has all that the helpers use of Playwright's.
  let page: any;
  let file: string;
  let box: any;
  const holds = (condition: string) => expect.poll(() => read(page, condition), { message: condition }).toBe(true);
  const boxInScene = () => read(page, 'overlay.selection[0].position.toArray()');

  beforeAll(async () => {
    const demo = await startDemo(DEMO_LEVELS, 'Meadow/Meadow.world');
    cleanUps.push(demo.stop);
    const { browser, close } = await launchFirefox(viewport);
    cleanUps.unshift(close);
    file = demo.file();
    box = parseMap(readFileSync(file), file).entities.find(({ kind }) => kind === 'CollBox')!.fields;
    // In the first tab the address bar has the focus, and the page may not lock the pointer.
    page = await browser.newPage();
    page.on('pageerror', (error: Error) => errors.push(error.message));
    page.on('console', (message: any) => message.type() === 'error' && errors.push(message.text()));
    await page.goto(demo.url);
    await page.waitForFunction(`'overlay' in window`, { timeout: 60_000 });
    const [x, base, z] = box.position;
    await dropPlayer(page, [x + 30, base, z + 70]);
  });
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(async () => {
    for (const cleanUp of cleanUps) await cleanUp();
  });

  test('the key opens it in mid-play, frees the pointer and lets go of held keys, and closing locks it again', async () => {
    await page.mouse.click(viewport.width / 2, viewport.height / 2);
    await holds(`${REAL_LOCK} !== null`);
    await page.keyboard.down('w');
    await holds(`game.controls.keys.has('KeyW')`);
    await page.keyboard.press('Backquote');
    await holds(`overlay.isOpen && ${REAL_LOCK} === null && game.controls.keys.size === 0`);
    await page.keyboard.up('w');
    await page.keyboard.press('Backquote');
    await holds(`!overlay.isOpen && ${REAL_LOCK} !== null`);
    await page.keyboard.press('Backquote');
    await holds(`overlay.isOpen && ${REAL_LOCK} === null`);
  });

  test('a click selects a box, and a drag moves it along one axis', async () => {
    const [x, base, z] = box.position;
    await click(page, 'button', 'Pause or resume');
    const spot = await onScreen(page, [x - 8, base + 6, z + box.size[2] / 2]);
    await page.mouse.click(spot.x, spot.y);
    await holds('overlay.selection.length === 1');
    const [, y] = await boxInScene();
    await drag(page, (await find(page, 'handle', 'Move X')).point, { x: -60, y: 0 });
    const moved = await boxInScene();
    expect([moved[0] < x - 1, ...moved.slice(1)]).toEqual([true, y, z]);
  });

  test('a typed sum sets a field, and the game hears none of its keys', async () => {
    await click(page, 'spinbutton', 'Position X');
    await page.keyboard.down(process.platform === 'darwin' ? 'Meta' : 'Control');
    await page.keyboard.press('a');
    await page.keyboard.up(process.platform === 'darwin' ? 'Meta' : 'Control');
    await page.keyboard.type('100+2');
    await page.keyboard.down('3');
    expect(await read(page, 'game.controls.keys.size')).toBe(0);
    await page.keyboard.up('3');
    await page.keyboard.press('Enter');
    await frames(page);
    expect((await boxInScene())[0]).toBe(123);
  });

  test('F9 changes that one number in the map', async () => {
    const before = readFileSync(file, 'latin1');
    await page.keyboard.press('F9');
    await find(page, 'status', /Saved 1 edit/);
    const changes = changedWords(before, readFileSync(file, 'latin1'));
    expect(changes.map((pair) => pair.map(Number))).toEqual([[box.position[0], 123]]);
  });
});
