// Chooses a widget for each field of an entity that has no schema, from the value in the file.
import { numberOf, numbersOf, formatLike } from '../formats/json/numbers.js';
import { valueAt } from '../formats/json/pointer.js';
import type { FieldDescription, Fields, FieldValue } from '../types.js';
import { isList, isNumbers, isPlainObject, type Maybe } from '../values.js';
import { channelsOf, isColor, formatColor } from './colors.js';
import { labelOf, type Lens } from './lens.js';
import { withValueAt, type Path } from './paths.js';

const IS_NAME = /(^id|Id|name|label|title|text|type|kind|tag)$/;
const MAX_GROUP_DEPTH = 4;
const MAX_GROUP_ITEMS = 8;

/** A lens for each value of an entity but those in `taken`. Small objects within it become groups of their own. */
export function guessLenses(fields: Fields, taken: readonly Path[]): Lens[] {
  const startsWith = (path: Path, start: Path): boolean => start.every((key, index) => key === path[index]);
  const visit = (value: FieldValue, path: Path): Lens[] => {
    if (taken.some((other) => startsWith(path, other))) return [];
    const lens = path.length > 0 ? guessLens(path, value) : undefined;
    if (lens && lens.description.type !== 'other') return taken.some((other) => startsWith(other, path)) ? [] : [lens];
    const opens = isPlainObject(value) || (isList(value) && value.length <= MAX_GROUP_ITEMS);
    if (!opens || path.length >= MAX_GROUP_DEPTH) return lens ? [lens] : [];
    return Object.entries(value).flatMap(([key, part]) => visit(part, [...path, key]));
  };
  return visit(fields, []);
}

/** The lens of a colour that the file has as `model`. */
export function colorLens(path: Path, model: FieldValue): Lens {
  return lensAt(
    path,
    'color',
    (stored) => channelsOf(stored, model),
    (value) => {
      if (!isNumbers(value) || value.length < 3) throw new Error('a color takes 3 or 4 numbers from 0 to 1');
      return formatColor(value, model);
    },
  );
}

/** A lens that shows a value as it is stored. */
export function plainLens(description: FieldDescription): Lens {
  return { ...lensAt([description.name], description.type), description };
}

function guessLens(path: Path, model: FieldValue): Lens {
  const key = path.at(-1)!;
  if (isColor(key, model)) return colorLens(path, model);
  if (typeof model === 'boolean') return lensAt(path, 'boolean');
  if (typeof model === 'number' || (numberOf(model) !== undefined && !IS_NAME.test(key))) {
    return lensAt(path, 'number', numberOf, formatLike);
  }
  if (typeof model === 'string') return lensAt(path, 'text');
  const isVector = isList(model) || (isPlainObject(model) && /^xyzw?$/.test(Object.keys(model).join('')));
  const { length = 0 } = (isVector && numbersOf(model)) || {};
  if (length >= 2 && length <= 4) return lensAt(path, 'vector', numbersOf, formatLike);
  const isWords = isList(model) && model.length > 0 && model.every((item) => typeof item === 'string');
  return lensAt(path, isWords ? 'list' : 'other');
}

function lensAt(
  path: Path,
  type: FieldDescription['type'],
  show: (stored: Maybe) => Maybe = (stored) => stored,
  store: (value: FieldValue, stored: Maybe) => FieldValue = (value) => value,
): Lens {
  const group = path.length > 1 ? path.slice(0, -1).map(labelOf).join(' ') : undefined;
  return {
    description: { name: path.join('.'), label: labelOf(path.at(-1)!), type, group },
    paths: [path],
    get: (fields) => show(valueAt(fields, path)),
    put: (fields, value) => withValueAt(fields, path, store(value, valueAt(fields, path))),
  };
}
