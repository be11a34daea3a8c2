import { holderOf, keysOf, pointerTo, valueAt, withValueAt } from '../../../src/world/formats/json/pointer.js';
import { isSettingsId, WHOLE_VALUE } from '../../../src/world/formats/json/settings.js';
import { carryPath } from '../../../src/world/merge/carry-path.js';
import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import type { Numbering } from '../../../src/world/merge/numbering.js';
import type { Entity, Fields, FieldValue } from '../../../src/world/types.js';
import { differing, own, same } from '../../../src/world/values.js';
import type { DocumentFile } from '../document-file.js';

const NOT_ALONE = 'This value cannot be changed by itself';

/** What one token of a JSON file holds. */
export type JsonValue = number | boolean | string;

/** Where a pointer leads now: to an entity, and a path within its JSON. */
interface Place {
  readonly entity: DraftEntity;
  readonly raw: FieldValue;
  readonly path: readonly string[];
}

/**
 * The single values of a JSON file, by their JSON Pointers in the version that was on disk when this was made. A pointer
 * stays with its value through saves, deletions and changes on disk, and leads nowhere once that is unsure.
 */
export class JsonValues {
  #version: Numbering;
  /** For each entity, how each change on disk altered its fields. */
  readonly #merges = new WeakMap<DraftEntity, (readonly [Fields, Fields])[]>();
  readonly #listeners = new Set<() => void>();
  #isSetting = false;

  constructor(readonly file: DocumentFile) {
    const { draft } = file;
    this.#version = draft.numbering;
    file.listeners.add((entity, previous) => {
      if (draft.isRebasing && previous && entity.exists) {
        this.#merges.set(entity, [...(this.#merges.get(entity) ?? []), [previous, entity.fields]]);
      }
      if (!this.#isSetting) for (const listener of this.#listeners) listener();
    });
  }

  /** The hash of the version that the pointers are of. */
  get hash(): string {
    return this.#version.hash;
  }

  /** The value with every edit made, unless the pointer leads to none. */
  get(pointer: string): JsonValue | undefined {
    const place = this.#find(pointer);
    return typeof place === 'string' ? undefined : (valueAt(place.raw, place.path) as JsonValue);
  }

  /** Why the value cannot be set, if so. */
  whyNot(pointer: string): string | undefined {
    const place = this.#find(pointer);
    if (typeof place === 'string') return place;
    const value = valueAt(place.raw, place.path);
    const isWritable = typeof value !== 'number' || this.#fieldsWith(place, Math.round(value) + 1) !== undefined;
    return this.file.error ?? (isWritable ? undefined : NOT_ALONE);
  }

  /** Changes just this value. Throws, changing nothing, where `whyNot` has a reason or the file refuses the value. */
  set(pointer: string, value: JsonValue): void {
    const place = this.#find(pointer);
    const fields = typeof place === 'string' ? undefined : this.#fieldsWith(place, value);
    if (typeof place === 'string' || !fields) throw new Error(typeof place === 'string' ? place : NOT_ALONE);
    const { entity } = place;
    this.#isSetting = true;
    try {
      for (const field of differing(entity.fields, fields)) this.file.draft.set(entity, field, own(fields, field));
    } finally {
      this.#isSetting = false;
    }
  }

  /** Its line in the version of the file that was last read. */
  lineOf(pointer: string): number | undefined {
    const place = this.#find(pointer);
    if (typeof place === 'string' || place.entity.id!.startsWith('+')) return undefined;
    const id = place.entity.id!;
    return this.file.draft.document.reading.json!.lineOf(
      place.path.reduce(pointerTo, isSettingsId(id) ? id.slice(1) : id),
    );
  }

  /** Hears of each change that did not come through `set`: a revert, a restored journal, a merge or the inspector. */
  onChange(listener: () => void): void {
    this.#listeners.add(listener);
  }

  #find(pointer: string): Place | string {
    const { draft, label } = this.file;
    const { document } = draft;
    // The draft may have come to list more entities since.
    if (draft.disk === this.#version.hash) this.#version = draft.numbering;
    const [owner, id] = this.#ownerOf(pointer) ?? [];
    if (!owner || !document.reading.json) return `This value of ${label} lies where Scrim cannot edit it`;
    const { entity } = owner;
    const original = entity?.exists ? originalOf(this.file, entity) : undefined;
    if (!entity || !original) return `It is no longer in ${label}`;
    const prefix = WHOLE_VALUE in original.fields ? [WHOLE_VALUE] : [];
    const path = (this.#merges.get(entity) ?? [])
      .reduce<string[] | undefined>(
        (keys, [before, after]) => keys && carryPath(keys, before, after),
        [...prefix, ...keysOf(pointer.slice(id!.length))],
      )
      ?.slice(prefix.length);
    if (!path) return `${label} changed on disk around this value; reload the page`;
    const raw = document.reading.json.encode(original, entity.fields);
    const value = valueAt(raw, path);
    return value === undefined || typeof value === 'object'
      ? `${label} has no single value at ${pointer}`
      : { entity, raw, path };
  }

  // The innermost entity or group of settings around a pointer, with its own pointer.
  #ownerOf(pointer: string): [NonNullable<ReturnType<Numbering['get']>>, string] | undefined {
    for (let at = pointer; ; at = holderOf(at)) {
      const owner = this.#version.get(at) ?? this.#version.get(`#${at}`);
      if (owner) return [owner, at];
      if (at === '') return undefined;
    }
  }

  // There are none if the file would not then differ in just this value, as for the rotation within a matrix.
  #fieldsWith({ entity, raw, path }: Place, value: JsonValue): Fields | undefined {
    const { encode, decode } = this.file.draft.document.reading.json!;
    const original = originalOf(this.file, entity)!;
    const wanted = withValueAt({ raw }, ['raw', ...path], value).raw!;
    const fields = decode(entity.fields, entity.id!, wanted);
    return same(encode(original, fields), wanted) ? fields : undefined;
  }
}

// A copy is written from the text of the entity that it copies.
function originalOf({ draft: { document } }: DocumentFile, { id }: DraftEntity): Entity | undefined {
  return document.original(id!) ?? document.likeOf(id!);
}
