import type { Edit, EditableDocument } from '../document.js';
import type { ParseOptions } from '../format.js';
import { hashBytes } from '../hash.js';
import { openDocument } from '../parse.js';
import type { Entity, Fields } from '../types.js';
import { differing, EXISTS, messageOf, own, same, withField, type Maybe } from '../values.js';
import { align } from './align.js';
import { indexBy, returnKey, sharedStart } from './likeness.js';
import { pendingIn, type DraftEntity, type PendingField } from './draft-entity.js';
import { mergeFields } from './three-way.js';

/** A row as it was on disk and as the user wants it. Either is absent where the record is. */
export interface EntityEdit {
  readonly before?: Fields;
  readonly after?: Fields;
  readonly clashes?: readonly string[];
}

/**
 * One file as the editor holds it: the version that was read, every edit since, and what of that is on disk.
 * A save leaves the document as it is, so that undoing a saved edit brings the very same bytes back.
 */
export class Draft {
  /** Hears of each row that changes, with its fields from before; none if it did not exist. */
  onChange: (row: DraftEntity, previous: Fields | undefined) => void = () => {};
  rows: DraftEntity[] = [];
  document: EditableDocument;
  /** The hashes of the version that was read and of the one on disk. */
  base: string;
  disk: string;
  options: ParseOptions;
  #bytes: Uint8Array;
  #byId = new Map<string, DraftEntity>();
  #onDisk: DraftEntity[] | undefined;
  readonly #unlisted = new WeakSet<DraftEntity>();
  readonly #touched = new Set<DraftEntity>();

