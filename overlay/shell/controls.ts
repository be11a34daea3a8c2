import type { Icon } from '../../src/paint/icons.js';
import type { Ui } from '../../src/gui/ui.js';
import type { Command, Shell } from './types.js';

interface Control {
  readonly command: Command;
  readonly button: { tooltip: string; checked: boolean | undefined; disabled: boolean };
  readonly item: { icon: Icon | undefined; keys: string | undefined; checked: boolean | undefined; disabled: boolean };
}

/** Draws commands as buttons and menu items, with their keys. Their options are kept, so drawing allocates nothing. */
export class Controls {
  private readonly cache = new Map<string, Control>();

  constructor(private readonly shell: Shell) {}

  /** A button with a `checked` state stays lit during a drag, when its command must wait. */
  button(ui: Ui, id: string, checked?: boolean): void {
    const control = this.find(id);
    if (!control) return;
    const { command, button } = control;
    const isEnabled = command.isEnabled?.() !== false;
    button.checked = checked;
    button.disabled = !isEnabled && checked === undefined;
    if (ui.iconButton(command.icon ?? 'command', command.label, button) && isEnabled) command.run();
  }

  item(ui: Ui, id: string, checked?: boolean): void {
    const control = this.find(id);
    if (!control) return;
    const { command, item } = control;
    item.checked = checked;
    item.disabled = command.isEnabled?.() === false;
    if (ui.menuItem(command.label, item)) command.run();
  }

  /** Menu items for some commands, where an empty id is a separator. */
  items(ui: Ui, ids: readonly string[]): void {
    for (const id of ids) {
      if (id) this.item(ui, id);
      else ui.separator();
    }
  }

  /** A command, if the overlay has it, and its tooltip. */
  find(id: string): Control | undefined {
    return this.cache.get(id) ?? this.create(id);
  }

  private create(id: string): Control | undefined {
    const command = this.shell.commands.find((each) => each.id === id);
    if (!command) return undefined;
    const [keys] = this.shell.keysOf(id);
    const state = { checked: undefined, disabled: false };
    const tooltip = keys ? `${command.label} (${keys})` : command.label;
    const control = { command, button: { tooltip, ...state }, item: { icon: command.icon, keys, ...state } };
    this.cache.set(id, control);
    return control;
  }
}
