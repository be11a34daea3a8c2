// Finds values that are meant as a position, rotation or scale and cannot be read as one.
import type { Fields, FieldValue } from '../../types.js';
import { isList, isNumbers, isPlainObject, own, type Maybe } from '../../values.js';
import { axesOf, numberOf, numbersOf, orderOf } from './numbers.js';
import { nonPointKeyTest, suggestsPoint } from './point-keys.js';
import { pointerTo } from './pointer.js';
import { channelValue, decodeFields, KEYS } from './fields.js';

/** Notes a problem with the value that a JSON Pointer names. */
export type ReportAt = (pointer: string, message: string, warning?: boolean) => void;

type Key = string | number;

const DECIMAL_COMMA = /^\s*[+-]?\d[\d. ]*,\d+\s*$/;
const NUMBER_LIKE = /^\s*([+\-−]?[\d.,][\d.,\s]*|-?(NaN|Infinity))?\s*$/;
const THREE_NUMBERS_IN_TEXT = /^\W*(\d[\d.]*[\s,;]+-?){2,5}\d[\d.]*\W*$/;
const SINGLE_POINT_KEY = /^(spawn|start|target|origin|cent(er|re)|goal|exit)$|(pos|position|point)$/i;

/** Reports the keys of an object that do not hold exactly the count of numbers that a format prescribes for them. */
export function checkVectors(raw: Fields, id: string, lengths: Record<string, number>, report: ReportAt): void {
  for (const [key, length] of Object.entries(lengths)) {
    const value = raw[key];
    const numbers = length === 3 && isList(value) && orderOf(value) ? value.slice(0, 3) : value;
    if (value === undefined || (isNumbers(numbers, length) && numbers.every(Number.isFinite))) continue;
    report(pointerTo(id, key), messageFor(key, value, length));
  }
}

/**
 * Reports the bad transforms in a game's own JSON. It has no schema, so a value counts as bad only on evidence: it is
 * partly numbers, or the other items of its list have a good position. Where the game may mean it, it is a warning.
 */
