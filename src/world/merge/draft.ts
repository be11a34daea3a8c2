import type { Operation, EditableDocument } from '../document.js';
import type { ParseOptions } from '../format.js';
import { without } from '../formats/json/fields.js';
import { hashBytes } from '../hash.js';
import { openDocument } from '../parse.js';
import type { Entity, Fields } from '../types.js';
import { differing, EXISTS, messageOf, own, same, withField, type Maybe } from '../values.js';
import { align } from './align.js';
import { indexBy, returnKey, sharedStart } from './likeness.js';
import { waitingIn, type DraftEntity, type DraftEdit } from './draft-entity.js';
import { Numbering } from './numbering.js';
import { mergeFields } from './three-way.js';

/** An entity as it was on disk and as the user wants it. `before` is absent if it is new, `after` if it is deleted. */
export interface EntityChange {
  readonly before?: Fields;
  readonly after?: Fields;
  readonly clashes?: readonly string[];
}

/**
 * One file as the editor holds it: the version that was read, every edit since, and what of that is on disk.
 * A save leaves the document as it is, so that undoing a saved edit brings the very same bytes back.
 */
export class Draft {
  /** Hears of each entity that changes, with its fields from before; none if it did not exist. */
  onChange: (entity: DraftEntity, previous: Fields | undefined) => void = () => {};
  entities: DraftEntity[] = [];
  document: EditableDocument;
  /** The hashes of the version that was read and of the one on disk. */
  base: string;
  disk: string;
  options: ParseOptions;
  /** True while `onChange` hears of what another version of the file has changed. */
  isRebasing = false;
  #bytes: Uint8Array;
  #byId = new Map<string, DraftEntity>();
  #onDisk: DraftEntity[] | undefined;
  /** What leads from the version that was read to the one on disk. */
  #savedOperations: readonly Operation[] = [];
  #numbering: Numbering | undefined;
  readonly #unlisted = new WeakSet<DraftEntity>();
  readonly #siblings = new WeakMap<DraftEntity, DraftEntity | undefined>();
  readonly #touched = new Set<DraftEntity>();

