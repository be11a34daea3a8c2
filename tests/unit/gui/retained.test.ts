import fc from 'fast-check';
import { expect, test } from 'vitest';
import { QUAD_WORDS } from '../../../src/paint/quads.js';
import type { Ui } from '../../../src/gui/ui.js';
import { createHarness } from './harness.js';

const WIDGETS: ((ui: Ui, row: any) => number)[] = [
  (ui, row) => ui.slider(row.label, row.value, row),
  (ui, row) => ui.number(row.label, row.value, { ...row, unit: row.max > 1 ? 'm' : '' }),
  (ui, row) => Number(ui.checkbox(row.label, row.value > 0.5, row)),
  (ui, row) => (
    ui.progress(row.label, row.value, { ...row, text: row.max > 1 ? `Of ${row.max}` : undefined }),
    row.value
  ),
  (ui, row) => ui.angle(row.label, row.value, row),
  (ui, row) => ui.color(row.label, Math.round(row.value * 1000), { ...row, alpha: row.max > 1 }) / 1000,
  (ui, row) => ui.combo(row.label, row.value, [0, { label: `Half of ${row.max}`, value: 0.5 }, 1], row),
  (ui, row) => ui.vector(row.label, [row.value, 1], { ...row, mixed: [row.mixed] })[0]!,
];
const CONTROL_ROLES = ['slider', 'spinbutton', 'checkbox', 'textbox', 'combobox', 'option'];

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
    'mixed',
    'widget',
    'theme',
    'rest',
  ),
  pick: fc.nat(),
});

test('whatever has happened, skipping what is unchanged shows what declaring and painting everything shows', () => {
  const idleRows = [0, 0];
  fc.assert(
    fc.property(fc.array(step, { minLength: 25, maxLength: 40 }), (steps) => {
      const [skipping, thorough] = [false, true].map((isThorough) => {
        const rows = WIDGETS.map((_, id) => ({
          id,
          widget: id,
          mixed: false,
          label: `Row ${id}`,
          value: 0.5,
          max: 1,
          hideLabel: false,
          disabled: false,
        }));
        const harness = createHarness((ui) => {
          for (const row of rows) row.value = WIDGETS[row.widget]!(ui, row);
        });
        const { gui, cx, frame } = harness;
        if (isThorough) {
          const beginFrame = cx.beginFrame.bind(cx);
          cx.beginFrame = (seconds) => {
            beginFrame(seconds);
            for (const box of boxes()) box.markUsed(cx.frame);
            cx.resources.paintVersion++;
          };
        }
        const boxes = () => cx.layers.roots.flatMap(({ shown }) => shown);

        return steps.map(({ kind, pick }) => {
          const row = rows[pick % rows.length]!;
          const controls = gui
            .inspect()
            .filter(({ role, label }) => CONTROL_ROLES.includes(role) || label.startsWith('Row'));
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
          else if (kind === 'mixed') row.mixed = !row.mixed;
          else if (kind === 'widget') row.widget = (pick >> 4) % WIDGETS.length;
          else if (kind === 'reverse') rows.reverse();
          else if (kind === 'theme')
            harness.setStyles(`slider:focus, name:hover { background: #${100 + (pick % 900)} }`);
          frame(3);
          expect(harness.errors).toEqual([]);
          idleRows[Number(isThorough)]! += boxes().filter(({ tag, isIdle }) => tag === 'field' && isIdle).length;
          return JSON.stringify([
            gui.inspect(),
            boxes().map(({ meshes }) => meshes.map(({ words, count }) => words.slice(0, count * QUAD_WORDS).join())),
          ]);
        });
      });
      expect(skipping).toEqual(thorough);
    }),
    { numRuns: 15 },
  );
  expect([idleRows[0]! > 1000, idleRows[1]]).toEqual([true, 0]);
});
