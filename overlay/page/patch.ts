type Method = (...args: never[]) => unknown;

/**
 * Replaces a method of somebody else's object, and returns the function that undoes that. `replace` gets the original
 * bound to `host`, and then unbound, for patching a prototype. If another tool has wrapped the patch since, undoing
 * leaves that wrapper in place and makes the patch pass calls straight through. A frozen object is left as it is.
 */
export function patch<Key extends string, Host extends Record<Key, Method>>(
  host: Host,
  key: Key,
  replace: (original: Host[Key], unbound: Host[Key]) => (...args: Parameters<Host[Key]>) => ReturnType<Host[Key]>,
): () => void {
  const own = Object.getOwnPropertyDescriptor(host, key);
  const original = host[key];
  let current: Method = replace(original.bind(host) as Host[Key], original);
  function wrapper(this: unknown, ...args: never[]): unknown {
    return current.apply(this ?? host, args);
  }
  Reflect.defineProperty(host, key, {
    value: wrapper,
    writable: true,
    configurable: true,
    enumerable: own?.enumerable,
  });

  return () => {
    current = original;
    if (host[key] === wrapper) restore(host, key, own);
  };
}

/** As `patch`, for an accessor that `host` has or inherits. `map` turns its real value into the one that is read. */
export function patchGetter<Host extends object, Key extends keyof Host>(
  host: Host,
  key: Key,
  map: (real: Host[Key]) => Host[Key],
): () => void {
  const own = Object.getOwnPropertyDescriptor(host, key);
  let isActive = true;
  function get(this: Host): Host[Key] {
    const inherited = Object.getPrototypeOf(host) as Host;
    const real = (own ? (own.get ? own.get.call(this) : own.value) : Reflect.get(inherited, key, this)) as Host[Key];
    return isActive ? map(real) : real;
  }
  Reflect.defineProperty(host, key, { get, configurable: true, enumerable: own?.enumerable });

  return () => {
    isActive = false;
    if (Object.getOwnPropertyDescriptor(host, key)?.get === get) restore(host, key, own);
  };
}

function restore(host: object, key: PropertyKey, own: PropertyDescriptor | undefined): void {
  if (own) Reflect.defineProperty(host, key, own);
  else Reflect.deleteProperty(host, key);
}
