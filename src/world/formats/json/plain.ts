import type { Entity, Fields, FieldValue } from '../../types.js';
import { isList, isNumbers, isPlainObject } from '../../values.js';
import type { Dialect } from './dialect.js';
import { axesOf, numbersOf } from './numbers.js';
import { holderOf, keysOf, pointerTo, valueAt } from './pointer.js';
import { decodeFields, isChannel, KEYS, without } from './record.js';

// Three bare numbers could be anything, so the key that they stand under decides.
const IS_PLACE = /pos(?!e)|point|spawn|start|target|origin|cent(er|re)|location|goal|exit/i;
const IS_NO_PLACE =
  /colou?rs?$|palette|normals?$|^uvs?$|faces$|indices$|triangles$|vert(ice)?s$|sizes?$|scales?$|rotations?$|^rot$|quaternion|orientation|direction|velocit|gravity|extents?$|dimensions|^(tiles|grid|data|heights|matrix)$/i;
const MAX_FAULTS = 100;

type Pattern = readonly string[];
const NONE: Pattern[] = [];

/** A game's own JSON: every object with a position, every bare point, and whatever `records` points at. */
export function plainDialect(root: FieldValue, records: readonly string[] = []): Dialect {
  const entities: Entity[] = [];
  const emptyLists = new Map<string, string>();
  const faults: { pointer: string; message: string }[] = [];
  // Finding an id by its list and number saves hashing every id of a large map.
  const listed = new Map<string, Int32Array>();
  const keyed = new Map<string, number>();
  const noPlaces = new Map<string, boolean>();

  function isNoPlace(key: string): boolean {
    let known = noPlaces.get(key);
    if (known === undefined) noPlaces.set(key, (known = IS_NO_PLACE.test(key)));
    return known;
  }

  // True if the value is itself an entity. `patterns` holds what is left of each of `records` that leads here.
  function visit(value: FieldValue, id: string, kind: string, mayBePoint: boolean, patterns: Pattern[]): boolean {
    const isWanted = patterns !== NONE && patterns.some((rest) => rest.length === 0);
    if (!isList(value)) return isPlainObject(value) && visitObject(value, id, kind, isWanted, mayBePoint, patterns);
    const point = value.length === 3 && (mayBePoint || isWanted) ? numbersOf(value) : undefined;
    if (point?.length === 3) entities.push({ id, kind, fields: { position: point } });
    else visitList(value, id, kind, patterns);
    return point?.length === 3;
  }

  function visitList(list: readonly FieldValue[], id: string, kind: string, patterns: Pattern[]): void {
    if (list.length === 0 && !emptyLists.has(kind)) emptyLists.set(kind, id);
    const [prefix, mayBePoint] = [`${id}/`, !isNoPlace(kind)];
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
      isNumbers(fields.position, 3) && (mayBePoint || 'position' in raw || !axesOf(raw) || Object.keys(raw).length > 4);
    const isEntity = isPlaced || isWanted;
    const index = entities.length;
    if (isEntity) entities.push({ id, kind, fields });
    else if (typeof raw.position === 'object' && fields.position === raw.position && faults.length < MAX_FAULTS) {
      if (isList(raw.position) ? raw.position.length === 3 : raw.position && axesOf(raw.position)) {
        const message = `the position ${JSON.stringify(raw.position).slice(0, 60)} is not three numbers`;
        faults.push({ pointer: `${id}/position`, message });
      }
    }
    let holders: string[] | undefined;
    for (const key in raw) {
      const value = raw[key]!;
      if (typeof value !== 'object' || value === null) continue;
      if (isEntity && (isChannel(key) || (fields !== raw && !Object.hasOwn(fields, key)))) continue;
      const count = entities.length;
      const isPoint = !isEntity && !KEYS.rotation.includes(key) && !isNoPlace(key);
      const inner = pointerTo(id, key);
      if (visit(value, inner, key, isPoint && (!isList(value) || IS_PLACE.test(key)), narrow(patterns, key)))
        keyed.set(inner, count);
      if (isEntity && entities.length > count) (holders ??= []).push(key);
    }
    // Entities within this one are entities of their own, and no field of it.
    if (holders) entities[index] = { id, kind, fields: without(fields, holders) };
    return isEntity;
  }

  if (visit(root, '', 'records', false, records.length > 0 ? records.map(keysOf) : NONE)) keyed.set('', 0);
  return {
    entities,
    emptyLists,
    faults,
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
