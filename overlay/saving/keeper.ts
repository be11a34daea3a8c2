import type { Object3D } from 'three';
import type { FieldValue } from '../../src/world/types.js';
import type { Target } from '../scene/targets/target.js';

/** Something that the palette can place. */
export interface Creatable {
  readonly label: string;
  readonly icon: string;
  /** The name of the map that it goes into. */
  readonly group: string;
  /** A new target that comes to be when its `EXISTS` field is set. */
  create(): Target;
}

/** One field that a gesture, an undo or a redo has changed. */
export interface Recorded {
  readonly target: Target;
  readonly field: string;
  readonly before: FieldValue | undefined;
  readonly after: FieldValue | undefined;
  readonly isUndo: boolean;
}

/** What the editor needs of the files that keep its edits. */
export interface Keeper {
  /** The entities of all open maps, settings and deleted ones included, in file order. */
  readonly targets: readonly Target[];
  /** Rises whenever `targets`, a binding or whether an entity exists changes. */
  readonly revision: number;
  /** The entity that is bound to exactly this object or instance. */
  targetOf(object: Object3D, instance?: number): Target | undefined;
  readonly creatables: readonly Creatable[];
  /**
   * Hears of every change once its gesture is committed, undone or redone. A field of a scene object is a property
   * path (`'position'`, `'material.color'`, `'userData.hp'`). A tuning value's target has the kind `'Value'`, its
   * panel's title as label, and the property's name as field.
   */
  record(edit: Recorded): void;
  /** Why an edit of this field would not reach a file, if it would not. */
  whyNotKept(target: Target, field: string): string | undefined;
  /** Puts a kept tuning value into the object that a handle with this label edits. */
  restore?(label: string, object: object, key: string): void;
  /** How many edits wait for export. */
  readonly waiting: number;
}
