import type { Modifiers } from '../../src/ui/pointer.js';
import type { Gui } from '../../src/gui/gui.js';
import type { Commands } from '../shell/commands.js';
import type { Stage } from '../shell/stage.js';
import { FIRST_PLACE, type Places, type ROUTED } from './first-place.js';
import type { HandOver } from './hand-over.js';
import type { TextEntry } from './text-entry.js';

/** What the routers need of the shell. */
export interface InputHost {
  readonly gui: Gui;
  readonly stage: Stage;
  readonly keys: Commands;
  readonly handOver: HandOver;
  readonly textEntry: TextEntry;
  /** Open, and not in Play: all input over the game's canvas is the overlay's. */
  readonly isEditing: boolean;
  gameCanvas(): HTMLCanvasElement;
  guard(where: string, run: () => void): void;
  /** Brings the page up to date with the frames that an event caused. */
  afterInput(): void;
}

/** Listens in the capture phase on `window`, which is where it is decided whose an event is. */
export function capture<Name extends (typeof ROUTED)[number]>(
  host: InputHost,
  signal: AbortSignal,
  names: readonly Name[],
  listener: (event: WindowEventMap[Name]) => void,
): void {
  const guarded = (event: Event): void => {
    if (!host.handOver.isReleasing) host.guard('handling input', () => listener(event as WindowEventMap[Name]));
  };
  const places = Reflect.get(window, Symbol.for(FIRST_PLACE)) as Places | undefined;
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
