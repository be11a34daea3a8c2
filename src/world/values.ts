import { MAX_DEPTH } from './limits.js';
import type { Fields, FieldValue, Vec3 } from './types.js';

/** The field, true or false, through which a thing is created and deleted, so that those undo like any other edit. */
export const EXISTS = '$exists';

/** A value that may be absent. */
export type Maybe = FieldValue | undefined;

/** `Array.isArray` for read-only lists. */
export function isList(value: unknown): value is readonly FieldValue[] {
  return Array.isArray(value);
}

/** True for an object that is not a list. */
export function isPlainObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** True for a list of numbers, of the given length if there is one. */
export function isNumbers(value: unknown, length?: number): value is readonly number[] {
  return isList(value) && value.length === (length ?? value.length) && value.every((part) => typeof part === 'number');
}

/** Reads a key that may be named like something on `Object.prototype`. */
export function own(fields: Fields, key: string): Maybe {
  return Object.hasOwn(fields, key) ? fields[key] : undefined;
}

/** Assigns a key, even `__proto__`, as plain data. */
export function put(fields: Record<string, FieldValue>, key: string, value: FieldValue): void {
  if (key !== '__proto__') fields[key] = value;
  else Object.defineProperty(fields, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A copy with one field set, or left out. */
export function withField(fields: Fields, key: string, value: Maybe): Fields {
  const copy = { ...fields };
  if (value === undefined) delete copy[key];
  else put(copy, key, value);
  return copy;
}

/** Deep equality, whatever the order of keys. NaN equals NaN, and 0 equals -0. */
export function same(a: Maybe, b: Maybe): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (isList(a)) {
    if (!isList(b) || a.length !== b.length) return false;
    // A plain loop, since the inspector compares vectors in every frame and a callback would be allocated each time.
    for (let index = 0; index < a.length; index++) if (a[index] !== b[index] && !same(a[index], b[index])) return false;
    return true;
  }
  return isPlainObject(a) && isPlainObject(b) && haveSameFields(a, b);
}

// Apart from `same`, since a function that holds a closure allocates on every call.
function haveSameFields(a: Fields, b: Fields): boolean {
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => same(a[key], own(b, key)));
}

/** The names of the fields that differ. */
export function differing(a: Fields, b: Fields): string[] {
  if (a === b) return [];
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].filter((key) => !same(own(a, key), own(b, key)));
}

/** A copy that is plain data, without -0 or float noise. Numbers that are as in `original` keep every digit. */
export function toPlainData(value: unknown, original: Maybe, depth = 0): FieldValue {
  if (depth > MAX_DEPTH) throw new Error(`it is nested more than ${MAX_DEPTH} deep`);
  if (typeof value === 'number') {
    if (value === original) return original;
    if (!Number.isFinite(value)) throw new Error(`${value} is not a number that a file can hold`);
    const short = Number(value.toPrecision(12));
    return (!Number.isInteger(value) && Math.abs(short - value) <= Math.abs(value) * 1e-15 ? short : value) + 0;
  }
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (isList(value)) {
    return Array.from(value, (item, index) =>
      toPlainData(item, isList(original) ? original[index] : undefined, depth + 1),
    );
  }
  if (!isPlainObject(value)) throw new Error(`a file cannot hold a value of type ${typeof value}`);
  const copy: Record<string, FieldValue> = {};
  for (const [key, item] of Object.entries(value)) {
    if (item !== undefined)
      put(copy, key, toPlainData(item, isPlainObject(original) ? own(original, key) : undefined, depth + 1));
  }
  return copy;
}

/** Rounds to some decimals, with no -0. */
export function round(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}

/** Rounds `next`, but gives `stored` back if the two differ only by floating-point error. */
export function shorten(next: number, stored: number, decimals: number): number {
  return Math.abs(next - stored) <= 1e-7 + Math.abs(stored) * 1e-12 ? stored : round(next, decimals);
}

/** Like `shorten`, for factors, where small ones need their significant digits. */
export function shortenFactor(next: number, stored: number): number {
  if (Math.abs(next - stored) <= Math.abs(stored) * 1e-7) return stored;
  return Math.abs(next) >= 1 ? round(next, 4) : Number(next.toPrecision(4)) + 0;
}

/** Builds a vector by calling `part` for each axis. */
export function eachAxis(part: (axis: 0 | 1 | 2) => number): Vec3 {
  return [part(0), part(1), part(2)];
}

/** A field as three numbers. One number stands for all three. */
export function asVec3(value: Maybe, fallback = 0): Vec3 {
  return eachAxis((axis) => asNumber(isList(value) ? value[axis] : value, fallback));
}

/** A field as a number, even if it is stored as a string. */
export function asNumber(value: Maybe, fallback = 0): number {
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : fallback;
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The number that differs most from `from`: the one that a drag along one axis changed. */
export function furthest(numbers: readonly number[], from: number): number {
  return numbers.reduce((best, next) => (Math.abs(next - from) > Math.abs(best - from) ? next : best));
}

/** `1 edit`, `2 edits`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}
