import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createHarness } from './harness.js';

function setUp() {
  const harness = createHarness();
  const stored: string[] = [];
  const panels = ['A', 'B', 'C', 'D'].map((title, index) =>
    harness.gui.panel(title, (ui) => ui.tree(`In ${title}`, () => ui.label('open')), {
      rect: { x: 100 + index * 150, y: 100 + index * 100, width: 200, height: 90 },
    }),
  );
  harness.gui.desktop.onRearranged = (text) => stored.push(text);
  harness.frame();
  const rect = (title: string) => harness.find('dialog', title).rect;
  const titles = () => harness.all('dialog').map(({ label }) => label);
  const dragTo = (from: { x: number; y: number }, x: number, y: number) => {
    harness.drag(from, { x: x - from.x, y: y - from.y });
    harness.release();
  };
  const carry = (title: string, x: number, y: number) => dragTo(harness.find('dialog', title).point, x, y);
  return { ...harness, panels, stored, rect, titles, dragTo, carry };
}

test('a window moves by its title and comes to the front, and Escape puts it back', () => {
  const { find, drag, release, key, rect, titles } = setUp();
  drag(find('dialog', 'A').point, { x: 40, y: -30 });
  release();
  expect([rect('A'), titles()]).toEqual([{ x: 140, y: 70, width: 200, height: 90 }, ['B', 'C', 'D', 'A']]);
  drag(find('dialog', 'A').point, { x: 100, y: 0 });
  key('Escape');
  expect(rect('A').x).toBe(140);
});

test('a window resizes by any border, down to a least size', () => {
  const { dragTo, rect } = setUp();
  dragTo({ x: 301, y: 191 }, 321, 196);
  expect(rect('A')).toEqual({ x: 100, y: 100, width: 220, height: 95 });
  dragTo({ x: 99, y: 150 }, 700, 150);
  expect(rect('A')).toEqual({ x: 200, y: 100, width: 120, height: 95 });
});

test('a window collapses, closes and comes back', () => {
  const { click, rect, all, panels, titles, frame } = setUp();
  click('button', 'Collapse A');
  expect([rect('A').height, all('treeitem', 'In A')]).toEqual([29, []]);
  click('button', 'Close A');
  expect([panels[0]!.isOpen, titles()]).toEqual([false, ['B', 'C', 'D']]);
  panels[0]!.isOpen = true;
  frame();
  expect(rect('A').height).toBe(90);
});

test('windows dock to the edges, share an edge, and are resized there', () => {
  const { carry, dragTo, rect } = setUp();
  carry('A', 2, 300);
  carry('B', 2, 550);
  carry('C', 400, 598);
  expect(['A', 'B', 'C'].map(rect)).toEqual([
    { x: 6, y: 6, width: 200, height: 291 },
    { x: 6, y: 303, width: 200, height: 291 },
    { x: 212, y: 504, width: 582, height: 90 },
  ]);
  dragTo({ x: 207, y: 150 }, 257, 150);
  dragTo({ x: 100, y: 298 }, 100, 198);
  expect(rect('B')).toEqual({ x: 6, y: 203, width: 250, height: 391 });
  carry('B', 400, 200);
  expect(rect('A').height).toBe(588);
});

test('a window dropped on a title becomes a tab, keeps its state, and can be torn off', () => {
  const { carry, find, click, all, dragTo, titles } = setUp();
  click('treeitem', 'In A');
  const { x, y } = find('dialog', 'B').point;
  carry('A', x, y);
  expect([all('tab').map(({ label, value }) => [label, value]), all('text').length]).toEqual([
    [
      ['B', false],
      ['A', true],
    ],
    1,
  ]);
  click('tab', 'B');
  expect(titles()).toEqual(['C', 'D', 'B']);
  dragTo(find('tab', 'A').point, 100, 450);
  expect([titles(), all('tab'), all('text').length]).toEqual([['C', 'D', 'B', 'A'], [], 1]);
});

test('the keyboard moves, resizes and docks a window', () => {
  const { key, rect } = setUp();
  key('Tab');
  key('ArrowRight');
  key('ArrowDown', { shift: true });
  expect(rect('A')).toEqual({ x: 116, y: 100, width: 200, height: 106 });
  for (const name of ['ContextMenu', 'ArrowDown', 'ArrowDown', 'Enter']) key(name);
  expect(rect('A')).toMatchObject({ x: 6, y: 6, height: 588 });
});

test('windows stay within reach when the canvas shrinks, and go back when it grows', () => {
  const { cx, frame, all, carry } = setUp();
  carry('A', 798, 300);
  const before = all('dialog');
  Object.assign(cx, { width: 180, height: 150 });
  frame();
  expect(
    all('dialog').filter(({ rect: { x, y, width, height } }) => x < 0 || y < 0 || x + width > 180 || y + height > 150),
  ).toEqual([]);
  Object.assign(cx, { width: 800, height: 600 });
  frame();
  expect(all('dialog')).toEqual(before);
});

test('windows with no place of their own line up without overlapping', () => {
  const { gui, frame, all } = createHarness();
  for (const title of ['A', 'B', 'C']) gui.panel(title, (ui) => ui.space(200));
  frame();
  expect(all('dialog').map(({ rect: { x, y } }) => [x, y])).toEqual([
    [514, 6],
    [514, 257],
    [228, 6],
  ]);
});

test('only pinned windows show, and run, during play', () => {
  const { gui, click, frame, titles } = setUp();
  gui.isOpen = false;
  expect(gui.hasContent).toBe(false);
  gui.isOpen = true;
  click('button', 'Pin B');
  gui.isOpen = false;
  frame();
  expect([gui.hasContent, titles()]).toEqual([true, ['B']]);
});

test('what is stored gives the same windows again', () => {
  const first = setUp();
  first.carry('A', 2, 300);
  first.carry('B', 500, 60);
  first.click('button', 'Collapse C');
  first.click('button', 'Close D');
  const second = setUp();
  second.gui.desktop.restore(first.stored.at(-1));
  second.frame();
  expect(second.all('dialog')).toEqual(first.all('dialog'));
});

test('an arrangement of version 1 opens whole, with panels that are not there kept for later', () => {
  const text = readFileSync(new URL('../../fixtures/stored/windows-1.json', import.meta.url), 'utf8');
  const { gui, frame, rect, titles } = setUp();
  gui.desktop.restore(text);
  frame();
  expect([titles(), rect('A').width, rect('C')]).toEqual([
    ['A', 'C'],
    180,
    { x: 400, y: 120, width: 240, height: 200 },
  ]);
  expect(JSON.parse(gui.desktop.arrangement.serialize())).toEqual(JSON.parse(text));
});

test.each([
  ['{', /JSON/],
  ['null', /no list of windows/],
  ['{"version":2,"windows":[]}', /version is 2/],
])('%s is refused as an arrangement', (text, reason) => {
  const { gui, frame, titles } = setUp();
  expect(() => gui.desktop.restore(text)).toThrow(reason);
  frame();
  expect(titles()).toHaveLength(4);
});
