import type { FieldValue } from '../types.js';
import { isList, isPlainObject, own, same, type Maybe } from '../values.js';

/** A longer list is not searched for items that have moved, since that takes quadratic time. */
const MAX_COMPARED = 500;

/**
 * Where the value at a path is in another version of the same data, whose lists may have gained, lost or moved items.
 * There is no answer where that is unsure.
 */
export function carryPath(path: readonly string[], before: Maybe, after: Maybe): string[] | undefined {
  const [key, ...rest] = path;
  if (key === undefined || before === after) return [...path];
  if (isList(before) && isList(after)) {
    const index = indexAfter(Number(key), before, after);
    const tail = index < 0 ? undefined : carryPath(rest, before[Number(key)], after[index]);
    return tail && [String(index), ...tail];
  }
  const tail =
    isPlainObject(before) && isPlainObject(after) ? carryPath(rest, own(before, key), own(after, key)) : rest;
  return tail && [key, ...tail];
}

function indexAfter(index: number, before: readonly FieldValue[], after: readonly FieldValue[]): number {
  const item = before[index];
  const isSameLength = before.length === after.length;
  // The numbers of a vector have no identity but their place.
  if (typeof item !== 'object') return isSameLength ? index : -1;
  const indexesOf = (value: Maybe, list: readonly FieldValue[]): number[] =>
    list.flatMap((other, at) => (same(other, value) ? at : []));
  const [was, is] = [indexesOf(item, before), indexesOf(item, after)];
  if (was.length === is.length) return is[was.indexOf(index)]!;
  // An item that was edited is known by the list around it, which must be as it was.
  const hasMoved = (other: FieldValue, at: number): boolean =>
    !same(other, before[at]) && indexesOf(other, before).length > 0;
  const isBetweenSame = [index - 1, index + 1].every((at) => same(before[at], after[at]));
  return isSameLength && (isBetweenSame || (before.length <= MAX_COMPARED && !after.some(hasMoved))) ? index : -1;
}