  constructor(name: string, bytes: Uint8Array, options: ParseOptions = {}) {
    this.options = options;
    this.document = openDocument(bytes, name, options);
    this.#bytes = bytes;
    this.base = this.disk = hashBytes(bytes);
    this.entities = parsedIn(this.document).map((read) => this.#track(read));
  }

  /** The entities that the file on disk has, in its order. */
  get onDisk(): readonly DraftEntity[] {
    return (this.#onDisk ??= [...this.document.everyEntity(), ...this.document.settings].flatMap(({ id }) => {
      const entity = this.#byId.get(id)!;
      return entity.saved ? entity : [];
    }));
  }

  /** The edits that wait. An entity that goes or comes with the one that holds it is not listed apart. */
  waiting(): DraftEdit[] {
    return [...this.#touched].flatMap((entity) => (this.#isCarried(entity) ? [] : waitingIn(entity)));
  }

  /** An entity that is in no file until it is made to exist. */
  create(kind: string, fields: Fields, original?: DraftEntity): DraftEntity {
    const entity = { kind, id: undefined, fields, exists: false, saved: undefined, original };
    this.#unlisted.add(entity);
    return entity;
  }

  /** Sets a field, or with `EXISTS` adds or removes the entity. Throws, changing nothing, on what the file refuses. */
  set(entity: DraftEntity, field: string, value: Maybe): void {
    if (field === EXISTS) this.#setExists(entity, value === true);
    else if (entity.id === undefined) entity.fields = withField(entity.fields, field, value);
    else this.document.set(entity.id, field, value);
    this.#refresh(entity);
    if (field !== EXISTS || entity.id === undefined) return;
    for (const { id } of this.document.within(entity.id)) this.#refresh(this.#byId.get(id)!);
  }

  /** Takes a waiting edit back, which for a clash is to take their side. */
  revert({ target: entity, field, before }: DraftEdit): void {
    entity.clashes?.delete(field);
    if (field === EXISTS && entity.saved) this.#assign(entity, entity.saved);
    this.set(entity, field, before);
  }

  /** The edits to send, and what to call with the file's new hash once they are on disk. */
  prepareSave(): { edits: Operation[]; commit: (hash: string) => void } {
    const states = [...this.#touched].map((entity) => [entity, entity.exists ? entity.fields : undefined] as const);
    const edits = this.document.edits();
    return {
      edits,
      commit: (hash) => {
        for (const [entity, saved] of states) Object.assign(entity, { saved, clashes: undefined });
        [this.disk, this.#onDisk, this.#savedOperations] = [hash, undefined, edits];
      },
    };
  }

  /** Lists more entities, by pointers with `*` for any key. Gives the new entities. */
  listMore(pointers: readonly string[]): DraftEntity[] {
    const known = this.options.records ?? [];
    if (pointers.every((pointer) => known.includes(pointer))) return [];
    const { document } = this;
    const editedBytes = this.#touched.size > 0 ? document.toBytes() : undefined;
    this.options = { ...this.options, records: [...new Set([...known, ...pointers])] };
    const hasDropped = document.switchReading(openDocument(this.#bytes, document.name, this.options).reading);
    const added = parsedIn(document).flatMap((read) => {
      const entity = this.#byId.get(read.id);
      if (!entity) return this.#track(read);
      const lost = Object.keys(entity.fields).filter((field) => !Object.hasOwn(document.peek(read.id)!.fields, field));
      entity.saved = this.#touched.has(entity) ? entity.saved && without(entity.saved, lost) : read.fields;
      entity.fields = document.peek(read.id)!.fields;
      return [];
    });
    // A group of settings goes when all of its values have become entities.
    for (const entity of this.entities) {
      if (entity.id === undefined || document.peek(entity.id)) continue;
      Object.assign(entity, { id: undefined, exists: false, saved: undefined });
    }
    this.entities = this.entities.concat(added);
    [this.#onDisk, this.#numbering] = [undefined, undefined];
    // Values that were edited as part of a field, and are now entities, keep those edits.
    const edited = hasDropped && editedBytes ? openDocument(editedBytes, document.name, this.options) : undefined;
    for (const entity of edited ? added : []) this.#assign(entity, edited!.get(entity.id!)?.fields ?? entity.fields);
    return added;
  }

  /** The ids and fields that a game would get by reading the file now. After a save they differ from the document's. */
  get numbering(): Numbering {
    if (this.#numbering?.hash === this.disk) return this.#numbering;
    const { name } = this.document;
    const { onDisk } = this;
    const saved = onDisk.map(({ id, kind, saved: fields }) => ({ id: id!, kind, fields: fields! }));
    if (this.#savedOperations.every(({ op }) => op === 'set')) {
      return (this.#numbering = new Numbering(this.disk, saved, onDisk));
    }
    const replayed = openDocument(this.#bytes, name, this.options);
    replayed.apply(this.#savedOperations);
    const parsed = parsedIn(openDocument(replayed.toBytes(), name, this.options));
    // A copy may hold entities, and one that goes into an empty list is listed last, so the two lists may differ.
    const isInOrder = parsed.length === saved.length && parsed.every(({ kind }, at) => kind === saved[at]!.kind);
    const entities = isInOrder ? onDisk : align(parsed, saved).map((match) => match && onDisk[match.index]);
    return (this.#numbering = new Numbering(this.disk, parsed, entities));
  }

  /**
   * Goes over to another version of the file, and makes the waiting edits in it. Gives the reasons for any that it
   * refuses. Throws, changing nothing, if that version cannot be read.
   */
  rebase(bytes: Uint8Array): string[] {
    const document = openDocument(bytes, this.document.name, this.options);
    const parsed = parsedIn(document);
    const [entities, olds, notify] = [this.entities, this.onDisk, this.onChange];
    const previous = new Map(entities.map((entity) => [entity, entity.exists ? entity.fields : undefined]));
    const changes = new Map(this.waiting().map(({ target: entity }) => [entity, changeOf(entity)]));
    const matches = align(
      olds.map(({ kind, saved }) => ({ kind, fields: saved! })),
      parsed,
    );
    const matched = new Map(matches.flatMap((match, at) => (match ? [[match.index, olds[at]!] as const] : [])));
    const guessed = new Set(olds.filter((_, at) => matches[at]?.isSure === false));
    // An entity may come back, as after a switch of branch, or be mine and already there, as after a save cut short.
    const absent = indexBy(entities, (entity) =>
      entity.saved ? undefined : returnKey({ ...entity, fields: entity.lastSaved ?? entity.fields }),
    );

    const oldLists = this.#listsOf(entities);
    for (const entity of entities)
      Object.assign(entity, {
        id: undefined,
        exists: false,
        lastSaved: entity.saved ?? entity.lastSaved,
        saved: undefined,
      });
    [this.document, this.#bytes, this.#byId, this.#onDisk] = [document, bytes, new Map(), undefined];
    this.base = this.disk = hashBytes(bytes);
    [this.#savedOperations, this.#numbering] = [[], undefined];
    this.#touched.clear();
    const tracked = parsed.map((read, index) => {
      const returned =
        matched.has(index) || absent.size === 0 ? undefined : entities[absent.get(returnKey(read))?.shift() ?? -1];
      if (returned && changes.has(returned))
        changes.set(returned, { before: returned.lastSaved ?? sharedStart(read), after: returned.fields });
      return this.#track(read, matched.get(index) ?? returned);
    });
    this.entities = tracked.concat(entities.filter((entity) => entity.id === undefined));
    this.#noteSiblings(oldLists);

    this.onChange = () => {};
    const refused = [...changes].flatMap(
      ([entity, change]) => this.reapply(entity, change, !guessed.has(entity)) ?? [],
    );
    this.onChange = notify;
    this.isRebasing = true;
    try {
      for (const entity of this.entities) {
        const was = previous.get(entity);
        if (!same(was, entity.exists ? entity.fields : undefined)) notify(entity, was);
      }
    } finally {
      this.isRebasing = false;
    }
    return refused;
  }

  /** Applies a change that was made on another version, and marks what clashes. Gives the reason if the file refuses. */
  reapply(entity: DraftEntity, { before, after, clashes = [] }: EntityChange, isSure: boolean): string | undefined {
    const found = [...clashes];
    try {
      if (before && after && entity.exists) {
        const merged = mergeFields(before, after, entity.fields);
        found.push(...(isSure ? merged.clashes : differing(before, after)));
        this.#assign(entity, merged.fields);
      } else {
        if (before && (after || !isSure || !same(before, entity.saved))) found.push(EXISTS);
        if (after && entity.id === undefined) entity.fields = after;
        this.set(entity, EXISTS, after !== undefined);
      }
    } catch (error) {
      return messageOf(error);
    }
    entity.clashes = found.length > 0 ? new Set(found) : undefined;
    return undefined;
  }

  // An entity that is not in the new version can come back only as a copy of another, which must be of its own list.
  #noteSiblings(oldLists: ReadonlyMap<DraftEntity, string>): void {
    const left = [...oldLists].filter(([{ id }]) => id === undefined);
    if (left.length === 0) return;
    // A list's pointer still names the same list unless it has an index in it. Else only its survivors show where it is.
    const byList = new Map(
      [...this.#listsOf(this.entities)]
        .filter(([, list]) => !/\/\d+(\/|$)/.test(list))
        .map(([entity, list]) => [list, entity]),
    );
    for (const [entity, list] of oldLists) if (entity.id !== undefined) byList.set(list, entity);
    for (const [entity, list] of left) {
      this.#siblings.set(entity, entity.original?.id === undefined ? byList.get(list) : entity.original);
    }
  }

  // The kind and the JSON Pointer of the list that each entity is in, where it is in one.
  #listsOf(entities: readonly DraftEntity[]): Map<DraftEntity, string> {
    const { document } = this;
    const lists = new Map<DraftEntity, string>();
    for (const entity of document.reading.parentOf ? entities : []) {
      const list = entity.id && document.reading.parentOf!(document.likeOf(entity.id)?.id ?? entity.id);
      if (entity.id && list !== undefined) lists.set(entity, `${entity.kind} ${list}`);
    }
    return lists;
  }

  #setExists(entity: DraftEntity, exists: boolean): void {
    if (entity.id !== undefined) return exists ? this.document.restore(entity.id) : this.document.remove(entity.id);
    if (!exists) return;
    const { fields } = entity;
    const like = this.#siblings.has(entity) ? this.#siblings.get(entity) : entity.original;
    const isListGone = this.#siblings.has(entity) && like?.id === undefined;
    if (isListGone && this.document.reading.entities.some(({ kind }) => kind === entity.kind)) {
      throw new Error(`${this.document.name}: cannot add a ${entity.kind}: the list that it was in has no other left`);
    }
    entity.id = this.document.add(entity.kind, fields, like?.id);
    this.#byId.set(entity.id, entity);
    if (this.#unlisted.delete(entity)) this.entities.push(entity);
    // It starts as a copy of a neighbour, which may have fields that it has not.
    for (const field of Object.keys(this.document.peek(entity.id)!.fields)) {
      if (!Object.hasOwn(fields, field)) this.document.set(entity.id, field, undefined);
    }
  }

  #assign(entity: DraftEntity, fields: Fields): void {
    for (const field of differing(entity.fields, fields)) this.set(entity, field, own(fields, field));
  }

  #refresh(entity: DraftEntity): void {
    if (entity.id === undefined) return;
    const previous = entity.exists ? entity.fields : undefined;
    entity.fields = this.document.peek(entity.id)!.fields;
    entity.exists = !this.document.isRemoved(entity.id);
    this.#touched.add(entity);
    if (previous !== (entity.exists ? entity.fields : undefined)) this.onChange(entity, previous);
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
    const entity = existing ? Object.assign(existing, state, { lastSaved: undefined, clashes: undefined }) : state;
    this.#byId.set(id, entity);
    return entity;
  }
}

// Settings come last, so that a journal's indexes mean the same entities with or without them.
function parsedIn({ reading, settings }: EditableDocument): readonly Entity[] {
  return settings.length > 0 ? reading.entities.concat(settings) : reading.entities;
}

/** What waits in an entity, in a form that outlives the version that it was made on. */
export function changeOf({ saved, fields, exists, clashes }: DraftEntity): EntityChange {
  return { before: saved, after: exists ? fields : undefined, clashes: clashes && [...clashes] };
}
