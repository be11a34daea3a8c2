import type { Fields } from '../types.js';
import { differing, EXISTS, own, type Maybe } from '../values.js';

/** One record for as long as the page lives: through saves, and through versions of the file that renumber it. */
export interface DraftEntity {
  readonly kind: string;
  /** Its id in the document of the moment; none while it is in no version of the file. */
  id: string | undefined;
  fields: Fields;
  exists: boolean;
  /** Its fields on disk; none if it is not there. */
  saved: Fields | undefined;
  /** What it was on disk before someone else took it out, by which it is known if it comes back. */
  lastSaved?: Fields;
  /** The record that it was copied from. */
  original?: DraftEntity;
  /** The fields that someone else changed too, until the user picks a side. */
  clashes?: Set<string>;
}

/** One edit that waits to be saved. For `EXISTS`, the values say whether the record exists. */
export interface PendingField {
  readonly row: DraftEntity;
  readonly field: string;
  readonly before: Maybe;
  readonly after: Maybe;
  readonly isClash: boolean;
}

/** How a row differs from the disk. */
export function pendingIn(row: DraftEntity): PendingField[] {
  const { saved, fields, exists, clashes } = row;
  const edit = (field: string, before: Maybe, after: Maybe): PendingField => {
    return { row, field, before, after, isClash: clashes?.has(field) ?? false };
  };
  if (!saved || !exists) return exists === Boolean(saved) ? [] : [edit(EXISTS, !exists, exists)];
  return differing(saved, fields).map((field) => edit(field, own(saved, field), own(fields, field)));
}
