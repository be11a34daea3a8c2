import type { FullReading, MapChanges, SideFile, Splice } from './format.js';
import { isSettingsId } from './formats/json/settings.js';
import { orderSplices } from './text/splices.js';
import type { Entity, Fields, FieldValue, Problem } from './types.js';
import { differing, messageOf, own, same, toPlainData, withField, type Maybe } from './values.js';

/** One map file, open for editing. */
export interface MapDocument {
  /** The entities as they are now, in file order. */
  readonly entities: readonly Entity[];
  /** What the game would skip or misread in the file as it was read. */
  readonly problems: readonly Problem[];
  /** The files beside this one that hold more of the map. */
  readonly sideFiles: readonly SideFile[];
  /** The entity with this id, unless it has been removed. */
  get(id: string): Entity | undefined;
  /** Sets a field, or with `undefined` leaves it out. Throws, changing nothing, on a value that the file cannot hold. */
  set(id: string, field: string, value: FieldValue | undefined): void;
  /** Adds an entity and gives its id. Fields that are not given come from the entity `like`, or the kind's defaults. */
  add(kind: string, fields?: Fields, like?: string): string;
  /** Takes an entity out of the map. Other ids stay valid. */
  remove(id: string): void;
  /** Brings a removed entity back, under its id and with its text as it was. */
  restore(id: string): void;
  /** The original bytes but for the edits. */
  toBytes(): Uint8Array<ArrayBuffer>;
}

/** One step from the file as it was read to the document as it is. Plain data, for the save endpoint. */
export type Operation =
  | { readonly op: 'set'; readonly id: string; readonly field: string; readonly value?: FieldValue }
  | { readonly op: 'remove'; readonly id: string }
  | { readonly op: 'add'; readonly kind: string; readonly fields: Fields; readonly like?: string };

/** A file's text, and the way to turn splices of that text into the file's new bytes. */
export interface FileText {
  readonly text: string;
  readonly warnings?: readonly Problem[];
  patch(splices: readonly Splice[]): Uint8Array<ArrayBuffer>;
}

/** Keeps edits apart from the format's reading, which never changes, so undoing an edit restores the original bytes. */
export class EditableDocument implements MapDocument {
  readonly name: string;
  reading: FullReading;
  readonly #source: FileText;
  readonly #changed = new Map<string, Entity>();
  readonly #removed = new Set<string>();
  readonly #added = new Map<string, { first: Entity; like: Entity | undefined }>();
  #indexes: Map<string, number> | undefined;
  #list: Entity[] | undefined;

  constructor(name: string, source: FileText, reading: FullReading) {
    this.name = name;
    this.#source = source;
    this.reading = reading;
  }

