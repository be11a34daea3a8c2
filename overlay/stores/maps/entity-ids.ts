import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import type { EntityTarget } from './entity-target.js';

/** The ids by which a game knows the entities of one open map. They outlast saves and merges. */
export class EntityIds {
  readonly #targets = new Map<string, EntityTarget>();
  readonly #ids = new Map<DraftEntity, string>();

  all(): Iterable<string> {
    return this.#targets.keys();
  }

  targetOf(id: string): EntityTarget | undefined {
    return this.#targets.get(id);
  }

  idOf(entity: DraftEntity): string | undefined {
    return this.#ids.get(entity);
  }

  /** Gives a target the id that it has in the file, or one like `+7` if it has none or that is taken. */
  add(target: EntityTarget, idInFile: string | undefined): void {
    const { side } = target.file.name;
    const prefix = side === undefined ? '' : `${side}:`;
    let id = prefix + (idInFile ?? '+');
    for (let number = this.#targets.size; this.#targets.has(id); number++) id = `${prefix}+${number}`;
    this.#targets.set(id, target);
    this.#ids.set(target.entity, id);
  }

  /** Gives the targets the ids of another version of their file. Those that it lacks count as new. */
  renumber(targets: readonly EntityTarget[], idOf: (entity: DraftEntity) => string | undefined): void {
    const olds = targets.map(({ entity }) => this.#ids.get(entity)!);
    for (const id of olds) this.#targets.delete(id);
    targets.forEach((target, at) => {
      this.add(target, idOf(target.entity) ?? (/^[+#]/.test(olds[at]!) ? olds[at] : `+${at}`));
    });
  }
}
