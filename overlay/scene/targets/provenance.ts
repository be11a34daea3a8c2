import type { Object3D } from 'three';
import type { FieldValue } from '../../../src/world/types.js';

/** One instance of a mesh. */
export interface InstanceOf {
  readonly mesh: Object3D;
  readonly index: number;
}

/** What is known of how the game's code made its objects. Each answer is undefined where nothing is known. */
export interface Provenance {
  /** What the code calls an object: `tower`, or `makeHouse · village.js:38`. The outliner asks in every frame. */
  labelOf(object: Object3D): string | undefined;
  /** The objects and instances, this one among them, that one call or one row of a table placed. */
  assemblyOf(object: Object3D, instance?: number): readonly (Object3D | InstanceOf)[] | undefined;
  /** Whether a group is one thing made of parts, as against holding things that are placed one by one. */
  isModel(group: Object3D): boolean | undefined;
  /** For each object, data by which `find` gives it again after a reload. */
  keysOf(objects: readonly Object3D[]): FieldValue[];
  find(keys: readonly FieldValue[]): (Object3D | undefined)[];
}
