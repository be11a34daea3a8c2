import type { DirectionalLight, Material, Mesh, Object3D, SkinnedMesh } from 'three';
import { without } from '../../../src/world/formats/json/fields.js';
import { cloneObject } from '../../../src/world/overrides/clone.js';
import type { Fields } from '../../../src/world/types.js';
import { OBJECT_DEFAULTS } from '../../../src/world/view/loader-fields.js';
import { has, isWithin } from '../../scene/flags.js';
import { showChanges } from './live-values.js';
import type { Loaded, Loader } from './loader.js';

/** The binding moves an object, and these would undo or confuse that. */
const POSE_KEYS = ['position', 'rotation', 'scale', 'matrixAutoUpdate', 'pivot'];

/** three.js object JSON, whose fields become the properties of the same names. */
export const OBJECT_LOADER: Loader = {
  pair(loaded, entities, label) {
    if (!('isObject3D' in loaded)) throw new TypeError(`${label}: bindAll takes the object that ObjectLoader made`);
    const byUuid = new Map<unknown, Material | Object3D[]>();
    loaded.traverse((object) => {
      byUuid.set(object.uuid, [object]);
      for (const material of [(object as Partial<Mesh>).material ?? []].flat()) byUuid.set(material.uuid, material);
    });
    return entities.flatMap(({ id, fields }): Loaded[] =>
      byUuid.has(fields.uuid) ? [[id, byUuid.get(fields.uuid)!]] : [],
    );
  },

  show(live, before, after) {
    const complete = (fields: Fields): Fields =>
      has(live, 'isMaterial') ? { name: '', ...fields } : { ...OBJECT_DEFAULTS, ...without(fields, POSE_KEYS) };
    showChanges(live, complete(before), complete(after));
  },

  fieldOf: (path) => path,

  clone(source) {
    const copy = cloneObject(source);
    // An entity with children cannot be copied, so any that its object has are the game's own.
    copy.remove(...copy.children);
    // In the file, both lights name the same target.
    if (has(source, 'isLight') && 'target' in source && (source as DirectionalLight).target.parent) {
      (copy as DirectionalLight).target = (source as DirectionalLight).target;
    }
    return copy;
  },

  whyNeeded(object) {
    let [root, user]: [Object3D, Object3D | undefined] = [object, undefined];
    while (root.parent) root = root.parent;
    root.traverse((other) => {
      const { target, skeleton } = other as Partial<DirectionalLight & SkinnedMesh>;
      const parts = has(other, 'isLight') && target ? [target] : skeleton?.bones;
      if (parts?.some((part) => isWithin(part, object)) && !isWithin(other, object)) user = other;
    });
    const found = user as Object3D | undefined;
    return found && `${found.name || `A ${found.type}`} needs it as its ${has(found, 'isLight') ? 'target' : 'bone'}`;
  },
};
