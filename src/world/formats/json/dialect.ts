import type { FullReading } from '../../format.js';
import type { Entity, FieldValue } from '../../types.js';
import type { Maybe } from '../../values.js';
import type { ReportAt } from './bad-transforms.js';
import type { Channel, StoredChannel } from './fields.js';
import type { Holder } from './settings.js';

/** The entities and rules of one family of JSON files: plain, three.js or glTF. Entity ids are JSON Pointers. */
export interface Dialect extends Pick<FullReading, 'flavor' | 'whyFixed' | 'whyTransformIgnored' | 'indexOf'> {
  readonly entities: readonly Entity[];
  /** The objects that may have settings. */
  readonly holders?: readonly Holder[];
  /** For each kind, a list that has no entities now and can take them. */
  readonly emptyLists?: ReadonlyMap<string, string>;
  /** Reports each value that is meant as a position, rotation or scale and cannot be read as one. */
  findProblems(report: ReportAt): void;
  /** How a channel is stored when an entity first gets it, where the format says. */
  stored?(channel: Channel): StoredChannel;
  /** Throws on a value that this family does not allow. */
  check?(entity: Entity, field: string, value: Maybe): void;
  /** Throws if an entity, as it is stored, cannot be copied. */
  checkCopy?(raw: FieldValue): void;
}
