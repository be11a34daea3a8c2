import fc from 'fast-check';
import { expect, test } from 'vitest';
import { QUAD_WORDS } from '../../../src/paint/quads.js';
import { createHarness } from './harness.js';

test('a panel that throws shows the error in its own window, while others go on, and recovers', () => {
  let isBroken = true;
  const { gui, frame, find, all, errors } = createHarness((ui) => {
    ui.label('Before');
    ui.row(() => ui.list('L', 1, () => ui.scope('deep', () => isBroken && (undefined as any).speed)));
  });
  gui.panel('Other', (ui) => ui.label('Fine'));
  frame();
  const { rect, label } = find('alert');
  expect([label, rect.x > 20 && rect.x + rect.width < 320]).toEqual([
    expect.stringMatching(/^TypeError: .*speed/),
    true,
  ]);
  expect(all('text').map((item) => item.label)).toEqual(['Before', 'Fine']);
  expect(errors[0]).toBeInstanceOf(TypeError);
  isBroken = false;
  frame();
  expect(all('alert')).toEqual([]);
});

test('an error while custom painting shows in its window too', () => {
  const { frame, find } = createHarness((ui) =>
    ui.canvas('C', () => {
      throw new Error('no brush');
    }),
  );
  frame();
  expect(find('alert').label).toBe('Error: no brush');
});

test('duplicate ids are pointed out by their path, and both widgets still work', () => {
  const values = [false, false];
  let isScoped = false;
  const { frame, all, press, release } = createHarness((ui) =>
    ui.header('Weapons', () =>
      values.forEach((value, index) =>
        ui.scope(isScoped ? index : 'Bow', () => (values[index] = ui.checkbox('Loaded', value))),
      ),
    ),
  );
  frame(2);
  expect(all('alert').map(({ label }) => label)).toEqual([
    expect.stringContaining('Duplicate id: Panel › Weapons › Bow › Loaded.'),
  ]);
  press(all('checkbox')[1]!.point);
  release();
  expect(values).toEqual([false, true]);
  isScoped = true;
  frame(2);
  expect(all('alert')).toEqual([]);
});

test('odd numbers as values, limits and sizes neither break the frame nor get written into the game', () => {
  const odd = fc.constantFrom(NaN, Infinity, -Infinity, 0, -1, 5, 1e308, -1e308, 1e-320);
  const limit = fc.option(odd, { nil: undefined });
  const options = fc.record({ min: limit, max: limit, step: limit, speed: limit, log: fc.boolean() });
  let edited = 0;
  fc.assert(
    fc.property(odd, options, fc.constantFrom('slider', 'number', 'angle'), odd, (given, rules, widget, size) => {
      const returned: number[] = [];
      const { cx, errors, find, drag, release, key, frame } = createHarness((ui) => {
        returned.push(ui[widget]('V', given, rules));
        ui.button('B', { width: size, height: size, padding: size, margin: size });
        ui.plot('P', [given, size, 1], rules);
        ui.histogram('H', [given, size], rules);
        ui.progress('G', given);
        ui.grid(size, () => ui.list('L', given, () => ui.label('row'), { rowHeight: size }));
      });
      frame();
      expect(returned).toEqual([given, given]);
      drag(find(widget === 'number' ? 'spinbutton' : 'slider').point, { x: 30, y: 0 });
      release();
      key('ArrowRight');
      expect([errors, returned.filter((value) => !Number.isFinite(value) && !Object.is(value, given))]).toEqual([
        [],
        [],
      ]);
      if (returned.some((value) => !Object.is(value, given))) edited++;
      const { floats } = cx.layers.batches.quads;
      expect(floats.some((value, at) => at % QUAD_WORDS < 4 && !Number.isFinite(value))).toBe(false);
    }),
    { numRuns: 60 },
  );
  expect(edited).toBeGreaterThan(30);
});

test('a label of a megabyte is cut to what shows', () => {
  const huge = 'word '.repeat(200_000);
  const { cx, errors, find } = createHarness((ui) => {
    ui.slider(huge, 0);
    ui.button(huge);
    ui.textField('T', huge);
    ui.label(huge, { wrap: true });
  });
  expect([errors, find('dialog').rect.width, cx.layers.batches.quadCount < 6000]).toEqual([[], 300, true]);
});

test('vanished widgets are forgotten: at once if they hold nothing, and after a minute if they do', () => {
  let [round, isShown] = [0, true];
  const { gui, frame, click, all } = createHarness((ui) => {
    ui.button(`Score ${round++}`);
    if (isShown) ui.tree('Tree', () => ui.label('inside'));
  });
  const kept = gui.sweep();
  frame(500);
  expect(gui.sweep()).toBe(kept);

  click('treeitem');
  const isOpenAfter = (seconds: number) => {
    isShown = false;
    frame(400, seconds / 400);
    isShown = true;
    frame();
    return all('text').length === 1;
  };
  expect([isOpenAfter(30), isOpenAfter(200)]).toEqual([true, false]);
});

test('a widget outside any panel gets a clear error', () => {
  expect(() => createHarness().gui.ui.button('Late')).toThrow(
    'widgets can only be declared while a panel is being drawn',
  );
});
