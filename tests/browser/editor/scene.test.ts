import { afterAll, beforeAll, expect, test } from 'vitest';
import { pixels } from '../gui/support.js';
import { useBrowser } from '../support/browser.js';
import { click, drag, find, findAll, frames, inspect, typeInto } from '../support/drive.js';
import { serve } from '../support/server.js';
import { clickAt, dragThrough, pixelOf, press, read, selected } from './view.js';

const openPage = useBrowser();
let served: Awaited<ReturnType<typeof serve>>;
beforeAll(async () => {
  served = await serve();
});
afterAll(() => served.close());

async function openScene(query = '', viewport = { width: 1000, height: 640 }) {
  const page = await openPage(`${served.url}/tests/browser/pages/editor.html${query}`, { viewport });
  await press(page, 'F1');
  return page;
}

test('the first opening is drawn with no further input, and its sheets have no mistakes', async () => {
  const page = await openPage(`${served.url}/tests/browser/pages/editor.html`);
  await page.waitForFunction('window.overlay');
  const toolbar = async () => (await pixels(page, { x: 300, y: 2, width: 1, height: 1 }))[0]![0];
  const game = await toolbar();
  await page.keyboard.press('F1');
  await expect.poll(toolbar).not.toBe(game);
  // The built-in sheets are tried only beside a user's.
  await read(page, `overlay.setStyles('')`);
  await frames(page);
  expect(JSON.stringify(await inspect(page))).not.toContain('The style sheet has');
});

test('a key that comes straight after the first opening finds the editor whole', async () => {
  const page = await openPage(`${served.url}/tests/browser/pages/editor.html`);
  await page.waitForFunction('window.overlay');
  const focused = await page.evaluate(`{
    const press = (options) => document.body.dispatchEvent(new KeyboardEvent('keydown', { bubbles: true, ...options }));
    press({ key: 'F1', code: 'F1', keyCode: 112 });
    press({ key: 'k', code: 'KeyK', keyCode: 75, ctrlKey: true });
    document.activeElement.tagName;
  }`);
  expect(focused).toBe('INPUT');
});

test("a drag released outside the window is one undo step, Escape cancels one, and the game's controls never move", async () => {
  const page = await openScene();
  const eye = await read(page, 'camera.position.toArray()');
  await clickAt(page, [0, 0.5, 0]);
  await dragThrough(page, (await find(page, 'handle', 'Move X')).point, { x: 700, y: 360 }, { x: 1100, y: 700 });
  const moved = await read(page, 'crate.position.toArray()');
  expect(moved[0]).toBeGreaterThan(3);
  await page.mouse.move(300, 300, { steps: 2 });
  await frames(page);
  expect(await read(page, 'crate.position.toArray()')).toEqual([moved[0], 0.5, 0]);
  await press(page, 'ControlOrMeta+z');
  expect(await read(page, 'crate.position.x')).toBe(0);
  expect(await find(page, 'button', 'Undo')).toMatchObject({ disabled: true });

  await drag(page, (await find(page, 'handle', 'Move Y')).point, { x: 0, y: -40 }, { release: false });
  expect((await find(page, 'status', 'Readout')).value).toMatch(/^Y \d/);
  await press(page, 'Escape');
  await page.mouse.up();
  expect([await read(page, 'crate.position.y'), await selected(page)]).toEqual([0.5, ['Crate']]);

  await press(page, 'F1');
  await page.mouse.move(200, 200, { steps: 2 });
  expect(await read(page, 'camera.position.toArray()')).toEqual(eye);
});

test('picking and handles are true to a pixel in one viewport of a scaled canvas on a scrolled page', async () => {
  const page = await openScene('?framed');
  // The left edge of the crate, as the camera sees it, is its corner at -X and +Z.
  const edge = await pixelOf(page, [-0.5, 0.5, 0.5]);
  await page.mouse.click(edge.x - 1, edge.y);
  expect(await selected(page)).toEqual([]);
  await page.mouse.click(edge.x + 1, edge.y);
  expect(await selected(page)).toEqual(['Crate']);

  const [knob, center] = [(await find(page, 'handle', 'Move in view')).point, await pixelOf(page, [0, 0.5, 0])];
  expect(Math.hypot(knob.x - center.x, knob.y - center.y)).toBeLessThan(1);
  await dragThrough(page, knob, { x: knob.x - 90, y: knob.y + 60 });
  const now = await read(page, 'pixelOf(...crate.position)');
  expect(Math.hypot(now.x - center.x + 90, now.y - center.y - 60)).toBeLessThan(1);
});

