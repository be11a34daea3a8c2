// A level's own values, such as `gravity`, belong to no entity. The editor gets them as entities of their own.
import type { Entity, Fields, FieldValue } from '../../types.js';
import { isList, isPlainObject, put } from '../../values.js';
import { keysOf, pointerTo } from './pointer.js';

/** A JSON value that is no entity and lies in none, with those of its keys that hold entities. */
export interface Holder {
  readonly pointer: string;
  readonly kind: string;
  readonly raw: FieldValue;
  readonly entityKeys: readonly string[];
}

/** The one field of a group that stands for bulk data, such as a tile map. The inspector does not show such a group. */
export const WHOLE_VALUE = '$value';
/** The most objects of one file that are searched for settings. */
export const MAX_SETTINGS_GROUPS = 100;
/** A value with more parts than this is bulk data, and not a setting. */
const MAX_PARTS = 200;

/** True for the id of a group of settings, which is `#` and then its JSON Pointer. */
export function isSettingsId(id: string | undefined): boolean {
  return id === '#' || (id?.startsWith('#/') ?? false);
}

/** One group for each holder that has values of its own, and one for each value that is too large to show among them. */
export function settingsOf(holders: readonly Holder[]): Entity[] {
  const groups: Entity[] = [];
  function addGroup(pointer: string, kind: string, fields: Fields): void {
    // `$key` lets a merge find the group by its path. An index in a list may change, so those go by their content.
    const key = /\/\d+(\/|$)/.test(pointer) ? undefined : { $key: pointer };
    if (groups.length < 2 * MAX_SETTINGS_GROUPS)
      groups.push({ id: `#${pointer}`, kind, fields: { ...fields, ...key } });
  }
  function add({ pointer, kind, raw, entityKeys }: Holder): void {
    if (!isPlainObject(raw) || (entityKeys.length === 0 && Object.keys(raw).length > MAX_PARTS)) {
      return addGroup(pointer, kind, { [WHOLE_VALUE]: raw });
    }
    const fields: Record<string, FieldValue> = {};
    const large: Holder[] = [];
    for (const [key, value] of Object.entries(raw)) {
      if (entityKeys.includes(key) || key.startsWith('$') || (isList(value) && value.length === 0)) continue;
      if (countParts(value, MAX_PARTS) <= MAX_PARTS) put(fields, key, value);
      else if (typeof value === 'object')
        large.push({ pointer: pointerTo(pointer, key), kind, raw: value, entityKeys: [] });
    }
    const count = Object.keys(fields).length;
    if (count > 0 && count <= MAX_PARTS) addGroup(pointer, kind, fields);
    for (const inner of large) if (groups.length < 2 * MAX_SETTINGS_GROUPS) add(inner);
  }
  for (const holder of holders.toSorted((a, b) => keysOf(a.pointer).length - keysOf(b.pointer).length)) add(holder);
  return groups;
}

// It stops counting once the limit is passed.
function countParts(value: FieldValue, limit: number): number {
  if (typeof value === 'string') return Math.ceil((value.length + 1) / 100);
  if (typeof value !== 'object' || value === null) return 1;
  let count = 1;
  for (const part of isList(value) ? value : Object.values(value)) {
    if (count > limit) break;
    count += countParts(part, limit - count);
  }
  return count;
}
