import type { Modifiers } from '../../src/ui/pointer.js';
import type { Gui } from '../../src/gui/gui.js';
import type { Stage } from '../page/stage.js';
import { listenEarly, type RoutedEvent } from './early-listeners.js';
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
  /** Updates the text input and the ARIA elements after an event has changed the GUI. */
  afterInput(): void;
  /** Does at once what is left of opening, so that an event finds the GUI as it will show. */
  finishOpening(): void;
  /** Declares the GUI again, so that a text field that a command opens is there for the next key, however soon. */
  afterCommand(): void;
}

/** Listens ahead of the game, to decide who gets each event. An error in `listener` is reported and goes no further. */
export function capture<Name extends RoutedEvent & keyof WindowEventMap>(
  host: InputHost,
  signal: AbortSignal,
  names: readonly Name[],
  listener: (event: WindowEventMap[Name]) => void,
): void {
  const guarded = (event: Event): void => {
    if (!host.gameInput.isReleasing) host.guard('handling input', () => listener(event as WindowEventMap[Name]));
  };
  for (const name of names) listenEarly(name, guarded, signal);
}

/** The modifier keys of an event, as the GUI takes them. */
export function modifiersOf(event: MouseEvent | KeyboardEvent): Modifiers {
  return { shift: event.shiftKey, mod: event.ctrlKey || event.metaKey, alt: event.altKey };
}

const NOT_TYPED = new Set(['button', 'checkbox', 'color', 'file', 'image', 'radio', 'range', 'reset', 'submit']);

/** Whether an element takes typed text. */
export function isEditable(target: EventTarget | null | undefined): target is HTMLElement {
  if (target instanceof HTMLInputElement) return !NOT_TYPED.has(target.type);
  return (
    target instanceof HTMLTextAreaElement ||
    target instanceof HTMLSelectElement ||
    (target instanceof HTMLElement && target.isContentEditable)
  );
}
