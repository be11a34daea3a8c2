import type { FieldDescription, Fields, FieldValue, Placement } from '../types.js';
import type { Maybe } from '../values.js';
import type { Path } from './paths.js';

/** Reads and writes one inspector field, converting between the value that is shown and what the entity stores. */
export interface Accessor {
  readonly description: FieldDescription;
  /** The stored values that it covers. */
  readonly paths: readonly Path[];
  get(fields: Fields): Maybe;
  put(fields: Fields, value: FieldValue): Fields;
}

/** All that the editor sees of one entity. Its placement works on shown values, by the names of the accessors. */
export interface EntityView {
  readonly icon: string;
  readonly color: number;
  readonly placement: Placement | undefined;
  /** The accessors that the placement reads. Markers need only these, so the rest are made on demand. */
  readonly placing: readonly Accessor[];
  others(): readonly Accessor[];
}
