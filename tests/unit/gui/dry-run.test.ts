import { expect, test, vi } from 'vitest';
import { findFieldObjects } from '../../../src/gui/dry-run.js';
import type { Ui } from '../../../src/gui/ui.js';
import { createHarness } from './harness.js';

const keysFound = (draw: (ui: Ui) => void, keys: string[]) => [...findFieldObjects(draw, keys).keys()];

test.each<[string, (ui: Ui, inside: () => void) => unknown]>([
  ['tabs', (ui, inside) => ui.tabs({ Play() {}, Tune: inside })],
  ['a header', (ui, inside) => ui.header('Moves', inside)],
  ['a tree', (ui, inside) => ui.tree('Moves', inside)],
])('what %s returns is not assigned to the game, with the kept field before it or inside', (_, widget) => {
  const player = { jump: 2 };
  let mode: unknown = 'menu';
  const before = keysFound((ui) => (ui.field(player, 'jump'), (mode = widget(ui, () => {}))), ['jump']);
  const inside = keysFound((ui) => (mode = widget(ui, () => ui.field(player, 'jump'))), ['jump']);
  expect([mode, before, inside]).toEqual(['menu', ['jump'], ['jump']]);
});

test('with a kept field after them, those widgets return what their first real frame does', () => {
  const draw = (ui: Ui, results: unknown[]) => {
    results.push(
      ui.tabs({ Play() {}, Tune() {} }),
      ui.header('A', () => {}),
      ui.header('B', () => {}, { open: false }),
    );
    results.push(
      ui.tree('C', () => {}),
      ui.modal('D', false, () => {}),
      ui.last.part,
      ui.label('E'),
      ui.keyPressed('f'),
    );
    ui.field({ jump: 2 }, 'jump');
  };
  const [dry, real] = [[], []];
  expect(keysFound((ui) => draw(ui, dry), ['jump'])).toEqual(['jump']);
  createHarness((ui) => draw(ui, real));
  expect(dry).toEqual(real);
});

test('what the run assigns to an object with fields is taken back', () => {
  const game: any = { mode: 'Tune', speed: 1, isTuning: false };
  const draw = (ui: Ui) => {
    game.mode = ui.tabs({ Play: () => ui.field(game, 'speed'), Tune: () => (game.isTuning = game.wasTuned = true) });
    ui.field({ jump: 2 }, 'jump');
  };
  expect(keysFound(draw, ['speed', 'jump'])).toEqual(['speed', 'jump']);
  expect(game).toEqual({ mode: 'Tune', speed: 1, isTuning: false });
});

test('what is out of sight runs only while a kept field is missing, and an error there hides no other', () => {
  const unseen = vi.fn();
  const draw = (ui: Ui) => {
    ui.canvas('Map', unseen);
    ui.modal('Sure?', false, unseen);
    ui.field({ die: unseen }, 'die');
    ui.menuBar(() => ui.menu('World', () => ui.field({ gravity: 9 }, 'gravity')));
    ui.list('Guns', 1e9, (index) => index === 1 && ui.field({ damage: 1 }, 'damage'));
    ui.tabs({ Boss: () => (undefined as any).hp, Fox: () => ui.field({ jump: 2 }, 'jump'), Edit: unseen });
  };
  expect(keysFound(draw, ['gravity', 'damage', 'jump'])).toEqual(['die', 'gravity', 'damage', 'jump']);
  expect(unseen).not.toHaveBeenCalled();
});
