import type { Ui } from '../../../src/gui/ui.js';
import type { Workspace } from '../workspace.js';

/** Gives what draws the undo steps. A click on one goes back or forward to just after it. */
export function historyPanel(work: Workspace): (ui: Ui) => void {
  const { history } = work.edits;
  return (ui) => {
    const { transactions, position } = history;
    let chosen = position;
    const row = (index: number): void => {
      const isClicked = ui.item(transactions[index - 1]?.label ?? 'Start', {
        icon: index === 0 ? 'flag' : 'pencil',
        selected: index === position,
        class: index > position ? 'dimmed' : '',
      });
      if (isClicked) chosen = index;
    };
    ui.list('Steps', transactions.length + 1, row, { rowHeight: 22, height: 'grow', reveal: position });
    if (chosen !== position) work.travel(chosen - position);
  };
}
