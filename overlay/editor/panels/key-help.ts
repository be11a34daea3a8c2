import { clamp } from '../../../src/paint/rect.js';
import type { Ui } from '../../../src/gui/ui.js';
import type { Shell } from '../../shell/types.js';

type Line = readonly [label: string, keys: readonly string[]];

const COLUMN_PX = 320;
const POINTER: readonly Line[] = [
  ['Select; again for what is behind', ['Click']],
  ['Add to the selection', ['Shift+Click']],
  ['Go inside a model', ['Double click']],
  ['Select in a box', ['Drag']],
  ['Switch snapping in a drag', ['Ctrl']],
  ['Cancel a drag', ['Esc']],
  ['Look around', ['Right drag']],
  ['Fly while looking', ['WASD', 'QE']],
  ['Orbit', ['Alt+Drag']],
  ['Pan', ['Middle drag']],
  ['Zoom', ['Wheel']],
  ['Pan and zoom', ['Two fingers']],
  ['Turn the view', ['Three fingers']],
];

/** Lists what the pointer does, and every command's keys as they are bound now. */
export class KeyHelp {
  private isOpen = false;
  private columns = 3;

  constructor(private readonly shell: Shell) {
    shell.surface(({ width }) => (this.columns = clamp(Math.floor(width / COLUMN_PX), 1, 3)));
  }

  open(): void {
    this.isOpen = true;
  }

  draw(ui: Ui): void {
    if (this.isOpen) this.drawOpen(ui);
  }

  private drawOpen(ui: Ui): void {
    const { shell } = this;
    const bound = shell.commands.map(({ id, label }): Line => [label, shell.keysOf(id)]);
    const lines = [...POINTER, ...bound.filter(([, keys]) => keys.length > 0)];
    const perColumn = Math.ceil(lines.length / this.columns);
    const line = ([label, keys]: Line): void =>
      ui.row(
        () => {
          ui.label(label, { width: 'grow' });
          for (const key of keys) ui.label(key, { class: 'key' });
        },
        { class: 'key-line' },
      );
    const columns = (): void => {
      for (let start = 0; start < lines.length; start += perColumn) {
        ui.column(() => lines.slice(start, start + perColumn).forEach(line));
      }
    };
    this.isOpen = ui.modal('Keys', true, () => ui.row(columns, { class: 'key-columns' }), {
      width: this.columns * COLUMN_PX,
    });
  }
}
