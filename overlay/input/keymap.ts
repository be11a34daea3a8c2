import hotkeys from 'hotkeys-js';

// Importing it replaces `window.hotkeys`, which may be the game's. Outside a browser there is no such method.
(hotkeys.noConflict as typeof hotkeys.noConflict | undefined)?.(true);

const BACKQUOTE = 192;
const SLASH = 191;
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

/** `mod+shift+z` as people write it. */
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
    const last = parts.pop()!;
    const isKnown = Object.hasOwn(hotkeys.keyMap, last) || /^[a-z\d]$/.test(last);
    if (!isKnown || !parts.every((part) => part === 'mod' || Object.hasOwn(hotkeys.modifier, part))) {
      throw new Error(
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

  /** With `isBare`, as if no modifier were held. */
  match(event: KeyboardEvent, isBare: boolean): Action[] {
    const { ctrlKey, altKey, metaKey } = event;
    const { key, code, keyCode, shiftKey } = acrossLayouts(event);
    this.found = [];
    this.element.dispatchEvent(
      new KeyboardEvent('keydown', { key, code, keyCode, ...(isBare ? {} : { shiftKey, ctrlKey, altKey, metaKey }) }),
    );
    this.element.dispatchEvent(new KeyboardEvent('keyup', { key, code, keyCode }));
    return this.found;
  }

  dispose(): void {
    for (const { key, method } of this.bound.splice(0)) hotkeys.unbind(key, 'all', method);
  }
}

/** The key as bindings name it, whatever the keyboard's layout. */
function acrossLayouts({
  key,
  code,
  keyCode,
  shiftKey,
}: KeyboardEvent): Pick<KeyboardEvent, 'key' | 'code' | 'keyCode' | 'shiftKey'> {
  // A question mark goes by its character, since most layouts do not have it over the slash.
  if (key === '?') return { key, code: 'Slash', keyCode: SLASH, shiftKey: true };
  // The backtick goes by its place, since on many layouts it is a dead key or another character.
  if (code === 'Backquote') return { key: '`', code, keyCode: BACKQUOTE, shiftKey };
  if (key === '`' || keyCode === BACKQUOTE) return { key: 'Unidentified', code, keyCode: 0, shiftKey };
  return { key, code, keyCode, shiftKey };
}
