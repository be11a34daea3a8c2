// The editor's Duplicate and a shipped game's `applyOverrides` both copy with this, so it must stay small.
import { isUnder, type GameNode } from './nodes.js';

interface Cloneable extends GameNode {
  copy?(source: unknown): void;
  clone?(): Cloneable;
  slice?(): Cloneable;
}

/**
 * A copy of a three.js object and all under it, sharing its geometries and materials. No constructor of a subclass
 * runs, since it may need arguments or build children. References within the object lead to the copy's own parts.
 * `copies` is filled with the copy of each part.
 */
export function cloneObject<Source extends object>(source: Source, copies = new Map<unknown, unknown>()): Source {
  const copyOf = (value: Cloneable | undefined, key: string): unknown => {
    if (!value || typeof value !== 'object') return value;
    if (copies.has(value)) return copies.get(value);
    const isPart = value.isObject3D && isUnder(value, source as GameNode);
    const isPlain = key === 'layers' || Array.isArray(value) || value.constructor === Object;
    // A BatchedMesh keeps its instances in textures. three's copy of a texture would share their pixels.
    const isPixels = key[0] === '_' && value.isDataTexture && value.source;
    // Vectors, colours, attributes and a light's target are values. Any other object or asset has a uuid, and is shared.
    const isValue = !value.uuid || value.bones || isPixels || (key === 'target' && value.type === 'Object3D');
    const copy = (
      isPart
        ? Object.setPrototypeOf(new (baseClass(value, 'traverse'))(), Object.getPrototypeOf(value) as object)
        : isPlain
          ? new (baseClass(value))()
          : (isValue && (value.clone?.() ?? value.slice?.())) || value
    ) as Cloneable;
    copies.set(value, copy);
    if (isPixels) copy.source = new (baseClass(value.source as object))(copyOf(value.image as Cloneable, ''));
    for (const name of isPart || isPlain ? Object.keys(value) : value.bones ? ['bones'] : []) {
      // An Object3D does not let go of its vectors.
      if (!/^(uuid$|_listeners|__)/.test(name) && !Reflect.set(copy, name, copyOf(value[name] as Cloneable, name)))
        (copy[name] as Cloneable).copy!(value[name]);
    }
    // Setting the quaternion has put the angles into another, equivalent form.
    if (isPart) (copy.rotation as Cloneable).copy!(value.rotation);
    return copy;
  };
  return Object.assign(copyOf(source as Cloneable, '') as Source, { parent: null });
}

/** The most basic class of an object that has a member, such as `Object3D` for `traverse`. Else it is its own class. */
export function baseClass(object: object, member = ''): new (...args: unknown[]) => GameNode {
  const above = Object.getPrototypeOf(object) as object;
  return member in above ? baseClass(above, member) : (object.constructor as new () => GameNode);
}
