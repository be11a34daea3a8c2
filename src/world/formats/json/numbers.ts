// The ways in which games spell a number or a few of them.
import type { Fields, FieldValue } from '../../types.js';
import { isList, isPlainObject, type Maybe } from '../../values.js';

const NUMERIC = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const AXES = [
  ['x', 'y', 'z', 'w'],
  ['X', 'Y', 'Z', 'W'],
  ['_x', '_y', '_z', '_w'],
] as const;

/** A finite number, or one in a string. */
export function numberOf(value: Maybe): number | undefined {
  const number = typeof value === 'string' && NUMERIC.test(value) ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

/** The keys under which an object has its x, y, z and w. */
export function axesOf(value: Fields): readonly [string, string, string, string] | undefined {
  for (const axes of AXES) if (axes[0] in value || axes[1] in value || axes[2] in value) return axes;
  return undefined;
}

/** The numbers of `[x, y, z]`, of `{ x, y, z }` with any axis left to `omitted`, or of either with a `w`. */
export function numbersOf(value: Maybe, omitted = 0): readonly number[] | undefined {
  if (isList(value)) {
    let isPlain = true;
    for (let at = 0; at < value.length; at++) isPlain &&= Number.isFinite(value[at]);
    if (isPlain) return value as readonly number[];
    const parts = (orderOf(value) ? value.slice(0, 3) : value).map(numberOf);
    return parts.includes(undefined) ? undefined : (parts as number[]);
  }
  if (!isPlainObject(value)) return undefined;
  if (Number.isFinite(value.x) && Number.isFinite(value.y) && Number.isFinite(value.z) && value.w === undefined) {
    return [value.x as number, value.y as number, value.z as number];
  }
  const axes = axesOf(value);
  if (!axes) return undefined;
  const x = axes[0] in value ? numberOf(value[axes[0]]) : omitted;
  const y = axes[1] in value ? numberOf(value[axes[1]]) : omitted;
  const z = axes[2] in value ? numberOf(value[axes[2]]) : omitted;
  if (x === undefined || y === undefined || z === undefined) return undefined;
  const w = numberOf(value[axes[3]]);
  return w === undefined ? [x, y, z] : [x, y, z, w];
}

/** The order that three.js stores with a set of Euler angles. */
export function orderOf(value: Maybe): string | undefined {
  const order = isList(value) ? value[3] : isPlainObject(value) ? (value.order ?? value._order) : undefined;
  return typeof order === 'string' && /^(XYZ|XZY|YXZ|YZX|ZXY|ZYX)$/.test(order) ? order : undefined;
}

/** Gives a number or a vector the form of `model`: list or object, numbers or strings. Unchanged parts keep their text. */
export function formatLike(value: FieldValue, model: Maybe, omitted = 0): FieldValue {
  if (typeof value === 'number') {
    if (typeof model !== 'string' || numberOf(model) === undefined) return value;
    return numberOf(model) === value ? model : String(value);
  }
  if (!isList(value) || !numbersOf(model)) return value;
  if (isList(model)) {
    const parts = value.map((part, index) => formatLike(part, model[index] ?? model[0]));
    return orderOf(model) && parts.length === 3 ? [...parts, model[3]!] : parts;
  }
  const copy: Record<string, FieldValue> = { ...(model as Fields) };
  const axes = axesOf(copy)!;
  if (value.length < 3 || value.length > 4) return value;
  const any = axes.map((axis) => copy[axis]).find((part) => part !== undefined);
  axes.forEach((axis, index) => {
    const part = value[index];
    if (part === undefined) delete copy[axis];
    else if (axis in copy || part !== omitted || index === 3) {
      copy[axis] = axis in copy || typeof any !== 'string' ? formatLike(part, copy[axis]) : JSON.stringify(part);
    }
  });
  return copy;
}
