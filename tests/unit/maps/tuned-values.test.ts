import { expect, test, vi } from 'vitest';
import type { Ui } from '../../../src/gui/ui.js';
import { openOverrides } from './level.js';

async function restore(values: object, draw: (ui: Ui) => void, title = 'Player') {
  const overrides = await openOverrides({ values: { Player: values } });
  overrides.restorePanel(title, draw);
  await overrides.ready;
}

test('kept values reach the game before their panel shows, from shut sections and other tabs too', async () => {
  const player = { jump: 2, speed: 7, air: { drag: 1 }, name: 'Fox', hp: 3, die: vi.fn() };
  await restore({ jump: 4, speed: 9, drag: 0.5, die: 1 }, (ui) => {
    player.name = ui.textField('Name', player.name);
    player.hp = ui.slider('Health', player.hp);
    if (ui.button('Die') || ui.last.changed) player.die();
    ui.header('Moves', () => ui.field(player, 'jump'), { open: false });
    ui.tabs({ Ground: () => ui.field(player, 'speed'), Air: () => ui.field(player, 'air') });
  });
  expect(player).toMatchObject({ jump: 4, speed: 9, air: { drag: 0.5 }, name: 'Fox', hp: 3 });
  expect(player.die).not.toHaveBeenCalled();
});

test('a key of two objects is left alone, and a panel that throws keeps what came before', async () => {
  const [cat, dog] = [{ speed: 1, jump: 1 }, { speed: 2 }];
  await restore({ speed: 9, jump: 4 }, (ui) => {
    for (const animal of [cat, dog]) ui.field(animal, 'speed');
    ui.field(cat, 'jump');
    throw new Error('The level is not loaded yet');
  });
  expect([cat, dog]).toEqual([{ speed: 1, jump: 4 }, { speed: 2 }]);
});

test('a panel with no kept values is not run', async () => {
  const draw = vi.fn();
  await restore({ jump: 4 }, draw, 'World');
  expect(draw).not.toHaveBeenCalled();
});

test("finding a panel's kept values does not set the game's mode to a tab", async () => {
  const [game, player] = [{ mode: 'menu' as string | undefined }, { jump: 2 }];
  await restore({ jump: 4 }, (ui) => {
    game.mode = ui.tabs({ Play() {}, Tune: () => ui.field(player, 'jump') });
  });
  expect([game.mode, player.jump]).toEqual(['menu', 4]);
});
