// Real maps mostly have no ids, so an entity is known again by what it holds.
import type { Entity, Fields } from '../types.js';
import { differing, isList, own, same } from '../values.js';

/** An entity without its id. */
export type Content = Pick<Entity, 'kind' | 'fields'>;

const IDENTITIES = ['$key', 'uuid', 'id', 'name'];

/** The same text for two entities exactly if they hold the same. */
export function contentKey({ kind, fields }: Content): string {
  return JSON.stringify([kind, ...Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1))]);
}

/** What makes an entity that appears in a file the same as one that was not there: all it holds, or an override's key. */
export function returnKey(entity: Content): string {
  return contentKey({ kind: entity.kind, fields: sharedStart(entity) });
}

/** What two sides that each added an entity of the same `returnKey` both started from. */
export function sharedStart({ fields }: Content): Fields {
  return fields.$key === undefined ? fields : { $key: fields.$key };
}

/** The id or name that an entity gives itself, if any. */
export function identityOf({ kind, fields }: Content): string | undefined {
  const field = IDENTITIES.find((name) => typeof fields[name] === 'string' || typeof fields[name] === 'number');
  return field && JSON.stringify([kind, field, fields[field]]);
}

/** The same text for two entities of a kind that stand in one place. */
export function placeKey({ kind, fields: { position, $key } }: Content): string | undefined {
  return isList(position) && $key === undefined ? kind + JSON.stringify(position) : undefined;
}

/** How much two entities have in common. Standing in the same place counts for most. */
export function likeness(a: Content, b: Content): number {
  const others = differing(a.fields, b.fields).filter((field) => field !== 'position');
  return (3 - movedAxes(a, b)) * 2 - others.length;
}

/** True if `b` is more likely `a` edited than another thing: it is where `a` was, or its place is all that differs. */
export function isAlike(a: Content, b: Content): boolean {
  if (own(a.fields, '$key') !== own(b.fields, '$key')) return false;
  return movedAxes(a, b) < 2 || differing(a.fields, b.fields).length === 1;
}

/** True if two entities stand in the very same place. */
export function isInPlace(a: Content, b: Content): boolean {
  return isList(a.fields.position) && same(a.fields.position, b.fields.position);
}

/** The indexes of a list's items by a key. Items with none are left out. */
export function indexBy<Item>(
  items: readonly Item[],
  keyOf: (item: Item, index: number) => string | undefined,
): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  items.forEach((item, index) => {
    const key = keyOf(item, index);
    if (key === undefined) return;
    if (groups.has(key)) groups.get(key)!.push(index);
    else groups.set(key, [index]);
  });
  return groups;
}

function movedAxes({ fields: { position: a } }: Content, { fields: { position: b } }: Content): number {
  if (!isList(a) || !isList(b)) return same(a, b) ? 0 : 3;
  return a.filter((part, axis) => part !== b[axis]).length;
}
