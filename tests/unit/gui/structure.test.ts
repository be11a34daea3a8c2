import { describe, expect, test } from 'vitest';
import { createHarness } from './harness.js';

const labels = (items: { label: string }[]) => items.map(({ label }) => label);

test('a button is true once, and not if it is released elsewhere', () => {
  let clicks = 0;
  const { click, drag, find, release, frame } = createHarness((ui) => ui.button('Go') && clicks++);
  click('button', 'Go');
  frame(3);
  drag(find('button', 'Go').point, { x: 200, y: 0 });
  release();
  expect(clicks).toBe(1);
});

test('headers, trees and tabs run only what shows, and keep their state when things move around them', () => {
  let isShifted = false;
  const { click, key, all, frame } = createHarness((ui) => {
    const draw = () => {
      ui.header('Header', () => ui.label('in header'));
      ui.tree('Tree', () => ui.label('in tree'));
      ui.tabs({ One: () => ui.label('in one'), Two: () => ui.label('in two') });
    };
    if (isShifted) ui.column(draw);
    else draw();
  });
  expect(labels(all('text'))).toEqual(['in header', 'in one']);
  click('button', 'Header');
  click('treeitem', 'Tree');
  click('tab', 'One');
  key('ArrowRight');
  isShifted = true;
  frame();
  expect(labels(all('text'))).toEqual(['in tree', 'in two']);
});

describe('a list of a million rows', () => {
  const setUp = () => {
    const state = { drawn: 0, reveal: undefined as number | undefined, chosen: -1 };
    const harness = createHarness((ui) => {
      state.drawn = 0;
      ui.list('Rows', 1e6, (index) => (state.drawn++, ui.item(`Row ${index}`) && (state.chosen = index)), {
        height: 110,
        reveal: state.reveal,
      });
    });
    harness.frame();
    return { ...harness, state };
  };

  test('declares only those in view, and reveals one on request', () => {
    const { all, frame, state } = setUp();
    state.reveal = 765_432;
    frame();
    expect([all('option').at(-1)!.label, state.drawn < 9]).toEqual(['Row 765432', true]);
  });

  test('scrolls by its bar to the very end', () => {
    const { find, all, drag, release } = setUp();
    const { x, y, width } = find('listbox').rect;
    drag({ x: x + width - 3, y: y + 5 }, { x: 0, y: 300 });
    release();
    expect(all('option').at(-1)!.label).toBe('Row 999999');
  });

  test('is walked by the keyboard, beyond what was in view', () => {
    const { key, state } = setUp();
    for (const name of [...Array(5).fill('Tab'), ...Array(20).fill('ArrowDown'), 'Enter']) key(name);
    expect(state.chosen).toBe(20);
  });
});

test("a table's cells line up under its headings", () => {
  const { all } = createHarness((ui) =>
    ui.table('T', [{ label: 'Name', weight: 3 }, 'Count'], 2, (row) =>
      ['a', 'b'].forEach((text) => ui.label(text + row)),
    ),
  );
  const lefts = all('columnheader').map(({ rect }) => rect.x);
  expect(all('text').map(({ rect }) => rect.x)).toEqual([...lefts, ...lefts]);
});

