import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Axis, type Flow, type LayoutNode } from '../../../src/layout/node.js';
import { solve } from '../../../src/layout/solver.js';
import type { Ui } from '../../../src/gui/ui.js';
import { createHarness } from './harness.js';

describe('the solver, on any tree', () => {
  const pixels = (max: number) => fc.nat(max);
  const axis = fc
    .record({
      size: fc.oneof(
        fc.constant(['fit', 0] as const),
        fc.tuple(fc.constant('fixed' as const), pixels(120)),
        fc.tuple(fc.constant('grow' as const), fc.integer({ min: 1, max: 4 })),
        fc.tuple(
          fc.constant('percent' as const),
          pixels(100).map((n) => n / 100),
        ),
      ),
      min: fc.oneof(fc.constant(0), pixels(80)),
      max: fc.oneof(fc.constant(Infinity), pixels(200)),
      paddingStart: pixels(8),
      paddingEnd: pixels(8),
      marginStart: pixels(6),
      marginEnd: pixels(6),
      offset: pixels(30),
      align: fc.constantFrom(0, 0.5, 1),
    })
    .map(({ size: [sizing, value], ...rest }) => Object.assign(new Axis(), { sizing, value }, rest));
  const tree = (depth: number): fc.Arbitrary<LayoutNode> =>
    fc
      .record({
        horizontal: axis,
        vertical: axis,
        flow: fc.constantFrom<Flow>('row', 'column', 'grid', 'free'),
        gap: pixels(10),
        text: pixels(150),
        columns: fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 3 }),
        laidOut: depth === 0 ? fc.constant([]) : fc.array(tree(depth - 1), { maxLength: 4 }),
      })
      .map(({ text, ...node }) => ({
        ...node,
        ownWidth: () => text,
        ownHeight: (width) => Math.ceil(text / Math.max(20, width)) * 10,
      }));
  const nodesOf = (node: LayoutNode): LayoutNode[] => [node, ...node.laidOut.flatMap(nodesOf)];
  const check = (holds: (node: LayoutNode, name: 'horizontal' | 'vertical', isAlong: boolean) => void) => {
    fc.assert(
      fc.property(tree(3), pixels(900), pixels(900), (root, width, height) => {
        solve(root, width, height);
        for (const node of nodesOf(root)) {
          holds(node, 'horizontal', node.flow === 'row');
          holds(node, 'vertical', node.flow === 'column');
        }
      }),
    );
    // A check passes over the nodes that it does not apply to, so make sure that many were left.
    expect(expect.getState().assertionCalls).toBeGreaterThan(100);
  };

  test('gives finite sizes within min and max, and fixed sizes exactly', () => {
    check((node, name) => {
      for (const {
        [name]: { size, position, min, max, sizing, value },
      } of node.laidOut) {
        expect(Number.isFinite(size + position) && size >= min - 1e-6 && size <= Math.max(min, max) + 1e-6).toBe(true);
        if (sizing === 'fixed') expect(size).toBe(Math.max(min, Math.min(max, value)));
      }
    });
  });

  test('keeps neighbours in a line exactly a gap and their margins apart', () => {
    check((node, name, isAlong) => {
      node.laidOut.slice(1).forEach(({ [name]: own }, index) => {
        const before = node.laidOut[index]![name];
        if (isAlong)
          expect(own.position - own.marginStart - (before.position + before.size + before.marginEnd)).toBeCloseTo(
            node.gap,
            6,
          );
      });
    });
  });

  test('leaves no room over while a child can still grow, and shares it by weight', () => {
    check((node, name, isAlong) => {
      const axes = node.laidOut.map((child) => child[name]);
      const open = axes.filter(({ sizing, size, max }) => sizing === 'grow' && size < max - 1e-6);
      if (!isAlong || open.length === 0) return;
      const last = axes.at(-1)!;
      expect(last.position + last.size + last.marginEnd).toBeGreaterThanOrEqual(
        node[name].size - node[name].paddingEnd - 1e-6,
      );
      const free = open.filter(({ size, minContent }) => size > minContent + 1e-6);
      for (const { size, value } of free) expect(size / value).toBeCloseTo(free[0]!.size / free[0]!.value, 6);
    });
  });

  test('gives the same result when it runs again', () => {
    fc.assert(
      fc.property(tree(3), pixels(900), (root, width) => {
        const results = [width, 77, width].map((room) => {
          solve(root, room, 500);
          return nodesOf(root).flatMap(({ horizontal: h, vertical: v }) => [h.size, h.position, v.size, v.position]);
        });
        expect(results[2]).toEqual(results[0]);
      }),
    );
  });
});

