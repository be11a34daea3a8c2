import type { Object3D, Vector3 } from 'three';
import type { Fields } from 'three-scrim/world';
import type { Body } from './player/body.js';
import type { CameraRay } from './player/camera-ray.js';

/** What the things of a level can see of the game, and do to it. */
export interface GameState {
  /** Game time. */
  readonly seconds: number;
  readonly player: { readonly body: Body; launchSpeed(height: number): number };
  readonly sparks: { readonly flying: Iterable<{ readonly body: Body }> };
  travel(destination: string, arrival?: Vector3): Promise<void>;
}

/** Something placed in a level. */
export interface Thing {
  readonly object: Object3D;
  /** Takes its entity's fields: once at the start, and again whenever they are edited. */
  apply(fields: Fields): void;
  update?(game: GameState, seconds: number): void;
  /** Blocks, carries or floats a body. */
  collide?(body: Body): void;
  /** Keeps the camera on the player's side of it. */
  blockCamera?(ray: CameraRay): void;
  /** For a star: whether the player has it. */
  isFound?: boolean;
  /** Frees what it does not share with others. */
  dispose?(): void;
}
