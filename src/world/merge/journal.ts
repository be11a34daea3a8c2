import { isSettingsId } from '../formats/json/settings.js';
import { hashText } from '../hash.js';
import { isList, isPlainObject, same } from '../values.js';
import { changeOf, type Draft, type EntityChange } from './draft.js';
import {
  contentKey,
  identityOf,
  indexBy,
  isAlike,
  isInPlace,
  returnKey,
  sharedStart,
  type Content,
} from './likeness.js';
import type { Match } from './align.js';

/** One entity's waiting edits, with enough to find the entity in a file that has changed. */
export interface JournalEntry extends EntityChange {
  readonly kind: string;
  /** Its place among the file's entities; for a new entity, that of the one that it copies. */
  readonly index?: number;
  /** Hashes of the entities before and after it. */
  readonly neighbours?: readonly string[];
}

/** One file's waiting edits, as they are stored. */
export interface Journal {
  readonly version: 1;
  /** The version of the file that they were made on. */
  readonly hash: string;
  readonly records?: readonly string[];
  readonly entries: readonly JournalEntry[];
}

// The journal is written after every gesture, and hashing is most of that.
const marks = new WeakMap<object, string>();

/** The waiting edits of a file, unless there are none. */
export function journalOf(draft: Draft): Journal | undefined {
  const entities = new Set(draft.waiting().map(({ target: entity }) => entity));
  if (entities.size === 0) return undefined;
  const { onDisk } = draft;
  const wanted = new Set([...entities].map((entity) => (entity.saved ? entity : entity.original)));
  const indexes = new Map<unknown, number>();
  onDisk.forEach((entity, index) => wanted.has(entity) && indexes.set(entity, index));
  const entries = [...entities].map((entity): JournalEntry => {
    const index = indexes.get(entity.saved ? entity : entity.original);
    const neighbours =
      entity.saved &&
      [-1, 1].map((step) => (isSettingsId(onDisk[index! + step]?.id) ? '' : markOf(savedAt(draft, index! + step))));
    return { kind: entity.kind, index, neighbours, ...changeOf(entity) };
  });
  return { version: 1, hash: draft.disk, records: draft.options.records, entries };
}

/** True for stored data that this release can take up. */
export function isJournal(data: unknown): data is Journal {
  if (!isPlainObject(data) || data.version !== 1 || typeof data.hash !== 'string' || !isList(data.entries))
    return false;
  if (data.records !== undefined && !(isList(data.records) && data.records.every((it) => typeof it === 'string')))
    return false;
  return data.entries.every(
    (entry) =>
      isPlainObject(entry) &&
      typeof entry.kind === 'string' &&
      [entry.before, entry.after].every((fields) => fields === undefined || isPlainObject(fields)) &&
      [entry.clashes, entry.neighbours].every((list) => list === undefined || isList(list)),
  );
}

/** Makes a journal's edits again, merged with whatever changed since. Gives the reasons for any that are refused. */
export function replay(draft: Draft, journal: Journal): string[] {
  draft.listMore(journal.records ?? []);
  const { onDisk } = draft;
  const isSameFile = journal.hash === draft.disk;
  const saved = onDisk.map((_, index) => savedAt(draft, index)!);
  let made: Finder | undefined;
  const finder = (): Finder =>
    (made ??= finderOf(
      saved,
      onDisk.findLastIndex(({ id }) => !isSettingsId(id)),
    ));
  const matches = journal.entries.map((entry): Match | undefined => {
    const { kind, before, index = -1 } = entry;
    if (!before) return undefined;
    const isThere = isSameFile && saved[index]?.kind === kind && same(saved[index].fields, before);
    return isThere ? { index, isSure: true } : finder().find({ kind, fields: before }, entry);
  });
  // If two of the journal's edits match one entity, a sure match wins. The other is offered as a removed entity.
  const claims = new Map<number, Match>();
  for (const match of matches) if (match && !claims.get(match.index)?.isSure) claims.set(match.index, match);

  // An overrides file has one entity for a key, whoever made it first.
  const keyed = new Map(
    draft.entities
      .filter((entity) => entity.exists && entity.fields.$key !== undefined)
      .map((entity) => [returnKey(entity), entity]),
  );

  return journal.entries.flatMap((entry, at) => {
    const { kind, before, after = {}, index = -1 } = entry;
    const match = matches[at];
    if (match && claims.get(match.index) === match)
      return draft.reapply(onDisk[match.index]!, entry, match.isSure) ?? [];
    const twin = before ? undefined : keyed.get(returnKey({ kind, fields: after }));
    if (twin) return draft.reapply(twin, { ...entry, before: sharedStart(twin) }, true) ?? [];
    if (!before && !isSameFile && finder().has({ kind, fields: after })) return [];
    const like = onDisk[index]?.kind === kind ? onDisk[index] : undefined;
    return draft.reapply(draft.create(kind, before ?? after, like), entry, true) ?? [];
  });
}

interface Finder {
  has(entity: Content): boolean;
  find(entity: Content, entry: JournalEntry): Match | undefined;
}

// `last` is the index of the last entity, which only settings follow.
function finderOf(saved: readonly Content[], last: number): Finder {
  const byMark = indexBy(saved, markOf);
  const byIdentity = indexBy(saved, identityOf);
  return {
    has: (entity) => byMark.has(markOf(entity)),
    find(entity, { neighbours: [previous = '', next = ''] = [] }) {
      const twins = byMark.get(markOf(entity)) ?? [];
      const named = byIdentity.get(identityOf(entity) ?? '') ?? [];
      if (twins.length === 1) return { index: twins[0]!, isSure: true };
      if (twins.length === 0 && named.length === 1)
        return { index: named[0]!, isSure: isAlike(entity, saved[named[0]!]!) };
      const followers = previous ? (byMark.get(previous) ?? []).map((index) => index + 1) : [0];
      const leaders = next ? (byMark.get(next) ?? []).map((index) => index - 1) : [last];
      const fits = (index: number): boolean =>
        twins.length > 0
          ? twins.includes(index)
          : saved[index]?.kind === entity.kind &&
            isAlike(entity, saved[index]) &&
            ![previous, next].includes(markOf(saved[index]));
      const near = [...new Set([...followers, ...leaders])].filter(fits);
      const between = near.filter((index) => followers.includes(index) && leaders.includes(index));
      const likely =
        between.length > 0 ? between : near.filter((index) => !twins.length && isInPlace(entity, saved[index]!));
      const index = likely[0] ?? near[0] ?? twins[0];
      return index === undefined ? undefined : { index, isSure: likely.length === 1 };
    },
  };
}

function savedAt({ onDisk }: Draft, index: number): Content | undefined {
  const entity = onDisk[index];
  return entity && { kind: entity.kind, fields: entity.saved! };
}

function markOf(entity: Content | undefined): string {
  if (!entity) return '';
  if (!marks.has(entity.fields)) marks.set(entity.fields, hashText(contentKey(entity)));
  return marks.get(entity.fields)!;
}