describe('a panel, in its first frame', () => {
  const widths = (draw: (ui: Ui) => void) =>
    createHarness(draw)
      .all('button')
      .slice(3)
      .map(({ rect }) => rect.width);

  test('sizes by pixels, percent and weight', () => {
    const draw = (ui: Ui) =>
      ui.row(
        () =>
          (['25%', 40, 'grow', '2fr', 'grow'] as const).forEach((width, id) =>
            ui.button('', { id, width, maxWidth: id === 4 ? 20 : 999 }),
          ),
        { width: 200, gap: 0 },
      );
    expect(widths(draw)).toEqual([50, 40, 30, 60, 20]);
  });

  test('fills a grid by the weights of its columns', () => {
    expect(
      widths((ui) =>
        ui.grid([1, 3], () => ['a', 'b', 'c'].forEach((name) => ui.button(name)), { width: 210, gap: 10 }),
      ),
    ).toEqual([50, 150, 50]);
  });

  test('wraps text, and moves what follows down by the lines', () => {
    const { find } = createHarness((ui) => {
      ui.label('aaaa bbbb cccc dddd', { wrap: true, width: 60, padding: 0 });
      ui.button('After');
    });
    const { y, height } = find('text').rect;
    expect([height, find('button', 'After').rect.y - y]).toEqual([32, 35]);
  });

  test('lines up the controls of all kinds of field', () => {
    const { find } = createHarness((ui) => {
      ui.slider('A', 0);
      ui.number('A much longer label than fits', 0);
      ui.color('C', 0);
      ui.checkbox('D', true);
    });
    expect(
      new Set(
        [
          find('slider'),
          find('spinbutton', 'A much longer label than fits'),
          find('button', 'C'),
          find('checkbox'),
        ].map(({ rect }) => rect.x),
      ).size,
    ).toBe(1);
  });
});

describe('states pass down to children', () => {
  const setUp = (options: object) => {
    let clicks = 0;
    const harness = createHarness((ui) => {
      ui.column(() => ui.row(() => ui.button('Inside') && clicks++), options);
      ui.button('After');
    });
    return { ...harness, afterY: harness.find('button', 'After').rect.y, clicks: () => clicks };
  };
  const plain = setUp({});

  test('hidden keeps its room, and inactive takes none', () => {
    expect([setUp({ hidden: true }).afterY, setUp({ inactive: true }).afterY]).toEqual([
      plain.afterY,
      plain.find('button', 'Inside').rect.y,
    ]);
  });

  test.each([{ hidden: true }, { disabled: true }])('%o takes neither a click nor the focus', (options) => {
    const { press, release, key, gui, all, clicks } = setUp(options);
    press(plain.find('button', 'Inside').point);
    release();
    const stops = Array.from({ length: 8 }, () => (key('Tab'), gui.inspect().find(({ focused }) => focused)?.label));
    expect([clicks(), stops.includes('Inside'), stops.includes('After')]).toEqual([0, false, true]);
    expect(all('button', 'Inside').map(({ disabled }) => disabled)).toEqual('hidden' in options ? [] : [true]);
  });
});

test('bounds can be read from the parent, the window and the screen, with and without margins', () => {
  let read: object[] = [];
  const { frame } = createHarness((ui) =>
    ui.free(() => {
      ui.button('Go', { x: 30, y: 10, width: 50, margin: [1, 2, 3, 4] });
      read = [ui.last.bounds('parent'), ui.last.bounds('parent', true), ui.last.bounds('window'), ui.last.bounds()];
    }),
  );
  frame();
  expect(read).toEqual([
    { x: 34, y: 11, width: 50, height: 20 },
    { x: 30, y: 10, width: 56, height: 24 },
    { x: 44, y: 47, width: 50, height: 20 },
    { x: 64, y: 67, width: 50, height: 20 },
  ]);
});

test('only a window whose content changed in size is laid out again', () => {
  const state = { value: 0, more: false };
  const { gui, cx, frame, move, find } = createHarness((ui) => {
    ui.slider('Value', state.value);
    ui.checkbox('Moving', state.value > 0);
    ui.progress('Done', state.value);
    ui.label(`Score ${state.value}`);
    if (state.more) ui.button('More');
  });
  gui.panel('Other', (ui) => ui.button('Still'));
  frame();
  const layoutsAfter = (change: () => void) => {
    const before = cx.layers.layouts;
    change();
    frame(3);
    return cx.layers.layouts - before;
  };
  expect(layoutsAfter(() => (state.value = 0.125))).toBe(0);
  expect(layoutsAfter(() => move(find('button', 'Still').point))).toBe(0);
  expect(layoutsAfter(() => (state.more = true))).toBe(1);
  expect(layoutsAfter(() => (state.more = false))).toBe(1);
});
