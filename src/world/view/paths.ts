import type { Fields, FieldValue } from '../types.js';
import { isList, isPlainObject, own, withField, type Maybe } from '../values.js';

/** The keys that lead from an entity to one of its values. */
export type Path = readonly string[];

/** A dotted name as a path. A key that itself holds dots is taken whole. */
export function pathOf(name: string, fields: Fields): Path {
  return Object.hasOwn(fields, name) ? [name] : name.split('.');
}

/** A copy of the fields with the value at a path set, or left out. */
export function withValueAt(fields: Fields, path: Path, value: Maybe): Fields {
  return replaced(fields, path, value) as Fields;
}

function replaced(holder: Maybe, [key, ...rest]: Path, value: Maybe): Maybe {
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
