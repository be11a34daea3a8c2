import type { Material, Object3D } from 'three';
import type { Entity, Fields, Vec3 } from '../../../src/world/types.js';
import type { LoadedGltf } from './types.js';

/** What a loader made of one entity: a material, or an object and any clones of it in the file's other scenes. */
export type Loaded = readonly [id: string, live: Material | readonly Object3D[]];

/** What the map store must know of the loader that built the game's objects from a file. */
export interface Loader {
  /** Pairs what the loader gave with the entities. Throws on anything that it did not give. */
  pair(loaded: Object3D | LoadedGltf, entities: readonly Entity[], label: string): Promise<Loaded[]> | Loaded[];
  /** Shows a change of fields, other than the pose, on an object or a material. */
  show(live: Object3D | Material, before: Fields, after: Fields): void;
  /** The entity's field that the loader sets a property from, by the property's path. */
  fieldOf(path: string): string | undefined;
  /** What the loader adds to an object's stored position, if anything. */
  offsetOf?(object: Object3D): Vec3 | undefined;
  /** Makes the object of a copy of an entity, as the loader would. */
  clone?(source: Object3D): Object3D;
  /** Why the file would load wrongly without this object, if so. */
  whyNeeded?(object: Object3D): string | undefined;
}
