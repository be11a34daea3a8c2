import type { FieldDescription, Fields, FieldValue, Placement } from '../types.js';
import type { Maybe } from '../values.js';
import type { Path } from './paths.js';

/** One field as the inspector shows it, joined to how the entity stores it. */
export interface Lens {
  readonly description: FieldDescription;
  /** The stored values that it covers. */
  readonly paths: readonly Path[];
  get(fields: Fields): Maybe;
  put(fields: Fields, value: FieldValue): Fields;
}

/** All that the editor sees of one entity. Its placement works on shown values, by the names of the lenses. */
export interface RecordView {
  readonly icon: string;
  readonly color: number;
  readonly placement: Placement | undefined;
  /** The lenses that the placement reads. Markers need only these, so the rest are made on demand. */
  readonly placing: readonly Lens[];
  others(): readonly Lens[];
}

/** A name for people: `spawnDelay` and `spawn_delay` give "Spawn delay". */
export function labelOf(key: string): string {
  const words = key.replace(/([a-z\d])([A-Z])(?=[a-z])/g, (_, a: string, b: string) => `${a} ${b.toLowerCase()}`);
  const spaced =
    words
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .replaceAll('_', ' ')
      .trim() || key;
  return spaced.charAt(0).toUpperCase() + spaced.slice(1);
}
