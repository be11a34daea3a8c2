import { expect, test } from 'vitest';
import { find, typeInto } from '../support/drive.js';
import { cratePosition, dragCrate, pickCrate, started, toggle, useGameBrowser, useGames } from './support.js';

const games = useGames({ plugin: { auto: true }, entries: ['unnamed.html'] });
const openGame = useGameBrowser();

test('edits of unnamed objects come back in their own level alone, and one that cannot shows on Export', async () => {
  const page = await openGame(games.url('unnamed'));
  await toggle(page, true);
  await pickCrate(page);
  const [x] = await dragCrate(page);
  await page.keyboard.press('ControlOrMeta+d');
  await typeInto(page, 'spinbutton', 'Position Y', '1.5');
  await page.evaluate('overlay.select(game.coins[1])');
  await typeInto(page, 'spinbutton', 'Scale X', '2');
  await page.keyboard.press('F9');
  await expect.poll(() => Object.keys(games.overrides() ?? {})).toHaveLength(3);

  const state = () =>
    page.evaluate('[game.crate.position.x, game.coins.map(({ scale }) => scale.x), game.level.children.length]');
  const edited = [expect.closeTo(x!, 2), [1, 2], 9];
  await page.reload();
  await started(page);
  await expect.poll(state).toEqual(edited);
  await page.evaluate('game.load(2)');
  // Opening looks at the scene at once.
  await toggle(page, true);
  expect(await state()).toEqual([0, [1, 1], 8]);
  await page.evaluate('game.load(1)');
  await expect.poll(state).toEqual(edited);

  await page.evaluate('sessionStorage.noCrate = true');
  await page.reload();
  await started(page);
  await toggle(page, true);
  await expect.poll(() => find(page, 'button', 'Export · 2 not applied'), { timeout: 20_000 }).toBeDefined();
  expect(await cratePosition(page)).toEqual([0, 0.5, 0]);
});
