// The bundle holds a private copy of three's math. Whatever the game's renderer is given must be of the game's own
// classes, whose ids and methods it relies on, so those are taken from what the page has.
import type * as THREE from 'three';
import { has } from './flags.js';

/** The classes of a whole copy of three that the overlay makes objects of. */
export type GameClasses = Pick<
  typeof THREE,
  'BoxGeometry' | 'Group' | 'Mesh' | 'MeshStandardMaterial' | 'Object3D' | 'PointLight' | 'SphereGeometry'
>;

let installed: GameClasses | undefined;

/** Offers the three that a game has installed beside the package. */
export function offerClasses(classes: GameClasses): void {
  installed = classes;
}

/** The installed three or the global `THREE`, if the scene was made with it. */
export function classesFor(scene: THREE.Object3D): GameClasses | undefined {
  const { THREE: global } = globalThis as { THREE?: Partial<GameClasses> };
  return [installed, global].find(
    (classes): classes is GameClasses =>
      typeof classes?.Object3D === 'function' && classes.Mesh !== undefined && scene instanceof classes.Object3D,
  );
}

/**
 * A new object of the most basic class above `sample` that has this flag: a plain `Mesh` from a game's `Player`.
 * Going from the base down stops short of the game's own subclasses, whose constructors may do anything.
 */
export function newLike<Made extends object>(sample: Made, flag: `is${string}`, ...args: unknown[]): Made {
  const classes: (new (...args: unknown[]) => Made)[] = [];
  for (let link: unknown = Object.getPrototypeOf(sample); link; link = Object.getPrototypeOf(link)) {
    classes.unshift((link as { constructor: new () => Made }).constructor);
  }
  for (const Class of classes.slice(1)) {
    const made = new Class(...args);
    if (has(made, flag)) return made;
  }
  throw new TypeError(`No class of this object makes one with ${flag}`);
}
