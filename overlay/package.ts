// The entry point of `three-scrim` as a game imports it. It is the overlay, joined to the three that is installed.
import { Quaternion, Vector2, Vector3 } from 'three';
import { attach as attachOverlay, type AttachOptions, type AutoOptions, type Overlay } from './index.js';
import { installedThree } from './installed-three.js';
import { offerClasses } from './scene/game-classes.js';

export * from './index.js';

/** The overlay's `attach`. It is wrapped because importing the package must do nothing. */
export function attach(options: AttachOptions | AutoOptions): Overlay {
  offerClasses(installedThree);
  // Handles give out vectors of the private copy, and a game may test them with `instanceof`.
  for (const [own, theirs] of [
    [Vector2, installedThree.Vector2],
    [Vector3, installedThree.Vector3],
    [Quaternion, installedThree.Quaternion],
  ] as const) {
    if (own !== theirs) Object.setPrototypeOf(own.prototype, theirs.prototype);
  }
  return attachOverlay(options);
}
