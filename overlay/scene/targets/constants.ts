import type { Target } from './target.js';

/** The one field of a constant. */
export const VALUE = 'value';

/** A number, boolean, colour or vector that is typed into the game's code. */
export interface Constant extends Target {
  /** Its file's path. */
  readonly path: string;
  /** Why a change of it would apply, in part, only on reload. There is no reason if all of it is live. */
  reloadReasons(): readonly string[];
}

/** A constant behind the selection, with all that it drives. */
export interface Driver {
  readonly constant: Constant;
  readonly targets: readonly Target[];
}

/** The constants of the game's code. */
export interface Constants {
  /** Those that have a name and that the game never assigns to, in the order of the files. The array lasts until that changes. */
  readonly named: readonly Constant[];
  /** Whether a constant has been changed in a way that the running game does not show whole. */
  readonly needsReload: boolean;
  /** The constants that place, size or colour a target and are not simply its own fields. */
  driversOf(target: Target): readonly Driver[];
}
