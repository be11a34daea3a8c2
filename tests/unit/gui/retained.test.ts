import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createHarness } from './harness.js';

const step = fc.record({
  kind: fc.constantFrom(
    'move',
    'move',
    'click',
    'tab',
    'enter',
    'escape',
    'value',
    'label',
    'hide',
    'disable',
    'reverse',
    'range',
    'theme',
    'rest',
  ),
  pick: fc.nat(),
});

test('whatever has happened, skipping what is unchanged shows what declaring and painting everything shows', () => {
  fc.assert(
    fc.property(fc.array(step, { minLength: 25, maxLength: 40 }), (steps) => {
      const [skipping, thorough] = [false, true].map((isThorough) => {
        const rows = [0, 1, 2, 3].map((id) => ({
          id,
          label: `Row ${id}`,
          value: 0.5,
          max: 1,
          hideLabel: false,
          disabled: false,
        }));
        const harness = createHarness((ui) => {
          for (const row of rows)
            row.value = row.id < 3 ? ui.slider(row.label, row.value, row) : ui.number(row.label, row.value, row);
        });
        const { gui, cx, frame } = harness;
        const boxes = () => cx.layers.roots.flatMap(({ shown }) => shown);

        return steps.map(({ kind, pick }) => {
          const row = rows[pick % rows.length]!;
          const controls = [...harness.all('slider'), ...harness.all('spinbutton')];
          const { point } = controls[pick % (controls.length + 1)] ?? { point: { x: 700, y: 500 } };
          if (kind === 'move') harness.move(point);
          else if (kind === 'click') {
            harness.press(point);
            harness.release();
          } else if (kind === 'tab') harness.key('Tab', { shift: true });
          else if (kind === 'enter' || kind === 'escape') harness.key(kind === 'enter' ? 'Enter' : 'Escape');
          else if (kind === 'value') row.value = (pick % 1000) / 1000;
          else if (kind === 'label') row.label += '!';
          else if (kind === 'hide') row.hideLabel = !row.hideLabel;
          else if (kind === 'disable') row.disabled = !row.disabled;
          else if (kind === 'range') row.max++;
          else if (kind === 'reverse') rows.reverse();
          else if (kind === 'theme')
            harness.setStyles(`slider:focus, name:hover { background: #${100 + (pick % 900)} }`);
          frame();
          if (isThorough) {
            for (const box of boxes()) box.setStates(0, false);
            cx.look.epoch++;
          }
          frame();
          return JSON.stringify([
            gui.inspect(),
            boxes().map(({ pieces }) => pieces.map(({ words, count }) => words.slice(0, count * 28).join())),
          ]);
        });
      });
      expect(skipping).toEqual(thorough);
    }),
    { numRuns: 15 },
  );
});