test('the outliner follows the game, searches, renames, reparents, locks and hides', async () => {
  const page = await openScene('', { width: 900, height: 800 });
  const rows = async () => (await findAll(page, 'treeitem')).map(({ label }) => label);
  await read(page, `scene.remove(ball).add(Object.assign(new THREE.Group(), { name: 'Enemy' })), 0`);
  await frames(page);
  expect(await rows()).toEqual(['Scene', 'Sky', 'Floor', 'Crate', 'Lamp', 'Shelf', 'Enemy']);
  await read(page, 'overlay.select(plank)');
  await find(page, 'treeitem', 'Plank');

  await dragThrough(
    page,
    (await find(page, 'treeitem', 'Crate')).point,
    (await find(page, 'treeitem', 'Lamp')).point,
    (await find(page, 'treeitem', 'Shelf')).point,
  );
  expect(await read(page, 'crate.parent.name')).toBe('Shelf');
  expect(
    await read(page, 'crate.getWorldPosition(new THREE.Vector3()).distanceTo({ x: 0, y: 0.5, z: 0 })'),
  ).toBeLessThan(1e-8);

  await click(page, 'treeitem', 'Plank');
  await press(page, 'ArrowDown', 'F2');
  await page.keyboard.type('Chest');
  await press(page, 'Enter');
  expect(await read(page, 'crate.name')).toBe('Chest');
  await click(page, 'treeitem', 'Chest');
  await click(page, 'button', 'Lock');
  expect(await findAll(page, 'handle')).toEqual([]);
  await click(page, 'button', 'Hide');
  expect(await read(page, 'crate.visible')).toBe(false);

  await typeInto(page, 'textbox', 'Search', 'LIGHT');
  expect(await rows()).toEqual(['Sky', 'Lamp']);

  await click(page, 'tab', 'History');
  expect((await findAll(page, 'option')).map(({ label }) => label)).toEqual([
    'Start',
    'Reparent Crate',
    'Rename Crate',
  ]);
  await click(page, 'option', 'Start');
  expect(await read(page, '[crate.name, scene.children.indexOf(crate), ...crate.position]')).toEqual([
    'Crate',
    2,
    0,
    0.5,
    0,
  ]);
});

test('the inspector edits shared fields, shows mixed ones, and gives half-typed text to the thing it was typed for', async () => {
  const page = await openScene('', { width: 900, height: 1500 });
  await read(page, 'overlay.select([crate, ball])');
  expect((await find(page, 'spinbutton', 'Position X')).value).toBe('mixed');
  expect((await find(page, 'spinbutton', 'Position Y')).value).toBe(0.5);
  await typeInto(page, 'spinbutton', 'Position Z', '1');
  await typeInto(page, 'spinbutton', 'Rotation Y', '180');
  expect(await read(page, '[crate, ball].map(({ position, rotation }) => [...position, rotation.y])')).toEqual([
    [0, 0.5, 1, Math.PI],
    [-3, 0.5, 1, Math.PI],
  ]);

  await read(page, 'overlay.select(crate)');
  await find(page, 'img', 'Map');
  await drag(page, (await find(page, 'spinbutton', 'Scale X')).point, { x: 40, y: 0 });
  expect(await read(page, 'crate.scale.x')).toBeGreaterThan(1.2);
  await press(page, 'ControlOrMeta+z');
  expect(await read(page, 'crate.scale.x')).toBe(1);

  await click(page, 'spinbutton', 'loot.gold');
  await page.keyboard.type('77');
  await click(page, 'treeitem', 'Scene');
  await typeInto(page, 'spinbutton', 'Far', '45');
  expect(await read(page, '[crate.userData.loot.gold, scene.fog.far]')).toEqual([77, 45]);
});

test('commands run from the palette, the keys are listed, and Play gives the pointer to the game', async () => {
  const page = await openScene();
  await clickAt(page, [-3, 0.5, 1]);
  await press(page, 'ControlOrMeta+k');
  await page.keyboard.type('tool sca');
  await press(page, 'Enter');
  await find(page, 'handle', 'Scale X');

  await click(page, 'menuitem', 'Panels');
  await click(page, 'menuitemcheckbox', 'Stats');
  await find(page, 'text', 'Triangles');
  await press(page, 'Shift+Slash');
  await find(page, 'text', 'Drop to the surface');
  await press(page, 'Escape');

  await click(page, 'button', 'Play');
  expect(await findAll(page, 'handle')).toEqual([]);
  await drag(page, { x: 400, y: 500 }, { x: 80, y: 0 });
  expect(await read(page, 'camera.position.x')).not.toBeCloseTo(5);
  await find(page, 'treeitem', 'Ball');
  await press(page, 'F6');
  await find(page, 'handle', 'Scale X');
});
