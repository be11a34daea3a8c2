// The boundary between the game's code and Scrim's: whatever fails behind it, the game's next line runs.
import { messageOf } from '../src/world/values.js';
import { showNotice } from './page/notice.js';
import type { Shell } from './shell/types.js';
import { unreadMap } from './stores/maps/unread-map.js';
import type { Overlay } from './types.js';

type Method = (...args: unknown[]) => unknown;

const nothing = (): void => {};

/**
 * Makes each method of an overlay report its errors in place of throwing them. A call that fails returns what the same
 * call on an inert overlay does. Promises still reject, since their callers ask for the outcome.
 */
export function guardOverlay(overlay: Overlay, shell: Pick<Shell, 'report'>): Overlay {
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(overlay))) {
    if (typeof value !== 'function') continue;
    Reflect.set(overlay, name, (...args: unknown[]): unknown => {
      try {
        return (value as Method)(...args);
      } catch (error) {
        shell.report(`overlay.${name}()`, error);
        return (Reflect.get(inertOverlay(error), name) as Method)(...args);
      }
    });
  }
  return overlay;
}

/** Says that Scrim could not start, and returns an overlay that lets the game run without it. */
export function failedOverlay(error: unknown): Overlay {
  console.error('Scrim could not start.', error);
  const dispose = showNotice(`Scrim could not start: ${messageOf(error)}`, 'error');
  return { ...inertOverlay(error), dispose };
}

function inertOverlay(cause: unknown): Overlay {
  return {
    isOpen: false,
    open: nothing,
    close: nothing,
    panel: (title) => ({ title, isOpen: false, remove: nothing }),
    panels: [],
    toast: nothing,
    theme: 'dark',
    setStyles: () => [],
    inspect: () => [],
    openMap: () => Promise.resolve(unreadMap()),
    save: () => Promise.reject(new Error(`Scrim cannot save: ${messageOf(cause)}`, { cause })),
    select: nothing,
    selection: [],
    undo: nothing,
    redo: nothing,
    handles: () => nothing,
    onTransform: () => nothing,
    addPhysicsWorld: nothing,
    time: { delta: (realDelta) => realDelta, paused: false, speed: 1, step: nothing },
    debug: {
      enabled: false,
      line: nothing,
      arrow: nothing,
      box: nothing,
      sphere: nothing,
      label: nothing,
      trail: nothing,
    },
    dispose: nothing,
  };
}
