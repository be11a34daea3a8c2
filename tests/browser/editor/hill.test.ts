import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import scrim from '../../../overlay/node/index.js';
import { useBrowser } from '../support/browser.js';
import { click, find, findAll, typeInto } from '../support/drive.js';
import { scratchFolder, serve } from '../support/server.js';
import { clickAt, dragThrough, pixelOf, press, read } from './view.js';

const world = (...sections: string[][]) =>
  [['[Initialize]', 'hill.cfg', '500', '500', '0 0 10'], ...sections, ['#']].flat().join('\r\n');
const box = (position: string, size = '10 8 10') => ['[CollBox]', position, size];
const light = (position: string) => ['[Light]', position, '1 0.9 0.5'];
const rock = (position: string, yaw: number) => ['[Object]', 'rock.mesh', position, '1 1 1', `0 ${yaw} 0`];
const ball = (radius: number) => ['[CollSphere]', '-10 10 -70', String(radius)];
const START = world(box('0 0 20'), light('0 30 0'), rock('0 4 -20', 0), ball(12));

const openPage = useBrowser();
const folder = scratchFolder();
const [first, second] = [join(folder.path, 'First.world'), join(folder.path, 'Second.world')];
let served: Awaited<ReturnType<typeof serve>>;
beforeAll(async () => {
  for (const file of [first, second]) writeFileSync(file, START);
  served = await serve({ plugins: [scrim({ maps: [first, second], overrides: false })] });
});
afterAll(async () => {
  await served.close();
  folder.remove();
});

async function openHill(file: string) {
  const page = await openPage(`${served.url}/tests/browser/pages/editor-hill.html?${encodeURIComponent(file)}`);
  await press(page, 'F1');
  return page;
}

const positions = (page: Page) =>
  read(
    page,
    `map.entities.flatMap(({ kind, fields }) => (fields.position ? kind + ' ' + fields.position.join(' ') : []))`,
  );

test('a CollBox, a light and an object move and turn over a hill, and the file and the scene agree after a reload', async () => {
  const page = await openHill(first);
  await click(page, 'img', /CollBox/);
  await page.keyboard.down('Shift');
  await clickAt(page, [0, 4, -20]);
  await page.keyboard.up('Shift');
  await press(page, 'y', 'v');
  await page.keyboard.down('Shift');
  await click(page, 'img', /Light/);
  await page.keyboard.up('Shift');
  expect((await find(page, 'checkbox', 'Lock Y')).value).toBe('mixed');

  await dragThrough(
    page,
    await pixelOf(page, [15, 17, 0]),
    await pixelOf(page, [35, 17, 0]),
    await pixelOf(page, [55, 17, 0]),
  );
  expect(await positions(page)).toEqual([
    'CollBox 40 10 20',
    'Light 40 30 0',
    'Object 40 14 -20',
    'CollSphere -10 10 -70',
  ]);

  await press(page, 'e');
  const ring = (degrees: number) =>
    pixelOf(page, [40 + 18.6 * Math.sin((degrees * Math.PI) / 180), 22, 18.6 * Math.cos((degrees * Math.PI) / 180)]);
  await dragThrough(page, await ring(-35), await ring(10), await ring(55));
  const turned = ['CollBox 60 20 0', 'Light 40 30 0', 'Object 20 4 0', 'CollSphere -10 10 -70'];
  expect(await positions(page)).toEqual(turned);

  await press(page, 'ControlOrMeta+d', 'PageUp', 'Delete');
  expect(await positions(page)).toEqual(turned);
  await press(page, 'ControlOrMeta+z');
  const expected = await positions(page);
  expect(expected.toSorted()).toEqual([...turned, 'CollBox 60 21 0', 'Light 40 31 0', 'Object 20 5 0'].toSorted());

  await press(page, 'F9');
  await expect.poll(() => readFileSync(first, 'utf8')).not.toBe(START);
  const sections = (text: string) => text.replace(/#$/, '').split('[').toSorted();
  const end = [
    box('60 20 0'),
    light('40 30 0'),
    rock('20 4 0', 90),
    ball(12),
    box('60 21 0'),
    light('40 31 0'),
    rock('20 5 0', 90),
  ];
  expect(sections(readFileSync(first, 'utf8'))).toEqual(sections(world(...end)));

  await page.reload();
  await page.waitForFunction('window.overlay');
  expect((await positions(page)).toSorted()).toEqual(expected.toSorted());
  const rocks = `scene.getObjectsByProperty('name', 'rock.mesh').map((rock) => [...rock.position, rock.rotation.y])`;
  expect(await read(page, rocks)).toEqual([
    [20, 4, 0, Math.PI / 2],
    [20, 5, 0, Math.PI / 2],
  ]);
});

test("a kind's own handles resize it, the palette places it, and the inspector edits it and the map's settings", async () => {
  const page = await openHill(second);
  await press(page, 'v', 'r');
  await click(page, 'img', /CollSphere/);
  await dragThrough(page, (await find(page, 'handle', 'Radius +X')).point, await pixelOf(page, [10, 10, -70]));
  await click(page, 'treeitem', /CollBox/);
  await typeInto(page, 'spinbutton', 'Size X', '30');
  await dragThrough(page, (await find(page, 'handle', 'Resize +X')).point, await pixelOf(page, [25, 4, 20]));
  await press(page, 'e');
  await find(page, 'text', 'It has no rotation to edit.');
  await press(page, 'r');

  await click(page, 'tab', 'Add');
  await dragThrough(
    page,
    (await find(page, 'button', 'Light')).point,
    await pixelOf(page, [50, 15, 20]),
    await pixelOf(page, [50, 15, 30]),
  );
  expect(await positions(page)).toContain('Light 50 15 30');
  await typeInto(page, 'spinbutton', 'Position Y', '40');
  expect((await find(page, 'checkbox', 'Lock Y')).value).toBe(true);
  await press(page, 'ControlOrMeta+z', 'ControlOrMeta+z');

  await click(page, 'menuitem', 'Marker filter');
  await click(page, 'checkbox', 'Light');
  await press(page, 'Escape');
  expect((await findAll(page, 'img')).map(({ value }) => value)).toEqual(['CollBox', 'CollSphere']);

  await click(page, 'tab', 'Outliner');
  await typeInto(page, 'textbox', 'Search', 'initial');
  await click(page, 'treeitem');
  await typeInto(page, 'spinbutton', /Width/, '600');
  await click(page, 'button', /Export \d/);
  await expect
    .poll(() => readFileSync(second, 'utf8'))
    .toBe(world(box('5 0 20', '40 8 10'), light('0 30 0'), rock('0 4 -20', 0), ball(20)).replace('500', '600'));
});