  constructor(name: string, bytes: Uint8Array, options: ParseOptions = {}) {
    this.options = options;
    this.document = openDocument(bytes, name, options);
    this.#bytes = bytes;
    this.base = this.disk = hashBytes(bytes);
    this.rows = this.document.reading.entities.map((entity) => this.#track(entity));
  }

  /** The rows that the file on disk has, in its order. */
  get onDisk(): readonly DraftEntity[] {
    return (this.#onDisk ??= this.document.everyEntity().flatMap(({ id }) => {
      const row = this.#byId.get(id)!;
      return row.saved ? row : [];
    }));
  }

  /** The edits that wait. A record that goes or comes with the one that holds it is not listed apart. */
  waiting(): PendingField[] {
    return [...this.#touched].flatMap((row) => (this.#isCarried(row) ? [] : pendingIn(row)));
  }

  /** A row that is in no file until it is made to exist. */
  create(kind: string, fields: Fields, original?: DraftEntity): DraftEntity {
    const row = { kind, id: undefined, fields, exists: false, saved: undefined, original };
    this.#unlisted.add(row);
    return row;
  }

  /** Sets a field, or with `EXISTS` adds or removes the record. Throws, changing nothing, on what the file refuses. */
  set(row: DraftEntity, field: string, value: Maybe): void {
    if (field === EXISTS) this.#setExists(row, value === true);
    else if (row.id === undefined) row.fields = withField(row.fields, field, value);
    else this.document.set(row.id, field, value);
    this.#refresh(row);
    if (field !== EXISTS || row.id === undefined) return;
    for (const { id } of this.document.within(row.id)) this.#refresh(this.#byId.get(id)!);
  }

  /** Takes a waiting edit back, which for a clash is to take their side. */
  revert({ row, field, before }: PendingField): void {
    row.clashes?.delete(field);
    if (field === EXISTS && row.saved) this.#assign(row, row.saved);
    this.set(row, field, before);
  }

  /** The edits to send, and what to call with the file's new hash once they are on disk. */
  prepareSave(): { edits: Edit[]; commit: (hash: string) => void } {
    const states = [...this.#touched].map((row) => [row, row.exists ? row.fields : undefined] as const);
    return {
      edits: this.document.edits(),
      commit: (hash) => {
        for (const [row, saved] of states) Object.assign(row, { saved, clashes: undefined });
        [this.disk, this.#onDisk] = [hash, undefined];
      },
    };
  }

  /** Lists more records, by pointers with `*` for any key. Gives the new rows. */
  widen(records: readonly string[]): DraftEntity[] {
    const known = this.options.records ?? [];
    if (records.every((pointer) => known.includes(pointer))) return [];
    this.options = { ...this.options, records: [...new Set([...known, ...records])] };
    this.document.widen(openDocument(this.#bytes, this.document.name, this.options).reading);
    const added = this.document.reading.entities.flatMap((entity) => {
      const row = this.#byId.get(entity.id);
      if (!row) return this.#track(entity);
      if (!this.#touched.has(row)) row.saved = entity.fields;
      row.fields = this.document.peek(entity.id)!.fields;
      return [];
    });
    this.rows = this.rows.concat(added);
    this.#onDisk = undefined;
    return added;
  }

  /**
   * Goes over to another version of the file, and makes the waiting edits in it. Gives the reasons for any that it
   * refuses. Throws, changing nothing, if that version cannot be read.
   */
  rebase(bytes: Uint8Array): string[] {
    const document = openDocument(bytes, this.document.name, this.options);
    const { entities } = document.reading;
    const [rows, olds, notify] = [this.rows, this.onDisk, this.onChange];
    const previous = new Map(rows.map((row) => [row, row.exists ? row.fields : undefined]));
    const edits = new Map(this.waiting().map(({ row }) => [row, editOf(row)]));
    const matches = align(
      olds.map(({ kind, saved }) => ({ kind, fields: saved! })),
      entities,
    );
    const matched = new Map(matches.flatMap((match, at) => (match ? [[match.index, olds[at]!] as const] : [])));
    const guessed = new Set(olds.filter((_, at) => matches[at]?.isSure === false));
    // A record may come back, as after a switch of branch, or be mine and already there, as after a save cut short.
    const absent = indexBy(rows, (row) =>
      row.saved ? undefined : returnKey({ ...row, fields: row.lastSaved ?? row.fields }),
    );

    for (const row of rows)
      Object.assign(row, { id: undefined, exists: false, lastSaved: row.saved ?? row.lastSaved, saved: undefined });
    [this.document, this.#bytes, this.#byId, this.#onDisk] = [document, bytes, new Map(), undefined];
    this.base = this.disk = hashBytes(bytes);
    this.#touched.clear();
    const tracked = entities.map((entity, index) => {
      const returned =
        matched.has(index) || absent.size === 0 ? undefined : rows[absent.get(returnKey(entity))?.shift() ?? -1];
      if (returned && edits.has(returned))
        edits.set(returned, { before: returned.lastSaved ?? sharedStart(entity), after: returned.fields });
      return this.#track(entity, matched.get(index) ?? returned);
    });
    this.rows = tracked.concat(rows.filter((row) => row.id === undefined));

    this.onChange = () => {};
    const refused = [...edits].flatMap(([row, edit]) => this.reapply(row, edit, !guessed.has(row)) ?? []);
    this.onChange = notify;
    for (const row of this.rows) {
      const was = previous.get(row);
      if (!same(was, row.exists ? row.fields : undefined)) notify(row, was);
    }
    return refused;
  }

  /** Makes a edit that was made on another version, and marks what clashes. Gives the reason if the file refuses. */
  reapply(row: DraftEntity, { before, after, clashes = [] }: EntityEdit, isSure: boolean): string | undefined {
    const found = [...clashes];
    try {
      if (before && after && row.exists) {
        const merged = mergeFields(before, after, row.fields);
        found.push(...(isSure ? merged.clashes : differing(before, after)));
        this.#assign(row, merged.fields);
      } else {
        if (before && (after || !isSure || !same(before, row.saved))) found.push(EXISTS);
        if (after && row.id === undefined) row.fields = after;
        this.set(row, EXISTS, after !== undefined);
      }
    } catch (error) {
      return messageOf(error);
    }
    row.clashes = found.length > 0 ? new Set(found) : undefined;
    return undefined;
  }

  #setExists(row: DraftEntity, exists: boolean): void {
    if (row.id !== undefined) return exists ? this.document.restore(row.id) : this.document.remove(row.id);
    if (!exists) return;
    const { fields } = row;
    row.id = this.document.add(row.kind, fields, row.original?.id);
    this.#byId.set(row.id, row);
    if (this.#unlisted.delete(row)) this.rows.push(row);
    // It starts as a copy of a neighbour, which may have fields that it has not.
    for (const field of Object.keys(this.document.peek(row.id)!.fields)) {
      if (!Object.hasOwn(fields, field)) this.document.set(row.id, field, undefined);
    }
  }

  #assign(row: DraftEntity, fields: Fields): void {
    for (const field of differing(row.fields, fields)) this.set(row, field, own(fields, field));
  }

  #refresh(row: DraftEntity): void {
    if (row.id === undefined) return;
    const previous = row.exists ? row.fields : undefined;
    row.fields = this.document.peek(row.id)!.fields;
    row.exists = !this.document.isRemoved(row.id);
    this.#touched.add(row);
    if (previous !== (row.exists ? row.fields : undefined)) this.onChange(row, previous);
  }

  #isCarried({ id, exists, saved }: DraftEntity): boolean {
    const { reading } = this.document;
    if (id === undefined || exists === Boolean(saved)) return false;
    if (!exists) return this.document.isRemoved(reading.parentOf?.(id) ?? '+');
    for (let at = reading.parentOf?.(id); at !== undefined; at = reading.parentOf?.(at)) {
      if (this.#byId.has(at) && !this.#byId.get(at)!.saved) return true;
    }
    return false;
  }

  #track({ id, kind, fields }: Entity, existing?: DraftEntity): DraftEntity {
    const state = { id, kind, fields, exists: true, saved: fields };
    const row = existing ? Object.assign(existing, state, { lastSaved: undefined, clashes: undefined }) : state;
    this.#byId.set(id, row);
    return row;
  }
}

/** What waits in a row, in a form that outlives the version that it was made on. */
export function editOf({ saved, fields, exists, clashes }: DraftEntity): EntityEdit {
  return { before: saved, after: exists ? fields : undefined, clashes: clashes && [...clashes] };
}
