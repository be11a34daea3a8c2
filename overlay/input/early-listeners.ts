// Listeners on one target run in the order that they were added, and none comes before capturing on `window`. So the
// plugin adds a listener for each event before any script of the game runs, and the overlay hooks into those later.

/** The key of the registered symbol under which `window` holds the early listeners. */
const EARLY_LISTENERS = 'three-scrim.first-place';

/** The overlay's listeners, by the name of their event. */
type EarlyListeners = Record<string, Set<(event: Event) => void> | undefined>;

/** Every event whose owner the overlay decides. */
const ROUTED_EVENTS = [
  'keydown',
  'keypress',
  'keyup',
  'pointerdown',
  'pointermove',
  'pointerup',
  'pointercancel',
  'pointerout',
  'mousedown',
  'mousemove',
  'mouseup',
  'click',
  'dblclick',
  'auxclick',
  'contextmenu',
  'touchstart',
  'touchmove',
  'touchend',
  'touchcancel',
  'wheel',
  'blur',
  'focus',
  'focusin',
  'focusout',
  'pointerlockchange',
  'pointerlockerror',
] as const;

/** The name of an event whose owner the overlay decides. */
export type RoutedEvent = (typeof ROUTED_EVENTS)[number];

/** The script that adds the early listeners. With no overlay attached, they do nothing. */
export function earlyListenersScript(): string {
  return `{
  const early = (window[Symbol.for('${EARLY_LISTENERS}')] = {});
  for (const name of ${JSON.stringify(ROUTED_EVENTS)}) {
    const listeners = (early[name] = new Set());
    const options = { capture: true, passive: name.startsWith('touch') };
    addEventListener(name, (event) => listeners.forEach((listener) => listener(event)), options);
  }
}
`;
}

/** Listens in the capture phase on `window`, and ahead of all the game's listeners if the page has the early ones. */
export function listenEarly(name: RoutedEvent, listener: (event: Event) => void, signal: AbortSignal): void {
  const early = Reflect.get(window, Symbol.for(EARLY_LISTENERS)) as EarlyListeners | undefined;
  const listeners = early?.[name]?.add(listener);
  if (listeners) signal.addEventListener('abort', () => listeners.delete(listener));
  else window.addEventListener(name, listener, { capture: true, passive: name.startsWith('touch'), signal });
}
