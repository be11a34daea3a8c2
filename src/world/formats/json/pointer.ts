import type { Fields, FieldValue } from '../../types.js';
import { isList, isPlainObject, own, withField, type Maybe } from '../../values.js';

/** The JSON Pointer of a key within `parent`. */
export function pointerTo(parent: string, key: string): string {
  return `${parent}/${/[~/]/.test(key) ? key.replaceAll('~', '~0').replaceAll('/', '~1') : key}`;
}

/** The keys that a JSON Pointer passes through. */
export function keysOf(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** The pointer of the object or list that holds what `pointer` names. */
export function holderOf(pointer: string): string {
  return pointer.slice(0, Math.max(0, pointer.lastIndexOf('/')));
}

/** What lies at the end of some keys. */
export function valueAt(root: FieldValue, keys: readonly string[]): Maybe {
  let value: Maybe = root;
  for (const key of keys)
    value = isList(value) ? value[Number(key)] : isPlainObject(value) ? own(value, key) : undefined;
  return value;
}

/** A copy of the fields with the value at a path set, or left out. */
export function withValueAt(fields: Fields, path: readonly string[], value: Maybe): Fields {
  return replaced(fields, path, value) as Fields;
}

function replaced(holder: Maybe, [key, ...rest]: readonly string[], value: Maybe): Maybe {
  if (key === undefined) return value;
  if (isList(holder)) {
    return holder.map((item, index): FieldValue =>
      String(index) === key ? (replaced(item, rest, value) ?? null) : item,
    );
  }
  if (!isPlainObject(holder))
    return value === undefined ? holder : withField({}, key, replaced(undefined, rest, value));
  return withField(holder, key, replaced(own(holder, key), rest, value));
}
