import type { Ui } from '../../../src/widgets/ui.js';
import type { Shell } from '../../shell/types.js';

type Line = readonly [label: string, keys: readonly string[]];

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
];

/** Lists what the pointer does, and every command's keys as they are bound now. */
export class KeyHelp {
  private isOpen = false;

  constructor(private readonly shell: Shell) {}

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
    const perColumn = Math.ceil(lines.length / 3);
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
    this.isOpen = ui.modal('Keys', true, () => ui.row(columns, { class: 'key-columns' }), { width: 900 });
  }
}
