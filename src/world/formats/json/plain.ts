import { checkCount } from '../../limits.js';
import type { Entity, Fields, FieldValue } from '../../types.js';
import { isList, isNumbers, isPlainObject } from '../../values.js';
import { checkPlainTransforms } from './bad-transforms.js';
import type { Dialect } from './dialect.js';
import { axesOf, numbersOf } from './numbers.js';
import { nonPointKeyTest, suggestsPoint } from './point-keys.js';
import { holderOf, keysOf, pointerTo, valueAt } from './pointer.js';
import { decodeFields, isChannel, KEYS, without } from './fields.js';
import { MAX_SETTINGS_GROUPS, type Holder } from './settings.js';

type Pattern = readonly string[];
const NONE: Pattern[] = [];

/** A game's own JSON: every object with a position, every bare point, and whatever `records` points at. */
export function plainDialect(root: FieldValue, name: string, records: readonly string[] = []): Dialect {
  const entities: Entity[] = [];
  const emptyLists = new Map<string, string>();
  // Finding an id by its list and number saves hashing every id of a large map.
  const listed = new Map<string, Int32Array>();
  const keyed = new Map<string, number>();
  const holders: Holder[] = [];
  let entityDepth = 0;
  const isNonPointKey = nonPointKeyTest();

  // True if the value is itself an entity. `patterns` holds what is left of each of `records` that leads here.
  function visit(value: FieldValue, id: string, kind: string, mayBePoint: boolean, patterns: Pattern[]): boolean {
    checkCount(name, entities.length);
    const isWanted = patterns !== NONE && patterns.some((rest) => rest.length === 0);
    if (!isList(value)) return isPlainObject(value) && visitObject(value, id, kind, isWanted, mayBePoint, patterns);
    const point = value.length === 3 && (mayBePoint || isWanted) ? numbersOf(value) : undefined;
    if (point?.length === 3) entities.push({ id, kind, fields: { position: point } });
    else visitList(value, id, kind, patterns);
    return point?.length === 3;
  }

  function visitList(list: readonly FieldValue[], id: string, kind: string, patterns: Pattern[]): void {
    if (list.length === 0 && !emptyLists.has(kind)) emptyLists.set(kind, id);
    const [prefix, mayBePoint] = [`${id}/`, !isNonPointKey(kind)];
    let indexes: Int32Array | undefined;
    for (let at = 0; at < list.length; at++) {
      const [item, index] = [list[at]!, entities.length];
      if (typeof item !== 'object' || !visit(item, prefix + at, kind, mayBePoint, narrow(patterns, at))) continue;
      (indexes ??= new Int32Array(list.length).fill(-1))[at] = index;
    }
    if (indexes) listed.set(id, indexes);
  }

  function visitObject(
    raw: Fields,
    id: string,
    kind: string,
    isWanted: boolean,
    mayBePoint: boolean,
    patterns: Pattern[],
  ): boolean {
    const fields = decodeFields(raw);
    const isPlaced =
      isNumbers(fields.position, 3) &&
      fields.position.every(Number.isFinite) &&
      (mayBePoint || 'position' in raw || !axesOf(raw) || Object.keys(raw).length > 4);
    const isEntity = isPlaced || isWanted;
    const index = entities.length;
    if (isEntity) entities.push({ id, kind, fields });
    let entityKeys: string[] | undefined;
    if (isEntity) entityDepth++;
    for (const key in raw) {
      const value = raw[key]!;
      if (typeof value !== 'object' || value === null) continue;
      if (isEntity && (isChannel(key) || (fields !== raw && !Object.hasOwn(fields, key)))) continue;
      const count = entities.length;
      const isPoint = !isEntity && !KEYS.rotation.includes(key) && !isNonPointKey(key);
      const inner = pointerTo(id, key);
      if (visit(value, inner, key, isPoint && (!isList(value) || suggestsPoint(key)), narrow(patterns, key)))
        keyed.set(inner, count);
      if (entities.length > count) (entityKeys ??= []).push(key);
    }
    if (isEntity) entityDepth--;
    // A key that holds other entities is not a field of this one.
    if (isEntity && entityKeys) entities[index] = { id, kind, fields: without(fields, entityKeys) };
    else if (!isEntity && (id === '' || (entityKeys && entityDepth === 0 && holders.length < MAX_SETTINGS_GROUPS))) {
      holders.push({ pointer: id, kind: /\/\d+$/.test(id) ? kind : 'Settings', raw, entityKeys: entityKeys ?? [] });
    }
    return isEntity;
  }

  if (visit(root, '', 'records', false, records.length > 0 ? records.map(keysOf) : NONE)) keyed.set('', 0);
  if (isList(root) && entities.length === 0) holders.push({ pointer: '', kind: 'Settings', raw: root, entityKeys: [] });
  checkCount(name, entities.length);
  return {
    entities,
    holders,
    emptyLists,
    findProblems: (report) => checkPlainTransforms(root, report),
    indexOf(id) {
      const index = keyed.get(id) ?? listed.get(holderOf(id))?.[Number(id.slice(id.lastIndexOf('/') + 1))] ?? -1;
      return entities[index]?.id === id ? index : -1;
    },
    whyFixed: ({ id }) =>
      id === '' || (id[0] === '/' && !isList(valueAt(root, keysOf(holderOf(id)))))
        ? 'it is not an item of a list'
        : undefined,
  };
}

function narrow(patterns: Pattern[], key: string | number): Pattern[] {
  if (patterns.length === 0) return NONE;
  return patterns.filter(([next]) => next === '*' || next === String(key)).map((rest) => rest.slice(1));
}
