import { clamp } from '../../../src/paint/rect.js';
import type { Ui } from '../../../src/gui/ui.js';
import type { Command, Shell } from '../../shell/types.js';

const ROW_HEIGHT = 22;
const ROWS = 12;

/** Finds a command or a panel by a few letters of its name, and runs or shows it. */
export class CommandPalette {
  private isOpen = false;
  private query = '';
  private index = 0;

  constructor(private readonly shell: Shell) {}

  toggle(): void {
    this.isOpen = !this.isOpen;
    this.query = '';
    this.index = 0;
  }

  draw(ui: Ui): void {
    if (this.isOpen) this.drawOpen(ui);
  }

  private drawOpen(ui: Ui): void {
    let chosen: Command | undefined;
    let isDismissed = false;
    const staysOpen = ui.modal(
      'Commands',
      true,
      () => {
        const options = {
          icon: 'search',
          placeholder: 'Type a command',
          hideLabel: true,
          focus: true,
        } as const;
        const query = ui.textField('Command', this.query, options);
        const { submitted, cancelled } = ui.last;
        if (query !== this.query) this.index = 0;
        this.query = query;
        const found = this.find(query);
        const step = Number(ui.keyPressed('ArrowDown')) - Number(ui.keyPressed('ArrowUp'));
        this.index = clamp(this.index + step, 0, found.length - 1);
        isDismissed = cancelled;
        if (submitted) chosen = found[this.index];
        const row = (index: number): void => {
          const command = found[index]!;
          const item = {
            icon: command.icon ?? 'command',
            selected: index === this.index,
            detail: this.shell.keysOf(command.id)[0],
          };
          if (ui.item(command.label, item)) chosen = command;
        };
        if (found.length === 0)
          ui.label('No command that can run now matches.', { class: 'muted', height: ROW_HEIGHT * ROWS });
        else
          ui.list('Matches', found.length, row, {
            rowHeight: ROW_HEIGHT,
            height: ROW_HEIGHT * ROWS,
            reveal: this.index,
          });
      },
      { width: 440 },
    );
    this.isOpen = staysOpen && !chosen && !isDismissed;
    chosen?.run();
  }

  /** Those with every word in their name, where names that start with the first word lead. */
  private find(query: string): Command[] {
    const words = query.trim().toLowerCase().split(/\s+/);
    const panels = this.shell.panels.map((panel): Command => ({
      id: '',
      label: `Show ${panel.title}`,
      icon: 'panels-top-left',
      run: () => (panel.isOpen = true),
    }));
    const leads = ({ label }: Command): number => Number(label.toLowerCase().startsWith(words[0]!));
    return [...this.shell.commands, ...panels]
      .filter((command) => command.id !== 'commands' && command.isEnabled?.() !== false)
      .filter(({ label }) => words.every((word) => label.toLowerCase().includes(word)))
      .sort((a, b) => leads(b) - leads(a));
  }
}
