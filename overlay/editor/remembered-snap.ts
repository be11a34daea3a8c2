import type { StoredFields } from '../shell/types.js';
import type { Needs } from './parts.js';
import type { Settings } from './settings.js';

const VERSION = 1;

/** Keeps the snap settings across reloads. Gives what stores them if they have changed: call that in each frame. */
export function rememberSnap({ shell, settings }: Needs<'shell' | 'settings'>): () => void {
  const { snap } = settings;
  let last = toStored(settings);
  const store = shell.remember('snap', VERSION, (stored) => {
    const { neighbors, ...steps } = (last = parse(stored));
    Object.assign(snap, steps);
    settings.snapsToNeighbors = neighbors;
  });
  return () => {
    const isSameStep = last.distance === snap.distance && last.angleDeg === snap.angleDeg && last.scale === snap.scale;
    const isSameMode =
      last.enabled === snap.enabled && last.mode === snap.mode && last.neighbors === settings.snapsToNeighbors;
    if (!isSameStep || !isSameMode) store((last = toStored(settings)));
  };
}

function toStored({ snap, snapsToNeighbors }: Settings): Settings['snap'] & { neighbors: boolean } {
  return { ...snap, neighbors: snapsToNeighbors };
}

function parse(stored: StoredFields): ReturnType<typeof toStored> {
  const { enabled, mode, neighbors } = stored;
  const step = (name: string): number => {
    const value = stored[name];
    if (typeof value !== 'number' || !(value > 0)) throw new Error(`its ${name} is no number above zero`);
    return value;
  };
  if (typeof enabled !== 'boolean' || typeof neighbors !== 'boolean')
    throw new Error('a switch is neither true nor false');
  if (mode !== 'grid' && mode !== 'increment') throw new Error('its mode is not known');
  return { enabled, mode, distance: step('distance'), angleDeg: step('angleDeg'), scale: step('scale'), neighbors };
}
