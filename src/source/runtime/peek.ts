// The runtime looks at the game's objects only through this file, which runs no getter and no trap of a known proxy.

/** Stands for a value that could not be looked at without running the game's code. */
export const UNSEEN = Symbol('unseen');

/** What an object is, as far as traces care. */
export type Kind =
  | 'array'
  | 'plain'
  | 'typed-array'
  | 'object3d'
  | 'vector'
  | 'euler'
  | 'quaternion'
  | 'matrix'
  | 'color'
  | 'material'
  | 'geometry'
  | 'fog'
  | 'loader'
  | 'other';

const KINDS_BY_FLAG: [string, Kind][] = [
  ['isObject3D', 'object3d'],
  ['isVector3', 'vector'],
  ['isVector2', 'vector'],
  ['isVector4', 'vector'],
  ['isEuler', 'euler'],
  ['isQuaternion', 'quaternion'],
  ['isMatrix4', 'matrix'],
  ['isColor', 'color'],
  ['isMaterial', 'material'],
  ['isBufferGeometry', 'geometry'],
  ['isGeometry', 'geometry'],
  ['isFog', 'fog'],
  ['isFogExp2', 'fog'],
];

const proxies = new WeakSet<object>();
const kindsByPrototype = new WeakMap<object, Kind>();

/** Whether a value can have properties of its own. */
export const isObject = (value: unknown): value is object =>
  (typeof value === 'object' && value !== null) || typeof value === 'function';

/** Keeps the runtime from ever looking into an object. */
export function noteProxy(proxy: object): void {
  proxies.add(proxy);
}

/** Reads a data property, inherited or not. An accessor gives {@link UNSEEN}. */
export function peek(holder: unknown, key: string | number): unknown {
  if (!isObject(holder)) return UNSEEN;
  try {
    for (let owner: object | null = holder; owner !== null; owner = Reflect.getPrototypeOf(owner)) {
      if (proxies.has(owner)) return UNSEEN;
      const descriptor = Reflect.getOwnPropertyDescriptor(owner, key);
      if (descriptor === undefined) continue;
      if ('value' in descriptor) return descriptor.value;
      return kindOf(holder) === 'euler' ? peek(holder, `_${key}`) : UNSEEN;
    }
    return undefined;
  } catch {
    // A revoked proxy throws, and so does a module's export before it is initialised.
    return UNSEEN;
  }
}

/** An object's prototype, unless it is a proxy. */
export function prototypeOf(value: object): object | null {
  try {
    return proxies.has(value) ? null : Reflect.getPrototypeOf(value);
  } catch {
    // A revoked proxy throws.
    return null;
  }
}

/** Follows keys from an object with {@link peek}. */
export const peekPath = (holder: unknown, keys: readonly string[]): unknown => keys.reduce(peek, holder);

/** Undefined for anything but an object. three's classes are known by their flags, whichever copy they come from. */
export function kindOf(value: unknown): Kind | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (proxies.has(value)) return 'other';
  try {
    if (Array.isArray(value)) return 'array';
    const prototype = Reflect.getPrototypeOf(value);
    if (prototype === null) return 'plain';
    let kind = kindsByPrototype.get(prototype);
    if (kind === undefined) {
      // A subclass's prototype lacks the flags that three's constructors set, so it says nothing about its base class.
      if (Object.hasOwn(value, 'constructor') && prototype !== Object.prototype) return 'other';
      kindsByPrototype.set(prototype, 'other');
      kind = classify(value, prototype);
      kindsByPrototype.set(prototype, kind);
    }
    return kind;
  } catch {
    return 'other';
  }
}

function classify(value: object, prototype: object): Kind {
  if (proxies.has(prototype)) return 'other';
  if (Reflect.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'hasOwnProperty')) return 'plain';
  if (ArrayBuffer.isView(value)) return 'typed-array';
  for (const [flag, kind] of KINDS_BY_FLAG) if (peek(value, flag) === true) return kind;
  // Old versions have no flag on a quaternion.
  if (typeof peek(value, '_w') === 'number' && typeof peek(value, 'slerp') === 'function') return 'quaternion';
  return typeof peekPath(value, ['manager', 'itemStart']) === 'function' ? 'loader' : 'other';
}

const DRAWN_KEYS = /^(visible|castShadow|receiveShadow|renderOrder|frustumCulled|count)$/;

/** Whether a property is one that a game has added to a mesh or a group, such as `this.left`, which three does not draw. */
export function isAddedField(holder: object, key: string): boolean {
  if (kindOf(holder) !== 'object3d' || DRAWN_KEYS.test(key)) return false;
  return !['isLight', 'isCamera', 'isScene'].some((flag) => peek(holder, flag) === true);
}

/** Whether this is an array that may be looked into. */
export const isArray = (value: unknown): value is unknown[] => kindOf(value) === 'array';

/** Whether this is an array or an object literal. */
export function isData(value: unknown): value is object {
  const kind = kindOf(value);
  return kind === 'array' || kind === 'plain';
}

/** An object's own enumerable keys, or none if it may not be looked into. */
export function keysOf(value: unknown): string[] {
  const kind = kindOf(value);
  return kind === undefined || kind === 'typed-array' || proxies.has(value as object)
    ? []
    : Object.keys(value as object);
}

/** The tag of a built-in, such as `Map` or `Response`, which holds across realms. */
export function tagOf(value: unknown): unknown {
  return kindOf(value) === 'other' ? peek(value, Symbol.toStringTag as unknown as string) : undefined;
}
