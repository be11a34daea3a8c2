import { Keymap, spellKey } from '../input/keymap.js';
import type { KeyState } from '../input/routing.js';
import type { Command, ShellOptions } from './types.js';

/** The commands, and the keys that run them. */
export class Commands {
  all: readonly Command[] = [];
  private readonly spelled = new Map<string, readonly string[]>();
  private readonly keymap = new Keymap<Command>();

  constructor(private readonly bindings: NonNullable<ShellOptions['keys']> = {}) {}

  add(command: Command): void {
    const { id } = command;
    if (this.spelled.has(id)) throw new Error(`Scrim already has a command "${id}".`);
    const keys = [Object.hasOwn(this.bindings, id) ? this.bindings[id]! : (command.keys ?? [])].flat();
    // A key that the user gave to one command is taken from any other that has it by default.
    const taken = Object.entries(this.bindings).flatMap(([other, given]) => (other === id ? [] : given));
    const free = Object.hasOwn(this.bindings, id) ? keys : keys.filter((key) => !taken.includes(key));
    for (const key of free) this.keymap.bind(key, command);
    this.spelled.set(id, free.map(spellKey));
    this.all = [...this.all, command];
  }

  keysOf(id: string): readonly string[] {
    return this.spelled.get(id) ?? [];
  }

  /** Warns of keys that were given to no command. It does not throw, since `editor: false` leaves commands out. */
  checkBindings(): void {
    const unknown = Object.keys(this.bindings).filter((id) => !this.spelled.has(id));
    if (unknown.length === 0) return;
    console.warn(
      `Scrim: "keys" names no command in ${unknown.join(', ')}. The commands are ${[...this.spelled.keys()].join(', ')}.`,
    );
  }

  /** The commands that a key stands for now, whether or not they are enabled. */
  match(event: KeyboardEvent, state: KeyState): Command[] {
    const isFunctionKey = /^F\d+$/.test(event.key);
    const worksInPlay = (command: Command): boolean =>
      command.id === 'toggle' || (isFunctionKey && command.whilePlaying?.() === true);
    const found = this.keymap.match(event, false);
    // Ctrl with Alt is AltGr on Windows, which types a character.
    const isShortcut = isFunctionKey || (event.ctrlKey && !event.altKey) || event.metaKey;
    if (state === 'typing') return isShortcut ? found.filter(({ whileTyping }) => whileTyping) : [];
    // The toggle must work while the player holds Shift to sprint or Ctrl to crouch.
    const isHolding = event.shiftKey || (event.ctrlKey && state === 'playing');
    if (found.length === 0 && isHolding) return this.keymap.match(event, true).filter(worksInPlay);
    return state === 'playing' ? found.filter(worksInPlay) : found;
  }

  dispose(): void {
    this.keymap.dispose();
  }
}
