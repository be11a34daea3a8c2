// The editor's Duplicate and a shipped game's `applyOverrides` both copy with this, so it must stay small.

interface Cloneable extends Record<string, unknown> {
  children: Cloneable[];
  bones?: unknown;
  mask?: number;
  add(child: Cloneable): void;
  copy?(source: unknown): void;
  clone(): Cloneable;
}

/** What belongs to one object alone. Underscores start listeners and the state that frameworks attach. */
const OWN_KEYS = /^(uuid|parent|children|_listeners|__.*)$/;
/** The members that an `Object3D` makes for itself and does not let go of. */
const FIXED_KEYS = /^(position|rotation|quaternion|scale|modelViewMatrix|normalMatrix)$/;

/**
 * A copy of a three.js object and all under it, sharing its geometries and materials. No constructor of a subclass
 * runs, since it may need arguments or build children. References within the object lead to the copy's own parts.
 * `copies` is filled with the copy of each part.
 */
export function cloneObject<Source extends object>(source: Source, copies = new Map<unknown, unknown>()): Source {
  const copyTree = (node: Cloneable): Cloneable => {
    const copy = node.isBatchedMesh
      ? node.clone()
      : (Object.setPrototypeOf(
          new (baseClass(node, 'traverse'))(),
          Object.getPrototypeOf(node) as object,
        ) as Cloneable);
    copies.set(node, copy);
    copy.children = [];
    for (const child of node.children) copy.add(copyTree(child));
    return copy;
  };
  const copyValue = (value: Cloneable | undefined): unknown => {
    if (!value || typeof value !== 'object') return value;
    if (copies.has(value)) return copies.get(value);
    if (Array.isArray(value) || value.constructor === Object) {
      const copy = (Array.isArray(value) ? [] : {}) as Record<string, unknown>;
      copies.set(value, copy);
      for (const key of Object.keys(value)) copy[key] = copyValue(value[key] as Cloneable);
      return copy;
    }
    if (value.boneInverses) return Object.assign(value.clone(), { bones: copyValue(value.bones as Cloneable) });
    // Vectors, colours and attributes are values. What has a uuid is an asset or another object, and is shared.
    return value.copy && 'clone' in value && !value.uuid ? value.clone() : value;
  };
  const root = copyTree(source as Cloneable);
  for (const [node, copy] of [...copies] as [Cloneable, Cloneable][]) {
    for (const key of node.isBatchedMesh ? [] : Object.keys(node)) {
      const value = node[key] as Cloneable;
      if (key === 'layers') (copy.layers as Cloneable).mask = value.mask;
      else if (FIXED_KEYS.test(key)) (copy[key] as Cloneable).copy!(value);
      else if (key === 'target' && node.isLight) copy[key] = copies.get(value) ?? value.clone();
      else if (!OWN_KEYS.test(key)) Reflect.set(copy, key, copyValue(value));
    }
    // Setting the quaternion has put the angles into another, equivalent form.
    (copy.rotation as Cloneable).copy!(node.rotation);
  }
  return root as Source;
}

/** The most basic class of an object that has a member, such as `Object3D` for `traverse`. */
export function baseClass(object: object, member: string): new (...args: unknown[]) => object {
  const above = Object.getPrototypeOf(object) as object;
  return member in above ? baseClass(above, member) : (object.constructor as new () => object);
}
