import type { Edit } from '../history.js';
import type { Fields } from '../types.js';
import { differing, EXISTS, own, type Maybe } from '../values.js';

/** One entity for as long as the page lives: through saves, and through versions of the file that renumber it. */
export interface DraftEntity {
  readonly kind: string;
  /** Its id in the present document; none while it is in no version of the file. */
  id: string | undefined;
  fields: Fields;
  exists: boolean;
  /** Its fields on disk; none if it is not there. */
  saved: Fields | undefined;
  /** Its fields on disk before someone else removed it. It is recognised by them if it comes back. */
  lastSaved?: Fields;
  /** The entity that it was copied from. */
  original?: DraftEntity;
  /** The fields that someone else changed too, until the user picks a side. */
  clashes?: Set<string>;
}

/** One edit that waits to be saved. For `EXISTS`, the values say whether the entity exists. */
export interface DraftEdit extends Edit<DraftEntity> {
  readonly isClash: boolean;
}

/** How an entity differs from the disk. */
export function waitingIn(target: DraftEntity): DraftEdit[] {
  const { saved, fields, exists, clashes } = target;
  const edit = (field: string, before: Maybe, after: Maybe): DraftEdit => {
    return { target, field, before, after, isClash: clashes?.has(field) ?? false };
  };
  if (!saved || !exists) return exists === Boolean(saved) ? [] : [edit(EXISTS, !exists, exists)];
  return differing(saved, fields).map((field) => edit(field, own(saved, field), own(fields, field)));
}
