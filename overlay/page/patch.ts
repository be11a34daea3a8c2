type Method = (...args: never[]) => unknown;

/**
 * Replaces a method of somebody else's object, and returns what undoes that. `replace` gets the original, bound.
 * Where another tool has wrapped ours since, undoing leaves its wrapper working and ours passing straight through.
 */
export function patch<Key extends string, Host extends Record<Key, Method>>(
  host: Host,
  key: Key,
  replace: (original: Host[Key]) => (...args: Parameters<Host[Key]>) => ReturnType<Host[Key]>,
): () => void {
  const own = Object.getOwnPropertyDescriptor(host, key);
  const original = host[key];
  let current: Method | undefined = replace(original.bind(host) as Host[Key]);
  function wrapper(this: unknown, ...args: never[]): unknown {
    return current ? current(...args) : original.apply(this ?? host, args);
  }
  Object.defineProperty(host, key, { value: wrapper, writable: true, configurable: true, enumerable: own?.enumerable });

  return () => {
    current = undefined;
    if (host[key] !== wrapper) return;
    if (own) Object.defineProperty(host, key, own);
    else Reflect.deleteProperty(host, key);
  };
}
