import type { Object3D } from 'three';
import type { MapFormat } from '../../../src/world/format.js';
import type { Entity, FieldValue, Problem } from '../../../src/world/types.js';
import type { Mapping } from '../../../src/world/view/mapping.js';

/** The options of `attach` that are about map files. */
export interface MapsOptions {
  /** Formats of your own. Give the same ones to the Vite plugin. */
  readonly formats?: readonly MapFormat[];
  /** Where `scrimMiddleware` answers, such as `'/__scrim/'`. The Vite plugin tells the page by itself. */
  readonly endpoint?: string;
  /** With no plugin or endpoint: the URL of the game's overrides file, so that an export adds to it. */
  readonly overridesUrl?: string;
  /** @internal Set by `three-scrim dev`, whose games open no maps themselves. */
  readonly bindsModels?: boolean;
}

/** How to open a map. */
export interface OpenMapOptions {
  /** Makes the object of a new entity. Scrim binds it, and puts it in the scene unless you have. */
  readonly spawn?: (entity: Entity) => Object3D | undefined | void;
  /** With no plugin or endpoint: where to fetch the file. The default is its path without `public/`. */
  readonly url?: string;
}

/** How an object stands for its entity. */
export interface BindOptions extends Mapping {
  /** Binds one instance of an `InstancedMesh` or a `BatchedMesh`. */
  readonly instance?: number;
}

/** What `GLTFLoader` gives. */
export interface LoadedGltf {
  readonly parser: { getDependency(type: string, index: number): Promise<unknown> };
}

/** One entity that changed: in a drag, an undo, a revert, or because the file changed on disk. */
export interface MapChange {
  readonly id: string;
  /** As it is now; absent if it was deleted. */
  readonly entity: Entity | undefined;
  /** As it was; absent if it is new. */
  readonly previous: Entity | undefined;
}

/** One of a JSON level's own values that changed, such as its gravity. */
export interface MapValueChange {
  /** The value's JSON Pointer: `'/gravity'`. */
  readonly pointer: string;
  /** Absent if the file no longer has it. */
  readonly value: FieldValue | undefined;
}

/** A map, with its side files, open in the editor. */
export interface LiveMap {
  /** The entities with every edit made. Those of a side file have ids like `'Trees.cfg:Tree/0'`. */
  readonly entities: readonly Entity[];
  /** What the game would skip or misread. */
  readonly problems: readonly (Problem & { readonly file: string })[];
  /** The entity with this id, unless it has been removed. */
  get(id: string): Entity | undefined;
  /** Makes an object stand for an entity: a click on it selects the entity, and edits move it. */
  bind(object: Object3D, id: string, options?: BindOptions): void;
  /** Binds all that `GLTFLoader` or `ObjectLoader` made of this file. */
  bindAll(loaded: Object3D | LoadedGltf): Promise<void>;
  /** Hears of each change, after any bound object has followed it. Gives a function that stops this. */
  on(event: 'change', listener: (change: MapChange) => void): () => void;
  /** Hears of each change to a value that belongs to no entity. Gives a function that stops this. */
  on(event: 'value', listener: (change: MapValueChange) => void): () => void;
  /** Takes the map out of the editor, as on a change of level. Its waiting edits stay, and are exported. */
  close(): void;
}