export function checkPlainTransforms(root: FieldValue, reportAt: ReportAt): void {
  const isNonPointKey = nonPointKeyTest();
  const path: Key[] = [];
  const report = (key: Key, message: string, warning = false): true => {
    const pointer = [...path, key].reduce<string>((parent, next) => pointerTo(parent, String(next)), '');
    reportAt(pointer, message, warning);
    return true;
  };

  function visit(value: FieldValue, key: Key, kind: string, isAmongPlaced?: () => boolean): void {
    path.push(key);
    visitValue(value, kind, isAmongPlaced);
    path.pop();
  }

  function visitValue(value: FieldValue, kind: string, isAmongPlaced: () => boolean = () => false): void {
    if (isList(value)) visitList(value, kind);
    else if (isPlainObject(value)) visitObject(value, kind, isAmongPlaced);
  }

  function visitList(list: readonly FieldValue[], kind: string): void {
    const hasPlaced = once(() => list.some((item) => isPlainObject(item) && isPlaced(item)));
    const hasPoints = once(() => list.filter((item) => isList(item) && isPoint(item)).length * 2 >= list.length);
    list.forEach((item, index) => {
      if (typeof item !== 'object' || item === null) return;
      const isSuspect = isList(item) && !isPoint(item) && item.some(isNumberLike) && !isNonPointKey(kind);
      if (isSuspect && (hasPoints() || (suggestsPoint(kind) && item.length === 3 && isDamaged(item)))) {
        report(index, messageFor('point', item, 3), numbersOf(item) !== undefined);
      } else visit(item, index, kind, hasPlaced);
    });
  }

  function visitObject(raw: Fields, kind: string, isAmongPlaced: () => boolean): void {
    const hasPosition = isPlaced(raw);
    if (!hasPosition && !isNonPointKey(kind)) checkAxes(raw, isAmongPlaced);
    for (const key in raw) {
      const value = raw[key]!;
      const isReported = hasPosition ? checkRotationOrScale(key, value) : checkPosition(key, value, isAmongPlaced);
      if (!isReported && typeof value === 'object')
        visit(value, key, key, key === 'transform' ? isAmongPlaced : undefined);
    }
  }

  // The position is spread over the object's own `x`, `y` and `z`.
  function checkAxes(raw: Fields, isAmongPlaced: () => boolean): void {
    const axes = axesOf(raw)?.slice(0, 3);
    if (!axes) return;
    const present = axes.filter((axis) => axis in raw);
    const parts = present.map((axis) => raw[axis]!);
    const isBad = (present.length === 3 && parts.some(isNumberLike)) || (present.length === 2 && isDamaged(parts));
    const bad = present.find((axis) => numberOf(raw[axis]) === undefined);
    if (bad && (isBad || isAmongPlaced())) report(bad, messageFor(`position's ${bad}`, raw[bad]!, 1));
    else if (!bad && isAmongPlaced()) {
      const missing = axes.filter((axis) => !(axis in raw)).join(' or ');
      report(present[0]!, `the position has no ${missing}, unlike the others in its list`, true);
    }
  }

  function checkPosition(key: string, value: FieldValue, isAmongPlaced: () => boolean): boolean {
    const parts = partsOf(value);
    if (KEYS.position.includes(key)) {
      const isTooLong = parts.length > 3 && parts.length <= 6 && parts.some(isNumberLike);
      const isBad = isTooLong || (parts.length <= 3 && parts.some(isNumberLike) && !numbersOf(parts));
      const isText = typeof value === 'string' && THREE_NUMBERS_IN_TEXT.test(value);
      return (isBad || isText || isAmongPlaced()) && report(key, messageFor('position', value, 3), !isBad);
    }
    if (!isList(value)) return false;
    if (key === 'matrix' || key === 'transform') {
      const isBad = value.length === 16 ? isDamaged(value) : value.some(isNumberLike) && isAmongPlaced();
      return isBad && report(key, messageFor('matrix', value, 16));
    }
    if (!suggestsPoint(key) || isNonPointKey(key)) return false;
    if (value.length === 3) return isDamaged(value) && report(key, messageFor('point', value, 3));
    const isTooLong = value.length > 3 && value.length <= 6 && isNumbers(value) && SINGLE_POINT_KEY.test(key);
    return isTooLong && report(key, messageFor('point', value, 3), true);
  }

  function checkRotationOrScale(key: string, value: FieldValue): boolean {
    const channel = KEYS.rotation.includes(key) ? 'rotation' : KEYS.scale.includes(key) ? 'scale' : undefined;
    if (!channel || channelValue(channel, value) !== undefined) return false;
    if (typeof value === 'string') return DECIMAL_COMMA.test(value) && report(key, messageFor(channel, value, 1));
    const parts = partsOf(value);
    return isDamaged(parts) && report(key, messageFor(channel, value, parts.length));
  }

  visitValue(root, '');
}

function isPlaced(raw: Fields): boolean {
  return channelValue('position', decodeFields(raw).position) !== undefined;
}

function isPoint(list: readonly FieldValue[]): boolean {
  return list.length === 3 && numbersOf(list) !== undefined;
}

// `null` counts because `JSON.stringify` writes NaN so.
function isNumberLike(value: Maybe): boolean {
  return value === null || typeof value === 'number' || (typeof value === 'string' && NUMBER_LIKE.test(value));
}

// True if every part is meant as a number, and one of them is none.
function isDamaged(parts: readonly FieldValue[]): boolean {
  return parts.every(isNumberLike) && parts.some((part) => numberOf(part) === undefined);
}

function partsOf(value: FieldValue): readonly FieldValue[] {
  if (!isPlainObject(value)) return isList(value) ? value : [];
  return (axesOf(value) ?? []).map((axis) => own(value, axis)).filter((part) => part !== undefined);
}

function messageFor(what: string, value: FieldValue, length: number): string {
  const text = JSON.stringify(value, (_, part: unknown) =>
    part === Infinity || part === -Infinity ? `${part}` : part,
  );
  const wanted = ['a number', 'two numbers', 'three numbers', 'four numbers'][length - 1] ?? `${length} numbers`;
  const hasComma = [value, ...partsOf(value)].some((part) => typeof part === 'string' && DECIMAL_COMMA.test(part));
  const shown = text.length > 60 ? `${text.slice(0, 59)}…` : text;
  return `the ${what} ${shown} is not ${wanted}${hasComma ? '; the decimal mark is a dot' : ''}`;
}

function once(compute: () => boolean): () => boolean {
  let answer: boolean | undefined;
  return () => (answer ??= compute());
}
