import { numberOf } from '../../../src/world/formats/json/numbers.js';
import { valueAt } from '../../../src/world/formats/json/pointer.js';
import { KEYS } from '../../../src/world/formats/json/fields.js';
import type { Fields, Vec3 } from '../../../src/world/types.js';
import type { FieldNames } from '../../../src/world/view/mapping.js';

const PAIRS = [['x', 'y'], ['x', 'z'], ...KEYS.position.map((key) => [`${key}.0`, `${key}.1`])] as [string, string][];

/**
 * The fields of a position that has two numbers. The second is the height in a side-on game and the depth in a
 * top-down one, and only where the game put the object tells which. If that could be either, there is no answer.
 */
export function twoAxesOf(fields: Fields, [x, y, z]: Vec3): FieldNames | undefined {
  // An instance's matrix has only 32-bit numbers.
  const holds = (name: string, value: number): boolean =>
    Math.fround(numberOf(valueAt(fields, name.split('.'))) ?? NaN) === Math.fround(value);
  for (const [first, second] of PAIRS) {
    const [isHeight, isDepth] = [second !== 'z' && holds(second, y), holds(second, z)];
    if (holds(first, x) && isHeight !== isDepth) return isHeight ? [first, second, null] : [first, null, second];
  }
  return undefined;
}
