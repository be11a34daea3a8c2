import { afterAll, beforeAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { drag, find, findAll, frames, typeInto } from '../support/drive.js';
import { serve } from '../support/server.js';
import { clickAt, press, read } from './view.js';

const openPage = useBrowser();
let served: Awaited<ReturnType<typeof serve>>;
beforeAll(async () => {
  served = await serve();
});
afterAll(() => served.close());

async function openVillage(viewport: { width: number; height: number }) {
  const page = await openPage(`${served.url}/tests/browser/pages/editor-village.html`, { viewport });
  await press(page, 'F1');
  return page;
}

test('in a small view the world shows, a click takes a house, and locks and snapping survive a reload', async () => {
  const page = await openVillage({ width: 960, height: 540 });
  await clickAt(page, [45, 1, -2.5]);
  expect(await read(page, 'overlay.selection[0] === houses[0]')).toBe(true);
  const { rect } = await find(page, 'dialog', 'Outliner');
  const rows = (await findAll(page, 'treeitem')).filter((row) => row.rect.y + row.rect.height < rect.y + rect.height);
  expect(rect.x).toBeGreaterThan(0.7 * 960);
  expect(rows.length).toBeGreaterThan(5);
  expect(rows.map(({ label }) => label)).toContain('House · beige box +2');

  await press(page, 'l', 'Shift+V');
  await page.reload();
  await page.waitForFunction('window.overlay');
  await press(page, 'F1');
  await read(page, 'overlay.select(houses[0])');
  await expect.poll(() => findAll(page, 'button', 'Unlock')).toHaveLength(1);
  await read(page, 'overlay.select(crate)');
  await drag(page, (await find(page, 'handle', 'Move X')).point, { x: -46, y: 0 }, { release: false });
  expect([await read(page, 'crate.position.x'), (await find(page, 'status', 'Gap X')).value]).toEqual([47.1, '3.8']);
  await page.mouse.up();

  // The level's origin is far off to the left.
  await read(page, 'overlay.select(level)');
  await drag(page, (await find(page, 'handle', 'Move X')).point, { x: 60, y: 0 });
  expect(await read(page, 'crate.matrixWorld.elements[12]')).toBeGreaterThan(48);
});

test('the inspector drags a tiny number by its own size, and keeps the intensity of a bright colour', async () => {
  const page = await openVillage({ width: 700, height: 1000 });
  await read(page, 'overlay.select(knot)');
  await drag(page, (await find(page, 'spinbutton', 'Emission')).point, { x: 10, y: 0 });
  expect(await read(page, 'knot.material.emissiveIntensity')).toBe(0.003);

  expect((await find(page, 'textbox', 'Emissive')).value).toBe('#ff8947 ×8');
  await typeInto(page, 'textbox', 'Emissive', '#ff8948');
  const [red, green, blue] = await read(page, 'knot.material.emissive.toArray()');
  expect([red, green, blue > 0.5 && blue < 0.53]).toEqual([8, 2, true]);
  await read(page, 'overlay.undo()');
  await frames(page);
  expect(await read(page, 'knot.material.emissive.toArray()')).toEqual([8, 2, 0.5]);
});
