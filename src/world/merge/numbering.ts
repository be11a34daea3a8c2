import type { Entity, Fields } from '../types.js';
import type { DraftEntity } from './draft-entity.js';

/** One version of a file as a game would have read it: which entity each id meant, and what that entity held. */
export class Numbering {
  #byId: Map<string, number> | undefined;
  #byEntity: Map<DraftEntity, number> | undefined;

  /** `entities` has the draft's entity for each of `parsed`, where that is known. */
  constructor(
    readonly hash: string,
    private readonly parsed: readonly Entity[],
    private readonly entities: readonly (DraftEntity | undefined)[],
  ) {}

  /** Whether the draft has each of its entities. */
  get isComplete(): boolean {
    return !this.entities.includes(undefined);
  }

  /** What an id named in this version. `entity` is absent if the draft cannot tell what became of it. */
  get(id: string): (Entity & { readonly entity: DraftEntity | undefined }) | undefined {
    this.#byId ??= new Map(this.parsed.map((each, index) => [each.id, index]));
    const index = this.#byId.get(id);
    return index === undefined ? undefined : { ...this.parsed[index]!, entity: this.entities[index] };
  }

  /** An entity's id and fields in this version, if it was in it. */
  find(entity: DraftEntity): { readonly id: string; readonly fields: Fields } | undefined {
    this.#byEntity ??= new Map(this.entities.flatMap((each, index) => (each ? [[each, index] as const] : [])));
    return this.parsed[this.#byEntity.get(entity) ?? -1];
  }

  /** The same version, for another draft of the file. `successors` leads from this draft's entities to that one's. */
  translated(successors: ReadonlyMap<DraftEntity, DraftEntity>): Numbering {
    return new Numbering(
      this.hash,
      this.parsed,
      this.entities.map((entity) => entity && successors.get(entity)),
    );
  }
}
