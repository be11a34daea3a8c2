import { numberOf } from '../../../src/world/formats/json/numbers.js';
import { valueAt } from '../../../src/world/formats/json/pointer.js';
import { KEYS } from '../../../src/world/formats/json/fields.js';
import type { Fields, Vec3 } from '../../../src/world/types.js';
import { isSameCoordinate, neatFactor } from '../../../src/world/view/infer-position.js';
import type { FieldNames } from '../../../src/world/view/mapping.js';

const PAIRS = [['x', 'y'], ['x', 'z'], ...KEYS.position.map((key) => [`${key}.0`, `${key}.1`])] as [string, string][];

/**
 * The fields of a position that has two numbers. The second is the height in a side-on game and the depth in a
 * top-down one, and only where the game put the object tells which. If that could be either, there is no answer.
 */
export function twoAxesOf(fields: Fields, [x, y, z]: Vec3): FieldNames | undefined {
  for (const [first, second] of PAIRS) {
    const [a, b] = [first, second].map((name) => numberOf(valueAt(fields, name.split('.'))));
    if (a === undefined || b === undefined) continue;
    // The numbers may count cells, from their corner or their centre, and the second may run the other way.
    for (const half of [0, 0.5]) {
      const factor = a + half === 0 && x === 0 ? 1 : neatFactor(x / (a + half));
      if (factor === undefined) continue;
      const holds = (value: number): boolean => isSameCoordinate(Math.abs(value), Math.abs((b + half) * factor));
      const [isHeight, isDepth] = [second !== 'z' && holds(y), holds(z)];
      if (isHeight !== isDepth) return isHeight ? [first, second, null] : [first, null, second];
    }
  }
  return undefined;
}
