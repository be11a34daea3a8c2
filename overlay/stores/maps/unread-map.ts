import type { LiveMap } from './types.js';

/** Stands in for a map that this page may not read, so that the game's code after `openMap` still runs. */
export function unreadMap(): LiveMap {
  const nothing = (): undefined => undefined;
  return {
    entities: [],
    problems: [],
    get: nothing,
    bind: nothing,
    bindAll: () => Promise.resolve(),
    on: () => nothing,
    close: nothing,
  };
}
