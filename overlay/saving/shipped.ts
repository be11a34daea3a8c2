// What `vite build` hands to the script that applies the overrides file in a shipped game.
import type { Overrides } from '../../src/world/overrides.js';

/** The key of the registered symbol under which `window` holds a {@link Shipped}. */
export const SHIPPED = 'three-scrim.shipped';

/** The overrides that were built into the game. */
export interface Shipped {
  overrides?: Overrides;
  /** The classes of the objects that the overrides add, which a bundled game may otherwise lack. */
  three?: object;
}
