import { POSE_KEYS } from '../../../../src/source/pose-keys.js';
import { keyOf, type SourceEdit } from '../../../../src/source/text/edits.js';
import { isList, isPlainObject } from '../../../../src/world/values.js';
import { inOrder, Version } from './version.js';

/** Browsers keep about five million characters for a site. A longer text is left to the server's memory. */
const MAX_TEXT_LENGTH = 500_000;

/** The edits that wait in one version of a source file, as they are stored. */
interface StoredVersion {
  readonly hash: string;
  /** The version's text, by which the edits are found again in a file that has changed. */
  readonly text?: string | undefined;
  readonly saved: readonly SourceEdit[];
  readonly wanted: readonly SourceEdit[];
  readonly subjects: Readonly<Record<string, string>>;
}

/** One source file's waiting edits, as they are stored. */
export interface SourceJournal {
  readonly kind: 'source';
  readonly version: 1;
  readonly versions: readonly StoredVersion[];
}

/** The journal of the versions in which edits wait, unless there are none. */
export function journalOf(all: readonly Version[]): SourceJournal | undefined {
  const versions = all
    .filter(({ waiting }) => waiting.length > 0)
    .map(({ hash, text, saved, wanted, subjects }): StoredVersion => {
      const kept = text !== undefined && text.length <= MAX_TEXT_LENGTH ? text : undefined;
      return {
        hash,
        text: kept,
        saved: inOrder(saved),
        wanted: inOrder(wanted),
        subjects: Object.fromEntries(subjects),
      };
    });
  return versions.length > 0 ? { kind: 'source', version: 1, versions } : undefined;
}

/** The versions of a stored journal, unless it is not one that this release can take up. */
export function versionsOf(data: unknown): Version[] | undefined {
  if (!isJournal(data)) return undefined;
  return data.versions.map(({ hash, text, saved, wanted, subjects }) => {
    const version = new Version(hash, false, text);
    for (const edit of saved) version.saved.set(keyOf(edit), edit);
    for (const edit of wanted) version.wanted.set(keyOf(edit), edit);
    for (const [key, subject] of Object.entries(subjects)) version.subjects.set(key, String(subject));
    return version;
  });
}

function isJournal(data: unknown): data is SourceJournal {
  if (!isPlainObject(data) || data.kind !== 'source' || data.version !== 1 || !isList(data.versions)) return false;
  return data.versions.every(
    (stored) =>
      isPlainObject(stored) &&
      typeof stored.hash === 'string' &&
      (stored.text === undefined || typeof stored.text === 'string') &&
      isPlainObject(stored.subjects) &&
      [stored.saved, stored.wanted].every((edits) => isList(edits) && edits.every(isEdit)),
  );
}

function isEdit(edit: unknown): boolean {
  if (
    !isPlainObject(edit) ||
    typeof edit.token !== 'string' ||
    !Number.isInteger(edit.start) ||
    !Number.isInteger(edit.end)
  )
    return false;
  const { op, value, id, axis } = edit;
  if (op === 'assign') return typeof value === 'number' && POSE_KEYS.includes(axis as string);
  if (op === 'set' || op === 'offset') return typeof value === 'number' || (op === 'set' && typeof value === 'boolean');
  return op === 'remove' || (op === 'copy' && typeof id === 'string');
}