  get entities(): readonly Entity[] {
    if (this.#removed.size === 0) return (this.#list ??= this.everyEntity());
    return (this.#list ??= this.everyEntity().filter(({ id }) => !this.isRemoved(id)));
  }

  get problems(): readonly Problem[] {
    const { problems = [] } = this.reading;
    return this.#source.warnings?.length ? [...this.#source.warnings, ...problems] : problems;
  }

  get sideFiles(): readonly SideFile[] {
    return this.reading.sideFiles ?? [];
  }

  /** The file's own values, as they were read. They are edited as entities are, but are not among `entities`. */
  get settings(): readonly Entity[] {
    return this.reading.settings ?? [];
  }

  get(id: string): Entity | undefined {
    return typeof id !== 'string' || this.isRemoved(id) ? undefined : this.peek(id);
  }

  /** An entity, even if it is removed. */
  peek(id: string): Entity | undefined {
    return this.#changed.get(id) ?? this.original(id) ?? this.#added.get(id)?.first;
  }

  /** An entity as the file has it. */
  original(id: string): Entity | undefined {
    if (this.reading.json && isSettingsId(id)) return this.settings.find((group) => group.id === id);
    return this.reading.entities[this.#indexOf(id)];
  }

  /** The entity of the file that an added entity was copied from. */
  likeOf(id: string): Entity | undefined {
    return this.#added.get(id)?.like;
  }

  /** True if the entity, or one that contains it, is removed. */
  isRemoved(id: string): boolean {
    if (this.#removed.size === 0) return false;
    for (let at: string | undefined = id; at !== undefined; at = this.#parentOf(at)) {
      if (this.#removed.has(at)) return true;
    }
    return false;
  }

  /** The entities nested in an entity. */
  within(id: string): Entity[] {
    const { entities } = this.reading;
    const first = this.#indexOf(id) + 1;
    let end = first;
    while (first > 0 && this.reading.parentOf?.(id) !== undefined && entities[end]?.id.startsWith(`${id}/`)) end++;
    return entities.slice(first, end);
  }

  /**
   * Switches to a reading of the same bytes that lists more entities, and keeps the edits. An edited field that now
   * holds entities is no longer a field, and its edit is dropped: the result says whether that happened.
   */
  switchReading(reading: FullReading): boolean {
    const edits = [...this.#changed.values()].map((after) => ({ before: this.original(after.id), after }));
    [this.reading, this.#indexes, this.#list] = [reading, undefined, undefined];
    let hasDropped = false;
    for (const { before, after } of edits) {
      if (!before) continue;
      this.#changed.delete(after.id);
      const now = this.original(after.id)?.fields;
      for (const field of differing(before.fields, after.fields)) {
        if (!now || (Object.hasOwn(before.fields, field) && !Object.hasOwn(now, field))) hasDropped = true;
        else this.set(after.id, field, own(after.fields, field));
      }
    }
    return hasDropped;
  }

  /** All entities in file order, removed ones included. */
  everyEntity(): Entity[] {
    const { entities } = this.reading;
    const list = entities.slice();
    for (const [id, entity] of this.#changed) if (this.#indexOf(id) >= 0) list[this.#indexOf(id)] = entity;
    if (this.#added.size === 0) return list;
    const before = new Map<number, Entity[]>();
    const places = [...this.#added].map(([id, { first, like }]) => {
      return { id, place: this.reading.indexFor?.(first, like) ?? entities.length };
    });
    for (const { id, place } of places.sort((a, b) => a.place - b.place)) {
      const index = Math.floor(place);
      if (!before.has(index)) before.set(index, []);
      before.get(index)!.push(this.peek(id)!);
    }
    const merged = list.flatMap((entity, index) => (before.has(index) ? [...before.get(index)!, entity] : entity));
    return merged.concat(before.get(entities.length) ?? []);
  }

  set(id: string, field: string, value: Maybe): void {
    const entity = this.#need(id);
    const accepted = this.#accept(entity, field, value);
    if (same(own(entity.fields, field), accepted)) return;
    const next = { id, kind: entity.kind, fields: withField(entity.fields, field, accepted) };
    this.#changed.set(id, next);
    const index = this.#indexOf(id);
    if (this.#list?.[index] === entity) this.#list[index] = next;
    else this.#list = undefined;
  }

  add(kind: string, fields: Fields = {}, likeId?: string): string {
    const model = likeId === undefined ? undefined : this.#need(likeId);
    const source = model && (this.original(model.id) ?? this.likeOf(model.id));
    const id = `+${this.#added.size + 1}`;
    const start = this.#explain(`cannot add a ${kind}`, () => {
      if (model && model.kind !== kind) throw new Error(`${model.id} is a ${model.kind}`);
      const made = this.reading.start?.(kind, source) ?? {
        entity: { id, kind, fields: source?.fields ?? {} },
        like: source,
      };
      const why = this.reading.whyFixed?.(made.like ?? made.entity);
      if (why) throw new Error(why);
      return made;
    });
    let entity: Entity = { id, kind, fields: model?.fields ?? start.entity.fields };
    for (const [field, value] of Object.entries(fields)) {
      const accepted = this.#accept(entity, field, value, start.like);
      entity = { id, kind, fields: withField(entity.fields, field, accepted) };
    }
    this.#added.set(id, { first: entity, like: start.like });
    this.#list = undefined;
    return id;
  }

  remove(id: string): void {
    const why = this.whyFixed(id);
    if (why) throw new Error(`${this.name}: cannot remove ${id}: ${why}`);
    this.#removed.add(id);
    this.#list = undefined;
  }

  restore(id: string): void {
    this.#need(id);
    if (this.#removed.delete(id)) this.#list = undefined;
  }

  /** The reason why an entity cannot be removed or duplicated, if there is one. */
  whyFixed(id: string): string | undefined {
    const entity = this.#need(id);
    return this.#added.has(id) ? undefined : this.reading.whyFixed?.(entity);
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    const changes = this.#changes();
    const isClean = changes.changed.length + changes.removed.length + changes.added.length === 0;
    return this.#explain('cannot be written', () =>
      this.#source.patch(isClean ? [] : orderSplices(this.reading.write(changes), this.#source.text.length)),
    );
  }

  /** The edits that lead from the file to this document. */
  edits(): Operation[] {
    const { changed, removed, added } = this.#changes();
    const sets = (id: string, from: Fields, to: Fields): Operation[] =>
      differing(from, to).map((field) => ({ op: 'set', id, field, value: own(to, field) }));
    // Adds come first, while the entities that they copy are still as the file has them.
    return [
      ...added.flatMap(({ entity: { kind, fields }, like }, index): Operation[] => [
        { op: 'add', kind, fields, like: like?.id },
        ...sets(`+${index + 1}`, { ...like?.fields, ...fields }, fields),
      ]),
      ...changed.flatMap(({ before, after }) => sets(before.id, before.fields, after.fields)),
      ...removed.map(({ id }): Operation => ({ op: 'remove', id })),
    ];
  }

  /** Applies the `edits()` of another document that was opened from the same bytes. */
  apply(edits: readonly Operation[]): void {
    for (const edit of edits) {
      if (edit.op === 'set') this.set(edit.id, edit.field, edit.value);
      else if (edit.op === 'add') this.add(edit.kind, edit.fields, edit.like);
      else this.remove(edit.id);
    }
  }

  #changes(): MapChanges {
    const hasLiveParent = (id: string): boolean => {
      const parent = this.#parentOf(id);
      return parent === undefined || !this.isRemoved(parent);
    };
    return {
      changed: [...this.#changed.values()].flatMap((after) => {
        const before = this.original(after.id);
        return before && !this.isRemoved(after.id) && !same(before.fields, after.fields) ? [{ before, after }] : [];
      }),
      removed: [...this.#removed].filter(hasLiveParent).flatMap((id) => this.original(id) ?? []),
      added: [...this.#added].flatMap(([id, { like }]) => (this.isRemoved(id) ? [] : { entity: this.peek(id)!, like })),
    };
  }

  #accept(entity: Entity, field: string, value: Maybe, like = this.likeOf(entity.id)): Maybe {
    const model = this.original(entity.id) ?? like;
    const stored = model && own(model.fields, field);
    if (model && same(value, stored)) return stored;
    return this.#explain(`cannot set ${field} of ${entity.id}`, () => {
      const plain = value === undefined ? undefined : toPlainData(value, stored);
      return this.reading.accept ? this.reading.accept(model ?? entity, field, plain) : plain;
    });
  }

  #parentOf(id: string): string | undefined {
    return this.reading.parentOf?.(this.likeOf(id)?.id ?? id);
  }

  #indexOf(id: string): number {
    if (this.reading.indexOf) return this.reading.indexOf(id);
    if (!this.#indexes) {
      const indexes = new Map<string, number>();
      this.reading.entities.forEach((entity, index) => indexes.set(entity.id, index));
      this.#indexes = indexes;
    }
    return this.#indexes.get(id) ?? -1;
  }

  #need(id: string): Entity {
    const entity = typeof id === 'string' ? this.peek(id) : undefined;
    if (!entity) throw new Error(`${this.name}: there is no entity with the id ${JSON.stringify(id)}`);
    return entity;
  }

  #explain<Result>(what: string, run: () => Result): Result {
    try {
      return run();
    } catch (cause) {
      throw new Error(`${this.name}: ${what}: ${messageOf(cause)}`, { cause });
    }
  }
}
