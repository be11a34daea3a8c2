import type { Modifiers } from '../../src/ui/pointer.js';
import type { Gui } from '../../src/gui/gui.js';
import type { Stage } from '../page/stage.js';
import { EARLY_LISTENERS, type EarlyListeners, type ROUTED_EVENTS } from './early-listeners.js';
import type { GameInput } from './game-input.js';
import type { TextEntry } from './text-entry.js';

/** Who has the keyboard: the editor, one of its text fields, or the game. */
export type KeyState = 'editing' | 'typing' | 'playing';

/** What the key router needs of a command. */
export interface KeyCommand {
  readonly label: string;
  readonly repeats?: boolean;
  isEnabled?(): boolean;
  run(): void;
}

/** What the routers need of the shell. */
export interface InputHost {
  readonly gui: Gui;
  readonly stage: Stage;
  readonly keys: { match(event: KeyboardEvent, state: KeyState): readonly KeyCommand[] };
  readonly gameInput: GameInput;
  readonly textEntry: TextEntry;
  /** Open, and not in Play: all input over the game's canvas is the overlay's. */
  readonly isEditing: boolean;
  gameCanvas(): HTMLCanvasElement;
  guard(where: string, run: () => void): void;
  /** Brings the page up to date with the frames that an event caused. */
  afterInput(): void;
}

/** Listens in the capture phase on `window`, which is where it is decided whose an event is. */
export function capture<Name extends (typeof ROUTED_EVENTS)[number]>(
  host: InputHost,
  signal: AbortSignal,
  names: readonly Name[],
  listener: (event: WindowEventMap[Name]) => void,
): void {
  const guarded = (event: Event): void => {
    if (!host.gameInput.isReleasing) host.guard('handling input', () => listener(event as WindowEventMap[Name]));
  };
  const places = Reflect.get(window, Symbol.for(EARLY_LISTENERS)) as EarlyListeners | undefined;
  for (const name of names) {
    const place = places?.[name]?.add(guarded);
    if (place) signal.addEventListener('abort', () => place.delete(guarded));
    else window.addEventListener(name, guarded, { capture: true, passive: name.startsWith('touch'), signal });
  }
}

export function modifiersOf(event: MouseEvent | KeyboardEvent): Modifiers {
  return { shift: event.shiftKey, mod: event.ctrlKey || event.metaKey, alt: event.altKey };
}

const NOT_TYPED = new Set(['button', 'checkbox', 'color', 'file', 'image', 'radio', 'range', 'reset', 'submit']);

/** Whether the user types text into it. */
export function isEditable(target: EventTarget | null | undefined): target is HTMLElement {
  if (target instanceof HTMLInputElement) return !NOT_TYPED.has(target.type);
  return (
    target instanceof HTMLTextAreaElement ||
    target instanceof HTMLSelectElement ||
    (target instanceof HTMLElement && target.isContentEditable)
  );
}
