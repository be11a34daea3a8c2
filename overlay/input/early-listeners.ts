// Listeners on one target run in the order that they were added, and none comes before capturing on `window`. So the
// Vite plugin adds Scrim's before any script of the game runs, and the overlay fills them in whenever it arrives.

/** The key of the registered symbol under which `window` holds the places. */
export const EARLY_LISTENERS = 'three-scrim.first-place';

/** The overlay's listeners, by the name of their event. */
export type EarlyListeners = Record<string, Set<(event: Event) => void> | undefined>;

/** Every event whose owner the overlay decides. */
export const ROUTED_EVENTS = [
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
] as const;

/** The script that holds the places. With no overlay attached, its listeners do nothing. */
export function earlyListenersScript(): string {
  return `{
  const places = (window[Symbol.for('${EARLY_LISTENERS}')] = {});
  for (const name of ${JSON.stringify(ROUTED_EVENTS)}) {
    const listeners = (places[name] = new Set());
    const options = { capture: true, passive: name.startsWith('touch') };
    addEventListener(name, (event) => listeners.forEach((listener) => listener(event)), options);
  }
}
`;
}
