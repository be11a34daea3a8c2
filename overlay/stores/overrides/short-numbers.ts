import type { Object3D } from 'three';
import { isNumbers, round, type Maybe } from '../../../src/world/values.js';

/** A place is kept to a thousandth of a world unit, and to more where the number itself is small. */
const PLACE_DECIMALS = 3;
const DIGITS = 4;
/** What is left of zero after a turn is far below this many decimals, and anything that was meant is above. */
const MAX_DECIMALS = 8;

/** A field's value in as few digits as draw the same picture. `space` is the object that its positions are in. */
export function shortValue(field: string, value: Maybe, space: Object3D | null | undefined): Maybe {
  if (typeof value === 'number') return Number(value.toPrecision(12)) === value ? value : significant(value, 6);
  if (!isNumbers(value) || field.startsWith('userData')) return value;
  const decimals = PLACE_DECIMALS + extraDecimalsIn(space);
  if (field.endsWith('position')) return value.map((part) => shortPlace(part, decimals));
  if (field === 'rotation') return value.map((part) => round(part, DIGITS));
  if (field === 'scale') return value.map((part) => significant(part, DIGITS + 1));
  if (field !== 'matrix') return value;
  return value.map((part, index) => {
    if (index >= 12) return shortPlace(part, decimals);
    const column = index - (index % 4);
    return round(part, decimalsFor(Math.hypot(...value.slice(column, column + 3)), DIGITS + 1));
  });
}

function shortPlace(value: number, decimals: number): number {
  const ownDecimals = Math.abs(value) < 0.1 && Math.abs(value) > 1e-6 ? decimalsFor(value, PLACE_DECIMALS) : 0;
  const typed = round(value, decimals + 1);
  return typed === value ? typed : round(value, Math.max(decimals, ownDecimals));
}

function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits)) + 0;
}

/** How many decimals give a number of this size so many significant digits. */
function decimalsFor(size: number, digits: number): number {
  const decimals = digits - 1 - Math.floor(Math.log10(Math.abs(size)));
  return Math.max(0, Math.min(decimals, MAX_DECIMALS + 4));
}

function extraDecimalsIn(space: Object3D | null | undefined): number {
  const scale = space?.matrixWorld.getMaxScaleOnAxis() ?? 1;
  return scale > 1.5 ? Math.min(Math.ceil(Math.log10(scale) - 0.01), MAX_DECIMALS) : 0;
}
