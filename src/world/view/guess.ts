// Chooses a widget for each field of an entity that has no schema, from the value in the file.
import { NESTED_IDS } from '../formats/json/fields.js';
import { numberOf, numbersOf, formatLike } from '../formats/json/numbers.js';
import { valueAt, withValueAt } from '../formats/json/pointer.js';
import type { FieldDescription, Fields, FieldValue } from '../types.js';
import { isList, isNumbers, isPlainObject, type Maybe } from '../values.js';
import { channelsOf, isColor, formatColor } from './colors.js';
import type { Accessor } from './accessor.js';
import { labelOf } from './label.js';
import type { Path } from './paths.js';

const IS_NAME = /(^id|Id|name|label|title|text|type|kind|tag)$/;
const MAX_GROUP_DEPTH = 4;
const MAX_GROUP_ITEMS = 8;

/** An accessor for each value of an entity but those in `taken`. Small objects within it become groups of their own. */
export function guessAccessors(fields: Fields, taken: readonly Path[]): Accessor[] {
  const startsWith = (path: Path, start: Path): boolean => start.every((key, index) => key === path[index]);
  const visit = (value: FieldValue, path: Path): Accessor[] => {
    const isBookkeeping = path.length === 1 && (path[0] === '$key' || path[0] === NESTED_IDS);
    if (isBookkeeping || taken.some((other) => startsWith(path, other))) return [];
    const accessor = path.length > 0 ? guessAccessor(path, value) : undefined;
    if (accessor && accessor.description.type !== 'other')
      return taken.some((other) => startsWith(other, path)) ? [] : [accessor];
    const opens = isPlainObject(value) || (isList(value) && value.length <= MAX_GROUP_ITEMS);
    if (!opens || path.length >= MAX_GROUP_DEPTH) return accessor ? [accessor] : [];
    return Object.entries(value).flatMap(([key, part]) => visit(part, [...path, key]));
  };
  return visit(fields, []);
}

/** The accessor of a colour that the file has as `model`. */
export function colorAccessor(path: Path, model: FieldValue): Accessor {
  return accessorAt(
    path,
    'color',
    (stored) => channelsOf(stored, model),
    (value) => {
      if (!isNumbers(value) || value.length < 3) throw new Error('a color takes 3 or 4 numbers from 0 to 1');
      return formatColor(value, model);
    },
  );
}

/** An accessor that shows a value as it is stored. */
export function plainAccessor(description: FieldDescription): Accessor {
  return { ...accessorAt([description.name], description.type), description };
}

function guessAccessor(path: Path, model: FieldValue): Accessor {
  const key = path.at(-1)!;
  if (isColor(key, model)) return colorAccessor(path, model);
  if (typeof model === 'boolean') return accessorAt(path, 'boolean');
  if (typeof model === 'number' || (numberOf(model) !== undefined && !IS_NAME.test(key))) {
    return accessorAt(path, 'number', numberOf, formatLike);
  }
  if (typeof model === 'string') return accessorAt(path, 'text');
  const isVector = isList(model) || (isPlainObject(model) && /^xyzw?$/.test(Object.keys(model).join('')));
  const { length = 0 } = (isVector && numbersOf(model)) || {};
  if (length >= 2 && length <= 4) return accessorAt(path, 'vector', numbersOf, formatLike);
  const isWords = isList(model) && model.length > 0 && model.every((item) => typeof item === 'string');
  return accessorAt(path, isWords ? 'list' : 'other');
}

function accessorAt(
  path: Path,
  type: FieldDescription['type'],
  show: (stored: Maybe) => Maybe = (stored) => stored,
  store: (value: FieldValue, stored: Maybe) => FieldValue = (value) => value,
): Accessor {
  const group = path.length > 1 ? path.slice(0, -1).map(labelOf).join(' ') : undefined;
  return {
    description: { name: path.join('.'), label: labelOf(path.at(-1)!), type, group },
    paths: [path],
    get: (fields) => show(valueAt(fields, path)),
    put: (fields, value) => withValueAt(fields, path, store(value, valueAt(fields, path))),
  };
}
