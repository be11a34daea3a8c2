import type { Fields, FieldValue } from '../types.js';
import { differing, isList, isNumbers, isPlainObject, own, same, withField, type Maybe } from '../values.js';
import { carryPath } from './carry-path.js';

// The axes of these are independent. Those of a rotation or a colour only mean something together.
const BY_AXIS = new Set(['position', 'scale', 'size']);

/** Their fields with my changes. Where both changed one value differently, mine stands and the field is a clash. */
export function mergeFields(base: Fields, mine: Fields, theirs: Fields): { fields: Fields; clashes: string[] } {
  let fields = theirs;
  const clashes: string[] = [];
  for (const field of differing(base, mine)) {
    const [value, isClash] = mergeValue(field, own(base, field), own(mine, field), own(theirs, field));
    fields = withField(fields, field, value);
    if (isClash) clashes.push(field);
  }
  return { fields, clashes };
}

function mergeValue(field: string, base: Maybe, mine: Maybe, theirs: Maybe): [Maybe, isClash: boolean] {
  if (same(base, theirs) || same(mine, theirs)) return [mine, false];
  if (isPlainObject(base) && isPlainObject(mine) && isPlainObject(theirs)) {
    const { fields, clashes } = mergeFields(base, mine, theirs);
    return [fields, clashes.length > 0];
  }
  if (BY_AXIS.has(field) && isNumbers(base) && isNumbers(mine, base.length) && isNumbers(theirs, base.length)) {
    const merged = base.map((was, axis) => (mine[axis] === was ? theirs[axis]! : mine[axis]!));
    return [merged, merged.some((part, axis) => theirs[axis] !== part && theirs[axis] !== base[axis])];
  }
  const rows = isList(base) && isList(mine) && isList(theirs) ? mergeRows(field, base, mine, theirs) : undefined;
  return rows ? [rows, false] : [mine, true];
}

/** Their table with my changed rows, each where it is now. Undefined unless every one of those merges with no clash. */
function mergeRows(
  field: string,
  base: readonly FieldValue[],
  mine: readonly FieldValue[],
  theirs: readonly FieldValue[],
): FieldValue[] | undefined {
  if (base.length !== mine.length || !base.every((row) => typeof row === 'object')) return undefined;
  const merged = [...theirs];
  for (const [index, row] of base.entries()) {
    if (same(row, mine[index])) continue;
    const [at] = carryPath([String(index)], base, theirs) ?? [];
    const [value, isClash] = at === undefined ? [] : mergeValue(field, row, mine[index], theirs[Number(at)]);
    if (value === undefined || isClash) return undefined;
    merged[Number(at)] = value;
  }
  return merged;
}
