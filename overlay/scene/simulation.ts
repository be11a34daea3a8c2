// What the editor and the stores know of the game's physics.
import type { Object3D, Vector3 } from 'three';
import type { Ui } from '../../src/gui/ui.js';

/** An object, or one of its instances. */
export interface SceneThing {
  readonly object: Object3D | undefined;
  readonly instance?: number | undefined;
}

/** A body or a collider of the game's engine, with the thing in the scene that it stands for. */
export interface BodyPair extends SceneThing {
  readonly object: Object3D;
  /** The engine's own object. */
  readonly handle: object;
  readonly isDynamic: boolean;
  /** Whether it is one collider of a body, which is placed relative to that body. */
  readonly isPart: boolean;
  /** Where the game's code starts the thing, relative to its parent. A store that changes the code updates it. */
  readonly start: Vector3;
  /** The same for the body, in the world. */
  readonly bodyStart: Vector3;
}

/** Makes the game's bodies follow the changes that Scrim makes to the scene. */
export interface Simulation {
  /** Rises when the game has added bodies, a few times a second at most. */
  readonly revision: number;
  /** The pairs, brought up to date. */
  pairs(): readonly BodyPair[];
  /** The engine's dynamic bodies that stand for nothing known. */
  unpaired(): readonly object[];
  /**
   * Call before moving, resizing, adding or removing an object, or with none before a change that may reach any. What
   * differs when the running task ends, or before the next step of the world, is then done to the bodies.
   */
  changing(object?: Object3D): void;
  /** As `changing`, for a gesture. The bodies that it moves are held until `flush(false)`. */
  editing(target: SceneThing, field: string): void;
  /** Moves the bodies now. */
  flush(isHeld?: boolean): void;
  /** Whether a dynamic body moves this thing, so that it is not expected to stay where it is put. */
  isDynamic(thing: SceneThing): boolean;
  /** The objects whose edits the game hands to its bodies itself. */
  readonly hooked: WeakSet<Object3D>;
  /** Draws a thing's section of the inspector. */
  inspect(ui: Ui, thing: SceneThing): void;
}
