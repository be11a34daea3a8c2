import type { Object3D } from 'three';
import type { Revision } from '../revision.js';
import type { Target } from './target.js';

/** Something that the palette can place. */
export interface Creatable {
  readonly label: string;
  readonly icon: string;
  /** The heading that it stands under: the name of its map, or "Scene". */
  readonly group: string;
  /** A new target that appears when its `EXISTS` field is set. */
  create(): Target;
}

/** The entities that the open maps hold. It says what exists, and nothing about where edits are kept. */
export interface Catalogue {
  /** Settings and deleted entities included, in file order. */
  readonly entities: readonly Target[];
  readonly creatables: readonly Creatable[];
  /** Changes when an entity comes, goes or is bound, or is changed by anything but the editor. */
  readonly revision: Revision;
  /** The entity that is bound to exactly this object or instance. */
  entityOf(object: Object3D, instance?: number): Target | undefined;
}
