import { chmodSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { click, drag, find, findAll, frames, typeInto } from '../support/drive.js';
import { expectText, positionOf, reload, run, select, setNumber, showChanges, useYard, YARD } from './support.js';

const openYard = useYard();

test('a drag writes one short number and nothing that the game moved, and undo brings every byte back', async () => {
  const { page, file, read } = await openYard();
  const { ino } = statSync(file);
  await page.keyboard.press('F9');
  await expectText(page, 'Nothing to export');
  expect(statSync(file).ino).toBe(ino);

  await run(page, 'crates[0].position.y += 0.123456; crates[0].rotation.y = 1; crates[1].position.z = 0.3');
  await select(page, 'Low');
  await drag(page, (await find(page, 'handle', 'Move X')).point, { x: 40, y: 0 });
  await page.keyboard.press('F9');
  await expectText(page, 'Saved 1 edit to yard.json');
  const [x, y] = (await positionOf(page, 'Low'))!;
  expect([x! > -2.5, y]).toEqual([true, 0.123456]);
  expect(String(x)).toMatch(/^-?\d(\.\d{1,3})?$/);
  expect(read()).toBe(YARD.replace('-2.50', String(x)));

  await page.keyboard.press('ControlOrMeta+z');
  await page.keyboard.press('F9');
  await expect.poll(read).toBe(YARD);
});

test('Ctrl+S commits the open field, saves once, and keeps the browser out of it', async () => {
  const { page, read } = await openYard();
  const saves: string[] = [];
  page.on('request', (request) => request.url().endsWith('/save') && saves.push(request.url()));
  // The overlay stops the event, so it is caught as the overlay itself reads it.
  await run(
    page,
    `{ const prevent = Event.prototype.preventDefault; window.prevented = [];
    Event.prototype.preventDefault = function () { prevented.push(this.code); prevent.call(this); }; 0 }`,
  );
  await select(page, 'High');
  await click(page, 'spinbutton', 'Hp');
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type('12');
  await page.keyboard.press('ControlOrMeta+s');
  await expectText(page, 'Saved 1 edit');
  expect(read()).toBe(YARD.replace('1.0, 0], "hp": 3', '1.0, 0], "hp": 12'));
  expect(saves).toHaveLength(1);
  expect(await run(page, 'prevented')).toContain('KeyS');
});

test.each(['', '&imported'])(
  'a save does not reload the page (%s), and a change just after it is noticed',
  async (query) => {
    const { page, read, write } = await openYard({ query });
    await run(page, 'window.isFirstLoad = true');
    await setNumber(page, 'Low', 'Position Z', 4);
    await run(page, 'overlay.save()');
    await new Promise((resolve) => setTimeout(resolve, 50));
    write(read().replace('[0, 1.0, 0]', '[0, 3, 0]'));
    await expect.poll(() => positionOf(page, 'High')).toEqual([0, 3, 0]);
    await expectText(page, 'changed on disk, and was merged');
    expect(await run(page, 'window.isFirstLoad')).toBe(true);
    await reload(page);
    expect([await positionOf(page, 'Low'), await positionOf(page, 'High')]).toEqual([
      [-2.5, 0, 4],
      [0, 3, 0],
    ]);
  },
);

test('an imported map that changes while the tab is hidden is merged when it is seen again', async () => {
  const { page, read, write } = await openYard({ query: '&imported' });
  const setHidden = (isHidden: boolean) =>
    run(
      page,
      `Object.defineProperty(document, 'hidden', { value: ${isHidden}, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'))`,
    );
  await run(page, 'window.isFirstLoad = true');
  await setHidden(true);
  await frames(page, 3);
  write(read().replace('[0, 1.0, 0]', '[0, 3, 0]'));
  // The test is that no reload comes, so there is nothing to wait for but Vite's watcher.
  await new Promise((resolve) => setTimeout(resolve, 400));
  await setHidden(false);
  await expect.poll(() => positionOf(page, 'High')).toEqual([0, 3, 0]);
  expect(await run(page, 'window.isFirstLoad')).toBe(true);
});

test('an outside change shows in the game, shifts no edit, and a clash waits for a choice', async () => {
  const { page, read, write } = await openYard();
  await setNumber(page, 'Low', 'Position Z', 4);
  await setNumber(page, 'High', 'Position X', 7);
  const theirs = YARD.replace('[\n', '[\n    { "name": "New", "position": [1, 0, 5] },\n')
    .replace('[0, 1.0, 0]', '[9, 1.0, 0]')
    .replace('"#f80" },', '"#00f" },');
  write(theirs);
  await expect.poll(() => positionOf(page, 'New')).toEqual([1, 0, 5]);
  expect(await run(page, 'crates.map(({ material }) => material.color.getHexString())')).toEqual(['0000ff', 'ff8800']);
  await expectText(page, 'theirs 9, 1, 0; mine 7, 1, 0');
  await expect(run(page, 'overlay.save()')).rejects.toThrow('1 edit clashes with a change on disk');
  expect(read()).toBe(theirs);

  await click(page, 'button', 'Mine');
  await page.keyboard.press('F9');
  await expect.poll(read).toBe(theirs.replace('[-2.50, 0, 0]', '[-2.50, 0, 4]').replace('[9, 1.0', '[7, 1.0'));
});

test("a second tab's export is merged, and one that the server never answers leaves the edits waiting", async () => {
  const { page, read } = await openYard({ expectedErrors: /ERR_CONNECTION_RESET/ });
  await setNumber(page, 'Low', 'Position Z', 4);
  const other = await page.context().newPage();
  await other.goto(page.url());
  await other.waitForFunction(() => 'overlay' in window);
  await click(other, 'button', 'Discard');
  await setNumber(other, 'Low', 'Hp', 9);
  await run(other, 'overlay.save()');
  await other.close();
  expect(await run(page, `Object.keys(localStorage).filter((key) => key.includes('journal'))`)).toHaveLength(1);

  await page.route('**/save', (route) => route.abort('connectionreset'), { times: 1 });
  await expect(run(page, 'overlay.save()')).rejects.toThrow('the development server does not answer');
  await page.keyboard.press('F9');
  await expect.poll(read).toBe(YARD.replace('0, 0], "hp": 3', '0, 4], "hp": 9'));
});

test('a broken or read-only file is left alone, and the edits wait', async () => {
  const { page, file, read, write } = await openYard({ expectedErrors: /status of 422/ });
  await setNumber(page, 'Low', 'Position Z', 4);
  write(YARD.replace('"coins"', 'coins'));
  await page.keyboard.press('F9');
  await expectText(page, 'Nothing was exported');
  await expectText(page, 'yard.json:6: this is not JSON');
  expect(read()).toContain(' coins:');

  write(YARD);
  chmodSync(file, 0o444);
  await expect(run(page, 'overlay.save()')).rejects.toThrow('yard.json cannot be written: it is read-only');
  chmodSync(file, 0o644);
  await run(page, 'overlay.close()');
  await page.keyboard.press('F9');
  await expect.poll(read).toBe(YARD.replace('0, 0]', '0, 4]'));
});

test('entities are duplicated, deleted and reverted, and one with no object has a marker', async () => {
  const { page, read } = await openYard();
  await find(page, 'img', 'coins 0');
  await select(page, 'High');
  await page.keyboard.press('ControlOrMeta+d');
  await typeInto(page, 'spinbutton', 'Position Z', '2');
  expect(await run(page, 'overlay.selection.map(({ name, position }) => [name, position.z])')).toEqual([['High', 2]]);
  await select(page, 'Low');
  await page.keyboard.press('Delete');
  await setNumber(page, 'High', 'Hp', 8);
  expect(await positionOf(page, 'Low')).toBeUndefined();

  await showChanges(page);
  await expectText(page, '3 → 8');
  await click(page, 'button', 'Revert High: Hp');
  await click(page, 'button', 'Export all');
  const high = '    { "name": "High", "position": [0, 1.0, 0], "hp": 3, "color": "#f80" }';
  await expect
    .poll(read)
    .toBe(YARD.replace(/ {4}\{ "name": "Low".*\n/, '').replace(high, `${high},\n${high.replace('0]', '2]')}`));
});

test('unsaved edits are offered after a reload, never applied unasked, and can be discarded', async () => {
  const { page, write } = await openYard();
  await setNumber(page, 'High', 'Position Z', 4);
  write(YARD.replace('[\n', '[\n    { "name": "New", "position": [1, 0, 5] },\n'));
  await expect.poll(() => positionOf(page, 'New')).toBeDefined();
  await page.goto(page.url().replace('maps.html', 'gui.html').split('?')[0]!);
  write(YARD);
  await page.goBack();
  await page.waitForFunction(() => 'map' in window);
  await expectText(page, 'The file has changed since');
  expect(await positionOf(page, 'High')).toEqual([0, 1, 0]);
  // As after a hot reload that keeps the scene, the object is where the edit put it.
  await run(page, 'crates[1].position.z = 4');
  await click(page, 'button', 'Restore');
  await expectText(page, '0, 1, 0 → 0, 1, 4');
  expect([await positionOf(page, 'Low'), await positionOf(page, 'High')]).toEqual([
    [-2.5, 0, 0],
    [0, 1, 4],
  ]);

  await reload(page);
  await click(page, 'button', 'Restore');
  expect(await positionOf(page, 'High')).toEqual([0, 1, 4]);
  await reload(page);
  await click(page, 'button', 'Discard');
  expect(await run(page, `Object.keys(localStorage).filter((key) => key.includes('journal'))`)).toEqual([]);
  expect(await positionOf(page, 'High')).toEqual([0, 1, 0]);

  await run(page, `Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError'); }; 0`);
  await setNumber(page, 'High', 'Position Z', 5);
  await expectText(page, "The browser's storage is full");
});

test('what no map holds goes to the overrides file', async () => {
  const { page, overrides, read } = await openYard();
  await setNumber(page, 'Well', 'Position Y', 3);
  await typeInto(page, 'spinbutton', /^jump ?height$/i, '4.5');
  await select(page, 'Twin');
  await expectText(page, 'Kept in scrim.overrides.json');
  await typeInto(page, 'spinbutton', 'Position Y', '1');
  await page.keyboard.press('F9');
  await expectText(page, 'Saved 3 edits');
  expect(JSON.parse(read(overrides))).toMatchObject({
    format: 'three-scrim-overrides',
    version: 2,
    objects: { Well: { position: [4, 3, -4] }, Twin: { position: [5, 1, 0] } },
    values: { Player: { jumpHeight: 4.5 } },
  });

  await run(page, 'sessionStorage.closed = true');
  await reload(page);
  await frames(page);
  expect([await positionOf(page, 'Well'), await run(page, 'player.jumpHeight')]).toEqual([[4, 3, -4], 4.5]);
  await run(page, 'overlay.open()');
  await select(page, 'Well');
  await page.keyboard.press('Delete');
  await showChanges(page);
  await click(page, 'button', 'Revert Well: Deleted');
  expect(await positionOf(page, 'Well')).toEqual([4, 3, -4]);
  expect(await findAll(page, 'button', 'Export all')).toEqual([]);
});

test('a typed value keeps its digits, and a map that is reopened unbound right after the edit gives no error', async () => {
  const { page, file, read } = await openYard();
  await setNumber(page, 'Low', 'Position Z', 1.2345);
  await run(page, `map.close(), overlay.openMap(${JSON.stringify(file)}).then(() => {})`);
  await frames(page, 3);
  await page.keyboard.press('F9');
  await expect.poll(read).toBe(YARD.replace('0, 0]', '0, 1.2345]'));
});

test("a level that restarts from its import after a delete edits the right entity, and the level's own values are edited", async () => {
  const { page, file, read, write } = await openYard({ query: '&imported' });
  await select(page, 'Low');
  await page.keyboard.press('Delete');
  await page.keyboard.press('F9');
  await expect.poll(read).not.toContain('Low');
  write(read().replace('{', '{\n  "gravity": -9.80,'));
  await run(
    page,
    `overlay.openMap(${JSON.stringify(file)}).then((map) => {
      scene.remove(...crates);
      level.crates.forEach(({ name, position }, index) => {
        const mesh = box(name, position);
        scene.add(mesh);
        map.bind(mesh, '/crates/' + index);
      });
    })`,
  );
  expect(await positionOf(page, 'Low')).toBeUndefined();
  await setNumber(page, 'High', 'Position X', 3);
  await click(page, 'treeitem', 'Map settings');
  await page.keyboard.press('ArrowRight');
  await click(page, 'treeitem', 'Level');
  await typeInto(page, 'spinbutton', 'Gravity', '-20');
  await page.keyboard.press('F9');
  const expected = YARD.replace(/ {4}.*Low.*\n/, '')
    .replace('[0, 1.0', '[3, 1.0')
    .replace('{', '{\n  "gravity": -20,');
  await expect.poll(read).toBe(expected);
});
