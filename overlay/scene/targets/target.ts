import type { Object3D } from 'three';
import type { FieldDescription, Fields, FieldValue, Pose, Shape, Vec3 } from '../../../src/world/types.js';

/** Anything that can be selected or edited: a scene object, one instance, a map entity or a tuning value. */
export interface Target {
  readonly type: 'object' | 'instance' | 'entity' | 'value' | 'constant';
  /** Its class or its kind of entity, for people. */
  readonly kind: string;
  readonly label: string;
  /** What it is called under its parent's row in the outliner, if that is shorter. */
  readonly shortLabel?: string;
  /** The name of a built-in icon. */
  readonly icon: string;
  /** False once it is deleted, or the game has removed it. Editing it then is harmless. */
  readonly exists: boolean;
  /** What it is in the game, if anything. The object's parent gives the space of `pose`; else that is the world. */
  readonly object: Object3D | undefined;
  /** Which instance of `object` it is. */
  readonly instance?: number;
  readonly fields: readonly FieldDescription[];
  get(field: string): FieldValue | undefined;
  /** Changes the live thing. An entity has no such method: it lives in its map, which only the map store changes. */
  set?(field: string, value: FieldValue | undefined): void;
  /** Hides it for the editor alone. Absent where the editor does that through its object's `visible`. */
  setHidden?(isHidden: boolean): void;
  /** Absent for things with no place. */
  readonly placement?: TargetPlacement;
  /** Why it cannot be duplicated or deleted, if so. */
  readonly whyFixed?: string;
  /** A copy that appears when its `EXISTS` field is set. */
  duplicate(): Target;
}

/** Where a target is, and which edits would put it elsewhere. Nothing here changes the target. */
export interface TargetPlacement {
  readonly turns: boolean;
  readonly scales: boolean;
  /** The colour of its marker, as `0xRRGGBB`. */
  readonly color?: number;
  pose(): Pose;
  /** The present values of the fields that `place` starts from. */
  start(): Fields;
  /** The fields to set for `pose`. A drag passes what `start` gave at the press, so that errors do not add up. */
  place(pose: Partial<Pose>, from?: Fields): Fields;
  /** The volume that the map gives it, if any. */
  shape(): Shape | undefined;
  /** The fields to set for a shape of this size and centre; absent if the size is fixed. */
  resize?(size: Vec3, center: Vec3): Fields;
}
