// What the map store must know of the loader that built the game's objects from a file.
import type { Color, Material, Mesh, Object3D } from 'three';
import { setProperty } from '../../../src/world/overrides.js';
import type { Entity, Fields } from '../../../src/world/types.js';
import { isPlainObject, own } from '../../../src/world/values.js';
import type { DocumentFile } from '../document-file.js';
import type { LoadedGltf } from './types.js';

/** An object or a material that a loader made, with the id of its entity. */
export type Loaded = readonly [id: string, live: Object3D | Material];

/** How one kind of file becomes objects. */
export interface Loader {
  /** True if an entity's fields become the properties of the same names, so that a clone of its object is a true copy. */
  readonly copiesProperties?: boolean;
  /** True if the game's own code makes the objects, and so can be asked to spawn more. */
  readonly isGameCode?: boolean;
  /** Pairs what the loader gave with the entities. Throws on anything that it did not give. */
  pair(loaded: Object3D | LoadedGltf, entities: readonly Entity[], label: string): Promise<Loaded[]> | Loaded[];
  /** Shows changed fields, other than the pose, on an object or a material. */
  show?(live: Object3D | Material, fields: Fields, changed: readonly string[]): void;
}

const OBJECT_LOADER: Loader = {
  copiesProperties: true,
  pair(loaded, entities, label) {
    if (!('isObject3D' in loaded)) throw new TypeError(`${label}: bindAll takes the object that ObjectLoader made`);
    const byUuid = new Map<unknown, Object3D | Material>();
    loaded.traverse((object) => {
      for (const live of [object, (object as Partial<Mesh>).material ?? []].flat()) byUuid.set(live.uuid, live);
    });
    return entities
      .filter(({ fields }) => byUuid.has(fields.uuid))
      .map(({ id, fields }) => [id, byUuid.get(fields.uuid)!]);
  },
  show: copyFields,
};

const GLTF_LOADER: Loader = {
  pair(loaded, entities, label) {
    if (!('parser' in loaded)) throw new TypeError(`${label}: bindAll takes GLTFLoader's whole result`);
    const nodeOf = (id: string): Promise<unknown> => loaded.parser.getDependency('node', Number(id.split('/')[2]));
    return Promise.all(entities.map(async ({ id }): Promise<Loaded> => [id, (await nodeOf(id)) as Object3D]));
  },
  show(live, { name, extras }, changed) {
    if (changed.includes('name') && typeof name === 'string') live.name = name;
    if (changed.includes('extras') && isPlainObject(extras)) copyFields(live, { userData: extras }, ['userData']);
  },
};

const GAME_CODE: Loader = {
  isGameCode: true,
  pair(_loaded, _entities, label) {
    throw new TypeError(`${label}: bindAll is for glTF and three.js JSON; use bind`);
  },
};

const BY_FLAVOR: Readonly<Record<string, Loader>> = { three: OBJECT_LOADER, gltf: GLTF_LOADER };

/** The loader that a game reads this file with. */
export function loaderOf({ draft }: DocumentFile): Loader {
  return BY_FLAVOR[draft.document.reading.flavor ?? ''] ?? GAME_CODE;
}

/** Sets properties of an object or a material from the fields that three.js wrote for it. */
function copyFields(live: Object3D | Material, fields: Fields, names: readonly string[]): void {
  for (const name of names) {
    const value = own(fields, name);
    const current = Reflect.get(live, name) as Partial<Color> | null | undefined;
    if (current?.isColor && typeof value === 'number') current.setHex!(value);
    else if (name === 'userData' && isPlainObject(value)) {
      for (const [key, part] of Object.entries(structuredClone(value))) setProperty(live, [name, key], part);
    } else if (value !== undefined && (typeof current !== 'object' || typeof value === 'object'))
      setProperty(live, [name], value);
  }
}
