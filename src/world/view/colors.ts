import { numberOf, numbersOf, formatLike } from '../formats/json/numbers.js';
import type { FieldValue } from '../types.js';
import { isList, isPlainObject, round, type Maybe } from '../values.js';

const HEX = /^(#|0x)([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;
const RGBA = ['r', 'g', 'b', 'a'];

/** True where a value is a colour: by its spelling alone, or for numbers by the key as well. */
export function isColor(key: string, value: Maybe): boolean {
  if (typeof value === 'string' && /^(#|0x.{6}$)/i.test(value) && HEX.test(value)) return true;
  return (
    (/colou?r$|^(tint|emissive|specular|background)$/i.test(key) || isPlainObject(value)) &&
    channelsOf(value) !== undefined
  );
}

/** A stored colour as channels from 0 to 1. `model` is the colour that the file had, which sets their range. */
export function channelsOf(value: Maybe, model = value): number[] | undefined {
  const digits = typeof value === 'string' ? HEX.exec(value)?.[2] : undefined;
  if (digits)
    return digits.match(digits.length > 4 ? /../g : /./g)!.map((part) => parseInt(part.padEnd(2, part), 16) / 255);
  const packed = numberOf(value);
  if (packed !== undefined) {
    if (!Number.isInteger(packed) || packed < 0 || packed > 0xffffff) return undefined;
    return [16, 8, 0].map((shift) => ((packed >> shift) & 255) / 255);
  }
  return partsOf(value)?.map((part, index) => part / rangeOf(model, index));
}

/** Channels from 0 to 1, spelled as `model` is. */
export function formatColor(channels: readonly number[], model: FieldValue): FieldValue {
  const old = channelsOf(model) ?? [0, 0, 0];
  const next = old.map((part, index) => channels[index] ?? part);
  const bytes = next.map((part) => Math.round(Math.min(1, Math.max(0, part)) * 255));
  const [, prefix, digits] = (typeof model === 'string' && HEX.exec(model)) || [];
  if (digits) {
    const isShort = digits.length <= 4 && bytes.every((byte) => byte % 17 === 0);
    const hex = bytes.map((byte) => (isShort ? (byte / 17).toString(16) : byte.toString(16).padStart(2, '0'))).join('');
    return prefix + (/[A-F]/.test(digits) ? hex.toUpperCase() : hex);
  }
  if (typeof model !== 'object') return formatLike((bytes[0]! << 16) | (bytes[1]! << 8) | bytes[2]!, model);
  const parts = partsOf(model)!.map((part, index) =>
    Math.abs(next[index]! - old[index]!) < 1e-6
      ? part
      : rangeOf(model, index) > 1
        ? bytes[index]!
        : round(next[index]!, 3),
  );
  if (!isPlainObject(model)) return formatLike(parts, model);
  return { ...model, ...Object.fromEntries(parts.map((part, at) => [RGBA[at], formatLike(part, model[RGBA[at]!])])) };
}

function partsOf(value: Maybe): readonly number[] | undefined {
  const list = isPlainObject(value) ? RGBA.slice(0, 'a' in value ? 4 : 3).map((key) => value[key] ?? null) : value;
  return isList(list) && (list.length === 3 || list.length === 4) ? numbersOf(list) : undefined;
}

// Whole numbers with one above 1 are bytes. Alpha often runs to 1 even then, as in CSS.
function rangeOf(model: Maybe, index: number): number {
  const parts = partsOf(model) ?? [];
  const group = index === 3 ? parts.slice(3) : parts.slice(0, 3);
  return group.every(Number.isInteger) && group.some((part) => part > 1) ? 255 : 1;
}
