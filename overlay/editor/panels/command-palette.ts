import { clamp } from '../../../src/paint/rect.js';
import type { Ui } from '../../../src/gui/ui.js';
import type { Command, Shell } from '../../shell/types.js';

const ROW_HEIGHT = 22;
const ROWS = 12;

/** Something that the palette can run. `detail` stands where a command's key would. */
export interface Match extends Command {
  readonly detail?: string;
}

/** Finds a command, a panel or a constant by a few letters of its name, and runs or shows it. */
export class CommandPalette {
  private isOpen = false;
  private query = '';
  private index = 0;
  private more: readonly Match[] = [];

  /** `findMore` gives what else matches a query. It is asked once for each. */
  constructor(
    private readonly shell: Shell,
    private readonly findMore?: (query: string) => readonly Match[],
  ) {}

  toggle(): void {
    this.isOpen = !this.isOpen;
    this.query = '';
    this.more = [];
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
          placeholder: this.findMore ? 'Type a command or a constant' : 'Type a command',
          hideLabel: true,
          focus: true,
        } as const;
        const query = ui.textField('Command', this.query, options);
        const { submitted, cancelled } = ui.last;
        if (query !== this.query) [this.index, this.more] = [0, this.findMore?.(query) ?? []];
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
            detail: command.detail ?? this.shell.keysOf(command.id)[0],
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
  private find(query: string): Match[] {
    const words = query.trim().toLowerCase().split(/\s+/);
    const panels = this.shell.panels.map((panel): Command => ({
      id: '',
      label: `Show ${panel.title}`,
      icon: 'panels-top-left',
      run: () => (panel.isOpen = true),
    }));
    const leads = ({ label }: Command): number => Number(label.toLowerCase().startsWith(words[0]!));
    return [...this.shell.commands, ...panels, ...this.more]
      .filter((command) => command.id !== 'commands' && command.isEnabled?.() !== false)
      .filter(({ label }) => words.every((word) => label.toLowerCase().includes(word)))
      .sort((a, b) => leads(b) - leads(a));
  }
}
