import { type Object3D, SRGBColorSpace } from 'three';
import type { FieldValue } from '../../../src/world/types.js';
import { is } from '../flags.js';
import { srgbOf } from '../old-three.js';

type Holder = Record<string, unknown>;

/** Vectors, quaternions and matrices. */
interface Numbers {
  toArray(out?: number[]): number[];
  fromArray(values: readonly number[]): unknown;
}

const MAX_DEPTH = 6;

const steps = new Map<string, string[]>();
/** What a value was read from, where converting back would lose digits: undo puts in the very same numbers. */
const originals = new WeakMap<object, readonly number[]>();
const numbers: number[] = [];
const srgb = { r: 0, g: 0, b: 0 };

/** The value at a dotted path as plain data. It is `previous` itself if that still holds, which allocates nothing. */
export function readProperty(root: object, path: string, previous?: FieldValue): FieldValue | undefined {
  const keys = split(path);
  const value = toFieldValue(holderOf(root, keys)?.[keys[keys.length - 1]!], previous);
  if (path === 'rotation' && value !== previous && Array.isArray(value)) {
    originals.set(value, (root as Object3D).quaternion.toArray());
  }
  return value;
}

/** Sets the value at a dotted path. Vectors and colours change in place. A path that leads nowhere is left alone. */
export function writeProperty(root: object, path: string, value: FieldValue | undefined): void {
  const keys = split(path);
  const holder = holderOf(root, keys);
  if (!holder) return;
  writeKey(holder, keys[keys.length - 1]!, value);
  const exact = path === 'rotation' && Array.isArray(value) ? originals.get(value) : undefined;
  const { quaternion } = root as Object3D;
  if (exact && quaternion.toArray().some((part, index) => !Object.is(part, exact[index])))
    quaternion.fromArray([...exact]);
}

/** Sets one property from plain data. */
export function writeKey(object: object, key: string, value: FieldValue | undefined): void {
  const holder = object as Holder;
  const current = holder[key];
  if (!Array.isArray(value)) {
    if (isPlain(value) && typeof current === 'object' && current !== null) {
      for (const [name, part] of Object.entries(value)) if (name !== '__proto__') writeKey(current, name, part);
    } else holder[key] = structuredClone(value);
    return;
  }
  const [x = 0, y = 0, z = 0] = value as number[];
  if (is(current, 'isColor')) {
    const exact = originals.get(value);
    if (exact) current.fromArray(exact);
    else current.setRGB(x, y, z, SRGBColorSpace);
  } else if (is(current, 'isEuler')) current.set(x, y, z);
  else if (isNumbers(current)) current.fromArray(value as number[]);
  else if (Array.isArray(current)) current.splice(0, current.length, ...structuredClone(value));
  else holder[key] = structuredClone(value);
}

/** A live value as plain data: colours as sRGB channels, vectors as arrays. Undefined for what has no such form. */
export function toFieldValue(value: unknown, previous?: FieldValue, depth = 0): FieldValue | undefined {
  if (typeof value === 'number' || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value !== 'object' || depth > MAX_DEPTH) return undefined;
  if (value === null) return null;
  if (is(value, 'isColor')) {
    srgbOf(value, srgb);
    const channels = triple(tidy(srgb.r), tidy(srgb.g), tidy(srgb.b), previous);
    if (channels !== previous) originals.set(channels, [value.r, value.g, value.b]);
    return channels;
  }
  if (is(value, 'isEuler')) return triple(value.x, value.y, value.z, previous);
  if (isNumbers(value)) {
    if (!Array.isArray(previous)) return value.toArray();
    value.toArray(numbers);
    for (let index = 0; index < previous.length; index++) {
      if (previous[index] !== numbers[index]) return value.toArray();
    }
    return previous;
  }
  return copyData(value, depth);
}

function copyData(value: object, depth: number): FieldValue | undefined {
  if (Array.isArray(value)) return value.map((part) => toFieldValue(part, undefined, depth + 1) ?? null);
  if (!isPlain(value)) return undefined;
  const entries = Object.entries(value).map(([key, part]) => [key, toFieldValue(part, undefined, depth + 1)]);
  return Object.fromEntries(entries.filter(([, part]) => part !== undefined)) as FieldValue;
}

/** The live value at a dotted path. */
export function propertyAt(root: object, path: string): unknown {
  const keys = split(path);
  return holderOf(root, keys)?.[keys[keys.length - 1]!];
}

/** Whether a value is an object literal. */
export function isPlain(value: unknown): value is Record<string, FieldValue> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function split(path: string): string[] {
  let keys = steps.get(path);
  if (!keys) steps.set(path, (keys = path.split('.')));
  return keys;
}

function holderOf(root: object, keys: readonly string[]): Holder | undefined {
  let holder: unknown = root;
  for (let index = 0; index < keys.length; index++) {
    if (typeof holder !== 'object' || holder === null || keys[index] === '__proto__') return undefined;
    if (index < keys.length - 1) holder = (holder as Holder)[keys[index]!];
  }
  return holder as Holder;
}

function isNumbers(value: unknown): value is Numbers {
  return typeof (value as Partial<Numbers> | null | undefined)?.fromArray === 'function';
}

function triple(x: number, y: number, z: number, previous: FieldValue | undefined): readonly number[] {
  const isSame = Array.isArray(previous) && previous[0] === x && previous[1] === y && previous[2] === z;
  return isSame ? (previous as number[]) : [x, y, z];
}

/** three's sRGB conversion is good to about five digits: white comes back as 0.99999999999. */
function tidy(channel: number): number {
  return Math.round(channel * 1e4) / 1e4;
}
