import { FIND, KEY } from '../../../src/world/formats/json/overrides.js';
import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import type { Draft } from '../../../src/world/merge/draft.js';
import type { Locator } from '../../../src/world/overrides/apply-objects.js';
import type { Fields } from '../../../src/world/types.js';
import { EXISTS, own, same, withField, type Maybe } from '../../../src/world/values.js';

/** One key of the overrides file. It is kept while it has no fields, and is in the file only while it has some. */
export type Entry = DraftEntity;

/** What a field held before it was written. */
export interface Write {
  readonly entry: Entry;
  readonly field: string;
  readonly before: Maybe;
}

/** The fields of an entry that are not properties of its object. */
export const [DELETED, NEW_PARENT, COPY, ADD] = ['$deleted', '$parent', '$copy', '$add'];

/** The entries of the overrides file by key, and the one way to write them. */
export class Entries {
  readonly objects = new Map<string, Entry>();
  readonly values = new Map<string, Entry>();
  /** Hears of an entry that changed by other means than `write`: a revert, a merge or a restored journal. */
  onChange: (entry: Entry, previous: Fields | undefined) => void = () => {};
  #isWriting = false;
  #log: Write[] | undefined;

  constructor(private readonly draft: Draft) {
    for (const entry of draft.entities) this.#list(entry);
  }

  /** Call for each entity of the file that changes. */
  changed(entry: Entry, previous: Fields | undefined): void {
    if (this.#isWriting) return;
    if (entry.exists) this.#list(entry);
    this.onChange(entry, previous);
  }

  /** A new entry with no fields yet. */
  create(kind: 'objects' | 'values', key: string, locator?: Locator): Entry {
    return this.#list(this.draft.create(kind, locator ? { [KEY]: key, [FIND]: locator as Fields } : { [KEY]: key }));
  }

  /** Sets a field whose value the game shows already. */
  write(entry: Entry, field: string, value: Maybe): void {
    const before = field === FIND ? entry.fields[FIND] : valueIn(entry, field);
    if (same(before, value)) return;
    const { draft } = this;
    this.#isWriting = true;
    try {
      // An entry that was reverted as a whole still holds its fields.
      if (!entry.exists) for (const old of fieldsOf(entry.fields)) draft.set(entry, old, undefined);
      draft.set(entry, field, value);
      const exists = (value !== undefined && field !== FIND) || fieldsOf(entry.fields).length > 0;
      if (exists !== entry.exists) draft.set(entry, EXISTS, exists);
    } finally {
      this.#isWriting = false;
    }
    this.#log?.push({ entry, field, before });
  }

  /** Does some writes, and gives what they replaced. If `work` throws, they are taken back. */
  record(work: () => void): Write[] {
    const log: Write[] = (this.#log = []);
    try {
      work();
    } catch (error) {
      this.#log = undefined;
      this.takeBack(log);
      throw error;
    }
    this.#log = undefined;
    return log;
  }

  takeBack(writes: readonly Write[]): void {
    for (const { entry, field, before } of writes.toReversed()) this.write(entry, field, before);
  }

  #list(entry: Entry): Entry {
    (entry.kind === 'objects' ? this.objects : this.values).set(keyOf(entry), entry);
    return entry;
  }
}

export function keyOf(entry: Entry): string {
  return entry.fields[KEY] as string;
}

/** How to find an entry's object. It is empty for a key of version 1. */
export function locatorOf({ fields }: Pick<Entry, 'fields'>): Locator {
  return (fields[FIND] as Locator | undefined) ?? {};
}

/** A locator as the value of `FIND`, with a level or without. */
export function withLevel(locator: Locator, level: string | undefined): Fields {
  return withField(locator as Fields, 'level', level);
}

/** What an entry sets a field to, if it does. */
export function valueIn(entry: Entry | undefined, field: string): Maybe {
  return entry?.exists ? own(entry.fields, field) : undefined;
}

/** The names of the fields that say what an entry changes. */
export function fieldsOf(fields: Fields): string[] {
  return Object.keys(fields).filter((field) => field !== KEY && field !== FIND);
}

/** Whether an entry makes its object, as against finding one of the game's. */
export function isMaker(fields: Fields): boolean {
  return Boolean(fields[ADD] ?? fields[COPY]);
}
