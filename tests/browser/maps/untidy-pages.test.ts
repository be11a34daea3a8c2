import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { click } from '../support/drive.js';
import { expectText, positionOf, reload, run, select, setNumber, useYard, YARD } from './support.js';

const openYard = useYard();

const REFUSAL = 'only this machine may edit maps; set `allowRemote: true` to let others';
const refuse = (page: Page) =>
  page.route('**/__scrim/*', (route) => route.fulfill({ status: 403, json: { error: REFUSAL } }));

test('a page that the endpoint refuses runs the game, and says why nothing can be saved', async () => {
  const { page, read } = await openYard({ prepare: refuse, expectedErrors: /status of 40[34]/ });
  expect(await run(page, 'map.entities.length')).toBe(3);
  await select(page, 'Low');
  await expectText(page, `Edits cannot be saved from this page: ${REFUSAL}`);
  await setNumber(page, 'Low', 'Position X', 4);
  await expect(run(page, 'overlay.save()')).rejects.toThrow(REFUSAL);
  expect([await positionOf(page, 'Low'), read()]).toEqual([[4, 0, 0], YARD]);

  // Not even the map's own URL may be read.
  await page.route('**/yard.json', (route) => route.fulfill({ status: 404 }));
  const code = `overlay.openMap('other/yard.json').then((map) => (map.bind(crates[0], '/crates/0'), map.entities))`;
  expect(await run(page, code)).toEqual([]);
});

test('waiting edits outlast a game that clears localStorage, and saved ones are not offered again', async () => {
  const { page, read } = await openYard({ prepare: (fresh) => fresh.addInitScript('localStorage.clear()') });
  await setNumber(page, 'Low', 'Position X', 4);
  await run(page, 'localStorage.clear()');
  await reload(page);
  await click(page, 'button', 'Restore');
  expect(await positionOf(page, 'Low')).toEqual([4, 0, 0]);

  await run(page, 'overlay.save()');
  expect(read()).toContain('[4');
  await reload(page);
  await run(page, `overlay.panels.find(({ title }) => title === 'Changes').isOpen = true`);
  await expectText(page, 'No edits are waiting.');
});

test('the inspector says where each field will be kept', async () => {
  const { page } = await openYard();
  await select(page, 'Low');
  await expectText(page, 'Kept in yard.json');
  await select(page, 'Well');
  await expectText(page, 'Kept in scrim.overrides.json');
});