describe('menus', () => {
  const setUp = () => {
    const chosen: string[] = [];
    const harness = createHarness((ui) => {
      const offer = (name: string) => ui.menuItem(name) && chosen.push(name);
      ui.menuBar(() => {
        ui.menu('File', () => (offer('Save'), ui.menu('Recent', () => ['A', 'B'].forEach(offer))));
        ui.menu('View', () => offer('Grid'));
      });
      if (ui.button('Target')) chosen.push('clicked');
      ui.contextMenu(() => offer('Copy'));
    });
    return { ...harness, chosen };
  };

  test('open, nest and close by the pointer', () => {
    const { click, move, find, all, chosen } = setUp();
    click('menuitem', 'View');
    move(find('menuitem', 'File').point);
    expect(labels(all('menu'))).toEqual(['File']);
    click('menuitem', 'Recent');
    click('menuitem', 'B');
    expect([chosen, all('menu')]).toEqual([['B'], []]);
  });

  test('do the same by the keyboard, and give the focus back', () => {
    const { key, gui, chosen } = setUp();
    for (const name of [
      ...Array(5).fill('Tab'),
      'ArrowDown',
      'ArrowUp',
      'ArrowRight',
      'ArrowLeft',
      'ArrowRight',
      'ArrowDown',
      'Enter',
    ])
      key(name);
    expect([chosen, gui.inspect().find(({ focused }) => focused)?.label]).toEqual([['A'], 'File']);
  });

  test('close on a press on the game, which then sees nothing of it', () => {
    const { click, press, all, gui } = setUp();
    click('menuitem', 'File');
    press({ x: 700, y: 500 });
    expect([all('menu'), gui.surface.pointer.pressed]).toEqual([[], false]);
  });

  test.each(['a secondary click', 'a long press', 'the menu key'])('open for a widget on %s', (how) => {
    const { click, press, release, frame, find, key, chosen } = setUp();
    if (how === 'a long press') {
      press(find('button', 'Target').point, { type: 'touch' });
      frame(40);
      release();
    } else if (how === 'the menu key') {
      key('Tab', { shift: true });
      key('ContextMenu');
    } else click('button', 'Target', 2);
    click('menuitem', 'Copy');
    expect(chosen).toEqual(['Copy']);
  });
});

test('a modal keeps the pointer and the focus to itself until Escape', () => {
  const state = { isOpen: true, behind: 0 };
  const { key, gui, drag, find, release, all } = createHarness((ui) => {
    if (ui.button('Behind')) state.behind++;
    state.isOpen = ui.modal('Sure?', state.isOpen, () => ui.button('Yes'));
  });
  const stops = Array.from({ length: 3 }, () => (key('Tab'), gui.inspect().find(({ focused }) => focused)?.label));
  expect(stops).toEqual(['Close Sure?', 'Yes', 'Close Sure?']);
  key('Escape');
  expect(all('dialog', 'Sure?')).toEqual([]);
  state.isOpen = true;
  gui.frame(0);
  drag(find('button', 'Behind').point, { x: 0, y: 0 });
  release();
  expect(state).toEqual({ isOpen: false, behind: 0 });
});

test('a tooltip shows after a rest, as does the whole of a label that is cut short', () => {
  const long = 'A label that is far too long for its window to show in one line';
  const { move, find, frame, all } = createHarness((ui) => (ui.button('Go', { tooltip: 'Goes' }), ui.label(long)));
  move(find('button', 'Go').point);
  expect(all('tooltip')).toEqual([]);
  frame(40);
  expect(labels(all('tooltip'))).toEqual(['Goes']);
  move({ x: 250, y: find('text').point.y });
  frame(40);
  expect(labels(all('tooltip'))).toEqual([long]);
});

test('a toast that is said in every frame shows once, and goes in time', () => {
  let isSaying = true;
  const { frame, all } = createHarness((ui) => isSaying && ui.toast('Saved', { seconds: 2 }));
  frame(5);
  expect(all('status')).toHaveLength(1);
  isSaying = false;
  frame(22, 0.1);
  expect(all('status')).toEqual([]);
});

test('a modal that is wider than the screen keeps its close button on it', () => {
  const { find, frame } = createHarness((ui) => ui.modal('Wide', true, () => ui.label('Text'), { width: 2000 }));
  frame();
  const { x, width } = find('dialog', 'Wide').rect;
  expect([x, width]).toEqual([16, 768]);
  expect(find('button', 'Close Wide').point.x).toBeLessThan(800);
});

test('a list reveals the right row when the style makes its rows higher than it asks for', () => {
  let reveal = 0;
  const { find, frame, setStyles } = createHarness((ui) =>
    ui.list('Rows', 100, (index) => ui.item(`Row ${index}`), { rowHeight: 22, height: 200, reveal }),
  );
  setStyles(':root { --row-height: 36px }');
  frame(2);
  reveal = 40;
  frame(3);
  const [row, list] = [find('option', 'Row 40').rect, find('listbox', 'Rows').rect];
  expect([row.height, row.y + row.height]).toEqual([36, list.y + list.height]);
});
