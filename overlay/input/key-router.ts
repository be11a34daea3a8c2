import { capture, isEditable, modifiersOf, type InputHost, type KeyState } from './routing.js';

/** Keys that would scroll the page or move its focus. */
const PAGE_KEYS = new Set([
  ' ',
  'Tab',
  'ArrowUp',
  'ArrowDown',
  'ArrowLeft',
  'ArrowRight',
  'PageUp',
  'PageDown',
  'Home',
  'End',
]);
/** The `keyCode` of a key that an input method has taken. */
const IME_KEY = 229;

/** Gives each key to the game or to the overlay. A key's repeats and its release go where its press went. */
export function routeKeys(host: InputHost, signal: AbortSignal): void {
  const { gui, gameInput, textEntry } = host;
  const ownKeys = new Set<string>();

  function runCommand(event: KeyboardEvent, state: KeyState): boolean {
    const found = host.keys.match(event, state);
    if (found.length === 0) return false;
    if (state === 'typing') gui.events.finishTyping('commit');
    const command = found.find((each) => (!event.repeat || each.repeats) && each.isEnabled?.() !== false);
    if (!command) return true;
    host.guard(`"${command.label}"`, () => command.run());
    host.afterCommand();
    return true;
  }

  /** Returns whether the key was used, so that its default action is prevented. */
  function whileTyping(event: KeyboardEvent): boolean {
    if (event.isComposing || event.keyCode === IME_KEY) return false;
    const { key } = event;
    const modifiers = modifiersOf(event);
    const leavesLine = !gui.cx.typing.isMultiline && (key === 'ArrowUp' || key === 'ArrowDown' || key === 'Enter');
    if (key === 'Escape' || key === 'Tab' || leavesLine || (key === 'Enter' && modifiers.mod))
      return gui.events.key({ key, ...modifiers });
    return runCommand(event, 'typing') || textEntry.typeWithoutFocus(event);
  }

  function whileEditing(event: KeyboardEvent): boolean {
    if (gui.events.key({ key: event.key, ...modifiersOf(event) })) return true;
    // A command's key counts as held too, since W and E also fly. A key with Cmd does not: macOS sends no release for it.
    if (!event.metaKey) gui.surface.heldKeys.add(event.code);
    return runCommand(event, 'editing') || PAGE_KEYS.has(event.key);
  }

  capture(host, signal, ['keydown'], (event) => {
    const { code, repeat } = event;
    const target = event.composedPath()[0];
    if (isEditable(target) && !textEntry.owns(target)) return void ownKeys.delete(code);
    if (!repeat) {
      gameInput.releasedKeys.delete(code);
      host.finishOpening();
    }
    Object.assign(gui.cx.pointer, modifiersOf(event));

    const isTyping = gui.cx.typing.box !== undefined;
    if (repeat && !ownKeys.has(code) && (host.isEditing || isTyping)) {
      // The key has been held since before the overlay opened.
      event.preventDefault();
      return event.stopImmediatePropagation();
    }
    // The owner is decided first, so that a key that closes the overlay does not then go to the game.
    const isOwn = isTyping || host.isEditing;
    const isUsed = isTyping
      ? whileTyping(event)
      : isOwn
        ? whileEditing(event)
        : !(repeat && gameInput.heldKeys.has(code)) && runCommand(event, 'playing');
    if (!isOwn && !isUsed) {
      ownKeys.delete(code);
      gameInput.releasedKeys.delete(code);
      gameInput.heldKeys.set(code, event);
      return;
    }
    ownKeys.add(code);
    if (isUsed) event.preventDefault();
    event.stopImmediatePropagation();
    host.afterInput();
  });

  capture(host, signal, ['keypress'], (event) => ownKeys.has(event.code) && event.stopImmediatePropagation());

  capture(host, signal, ['keyup'], (event) => {
    const { code } = event;
    Object.assign(gui.cx.pointer, modifiersOf(event));
    gameInput.heldKeys.delete(code);
    gui.surface.heldKeys.delete(code);
    const wasSpent = gameInput.releasedKeys.delete(code);
    if (ownKeys.delete(code) || wasSpent) event.stopImmediatePropagation();
  });

  capture(host, signal, ['blur'], (event) => {
    if (event.target !== window) return;
    gameInput.forget();
    gui.surface.heldKeys.clear();
  });
}
