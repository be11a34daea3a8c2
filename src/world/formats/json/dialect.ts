import type { FullReading } from '../../format.js';
import type { Entity, FieldValue } from '../../types.js';
import type { Maybe } from '../../values.js';
import type { Channel, Stored } from './record.js';

/** What one family of JSON files takes for its records. Their ids are JSON Pointers. */
export interface Dialect extends Pick<FullReading, 'flavor' | 'whyFixed' | 'indexOf'> {
  readonly entities: readonly Entity[];
  /** For each kind, a list that has no records now and can take them. */
  readonly emptyLists?: ReadonlyMap<string, string>;
  /** Values that look meant as a position and are none, by pointer. */
  readonly faults?: readonly { readonly pointer: string; readonly message: string }[];
  /** How a channel is stored when a record first gets it, where the format says. */
  stored?(channel: Channel): Stored;
  /** Throws on a value that this family does not allow. */
  check?(entity: Entity, field: string, value: Maybe): void;
  /** Throws if a record, as it is stored, cannot be copied. */
  checkCopy?(raw: FieldValue): void;
}
