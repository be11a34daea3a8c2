import { expect } from 'vitest';
import type { Ui } from '../../../src/gui/ui.js';
import { createHarness } from '../gui/harness.js';

/** Shows one of the editor's panels in the GUI with no page. */
export function showPanel(draw: (ui: Ui) => void) {
  const harness = createHarness(draw, { rect: { x: 0, y: 0, width: 700, height: 590 } });
  const refresh = () => {
    harness.frame(2);
    expect(harness.errors).toEqual([]);
  };
  return {
    harness,
    /** The texts that it shows now. */
    labels: () => (refresh(), harness.all('text').map(({ label }) => label)),
    click: (label: string) => (refresh(), harness.click('button', label)),
  };
}
