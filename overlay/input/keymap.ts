import hotkeys from 'hotkeys-js';
import { OptionError } from '../page/option-error.js';
import { chordsOf, usKeyOf } from './chords.js';

// Importing it replaces `window.hotkeys`, which may be the game's. Outside a browser there is no such method.
(hotkeys.noConflict as typeof hotkeys.noConflict | undefined)?.(true);

const NAMES: Readonly<Record<string, string>> = {
  esc: 'Esc',
  escape: 'Esc',
  up: '↑',
  down: '↓',
  left: '←',
  right: '→',
  del: 'Delete',
  pageup: 'PageUp',
  pagedown: 'PageDown',
};

function isApple(): boolean {
  return /Mac|iPhone|iPad/.test(navigator.userAgent);
}

/** Spells a binding for people: `mod+shift+z` becomes `Ctrl+Shift+Z`. */
export function spellKey(key: string): string {
  const spell = (part: string): string =>
    part === 'mod' ? (isApple() ? 'Cmd' : 'Ctrl') : (NAMES[part] ?? part.charAt(0).toUpperCase() + part.slice(1));
  return key === 'shift+/' ? '?' : key.toLowerCase().split('+').map(spell).join('+');
}

/**
 * Key combinations, matched by hotkeys-js. It listens on an element that is in no page, and gets each key as a press
 * and a release of its own. So keys that a player holds do not block a binding, and a lost release leaves nothing stuck.
 */
export class Keymap<Action> {
  private readonly element = document.createElement('div');
  private readonly bound: { key: string; method: () => void }[] = [];
  private found: Action[] = [];

  bind(spelling: string, action: Action): void {
    const parts = String(spelling).toLowerCase().split('+');
    const written = parts.pop()!;
    // A symbol such as `?` is bound as the US keys that type it, which is how `chordsOf` reports it.
    const { key: last, shiftKey } = usKeyOf(written) ?? { key: written, shiftKey: false };
    if (shiftKey && !parts.includes('shift')) parts.push('shift');
    const isKnown = Object.hasOwn(hotkeys.keyMap, last) || /^[a-z\d]$/.test(last);
    if (!isKnown || !parts.every((part) => part === 'mod' || Object.hasOwn(hotkeys.modifier, part))) {
      throw new OptionError(
        `Scrim cannot bind the key "${spelling}". Write keys such as "f2", "g", "delete" or "mod+shift+z".`,
      );
    }
    for (const mod of parts.includes('mod') ? ['ctrl', 'command'] : ['']) {
      const key = [...parts.map((part) => (part === 'mod' ? mod : part)), last].join('+');
      const method = (): void => void this.found.push(action);
      hotkeys(key, { element: this.element }, method);
      this.bound.push({ key, method });
    }
  }

  /** The actions that a key press is bound to. With `ignoresModifiers`, as if none were held. */
  match(event: KeyboardEvent, ignoresModifiers: boolean): Action[] {
    this.found = [];
    for (const chord of chordsOf(event)) {
      const plain = { key: chord.key, code: chord.code, keyCode: chord.keyCode };
      this.element.dispatchEvent(new KeyboardEvent('keydown', ignoresModifiers ? plain : chord));
      this.element.dispatchEvent(new KeyboardEvent('keyup', plain));
      if (this.found.length > 0) break;
    }
    return this.found;
  }

  dispose(): void {
    for (const { key, method } of this.bound.splice(0)) hotkeys.unbind(key, 'all', method);
  }
}
