import type { Ui } from '../../../src/gui/ui.js';
import type { Needs } from '../parts.js';

/** Gives what draws the undo steps. A click on one goes back or forward to just after it. */
export function historyPanel(parts: Needs<'edits' | 'undo'>): (ui: Ui) => void {
  const { history } = parts.edits;
  return (ui) => {
    const { steps, position } = history;
    let chosen = position;
    const row = (index: number): void => {
      const isClicked = ui.item(steps[index - 1]?.label ?? 'Start', {
        icon: index === 0 ? 'flag' : 'pencil',
        selected: index === position,
        class: index > position ? 'dimmed' : '',
      });
      if (isClicked) chosen = index;
    };
    ui.list('Steps', steps.length + 1, row, { rowHeight: 22, height: 'grow', reveal: position });
    if (chosen !== position) parts.undo.travel(chosen - position);
  };
}
