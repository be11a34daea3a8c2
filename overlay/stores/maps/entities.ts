import { MathUtils, type Object3D } from 'three';
import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import type { FieldValue } from '../../../src/world/types.js';
import { Binding } from './binding.js';
import { EntityTarget, type TargetHome } from './entity-target.js';
import type { OpenFile } from '../../saving/files.js';
import { catchUp, followRecord } from './follow.js';
import type { BindOptions } from './types.js';

/** Gives each record one target, knows which object stands for which, and keeps those objects in step. */
export class Entities implements TargetHome {
  /** Rises whenever a target, a binding, or whether an entity exists changes. */
  revision = 0;
  readonly #byRow = new WeakMap<DraftEntity, EntityTarget>();
  readonly #byObject = new WeakMap<Object3D, Map<number | undefined, EntityTarget>>();
  readonly #followed = new WeakSet<OpenFile>();

  constructor(private readonly invalidate: () => void) {}

  targetFor(file: OpenFile, row: DraftEntity): EntityTarget {
    let target = this.#byRow.get(row);
    if (!target) this.#byRow.set(row, (target = new EntityTarget(file, row, this)));
    return target;
  }

  boundTo(object: Object3D, instance?: number): EntityTarget | undefined {
    return this.#byObject.get(object)?.get(instance);
  }

  /** Makes the bound objects of a file follow its records. It comes before the game's own listeners. */
  follow(file: OpenFile): void {
    if (this.#followed.has(file)) return;
    this.#followed.add(file);
    // While an entity is deleted its object is left alone, so it catches up from here when it comes back.
    const lastShown = new WeakMap<DraftEntity, DraftEntity['fields']>();
    file.listeners.add((row, previous) => {
      const target = this.targetFor(file, row);
      target.refresh(previous);
      if (!row.exists && previous) lastShown.set(row, previous);
      if (!previous || !row.exists) {
        this.revision++;
        // An object goes with its parent, and must be in it when that comes back.
        if (row.exists || !this.#isInDeleted(target)) target.binding?.setPresent(row.exists);
      }
      const before = previous ?? lastShown.get(row);
      if (row.exists && before) followRecord(target, before, () => this.#targetsOf(file));
      this.invalidate();
    });
  }

  bind(target: EntityTarget, object: Object3D, options: BindOptions): void {
    const rival = this.boundTo(object, options.instance);
    if (rival) this.unbind(rival);
    // A game that answers an undone delete with a new object has let go of the old one.
    if (target.binding?.isPutBack && target.object !== object) target.binding.setPresent(false);
    this.unbind(target);
    target.bind(new Binding(object, options));
    if (!this.#byObject.has(object)) this.#byObject.set(object, new Map());
    this.#byObject.get(object)!.set(options.instance, target);

    const { row } = target;
    if (!row.exists) target.binding!.setPresent(false);
    else if (row.saved && row.saved !== row.fields) catchUp(target, row.saved);
  }

  unbind(target: EntityTarget): void {
    if (target.object) this.#byObject.get(target.object)?.delete(target.instance);
    if (target.object) target.bind(undefined);
    this.revision++;
  }

  makeUnique({ draft }: OpenFile, row: DraftEntity): void {
    const { id, uuid } = row.fields;
    if (typeof uuid === 'string') row.fields = { ...row.fields, uuid: MathUtils.generateUUID() };
    if (typeof id !== 'number' && typeof id !== 'string') return;
    const ids = draft.rows.filter(({ kind }) => kind === row.kind).map(({ fields }) => fields.id);
    const taken = new Set<FieldValue | undefined>(ids);
    // Where ids repeat, they name a type of thing and not one thing.
    if (taken.size < ids.length) return;
    const stem = typeof id === 'string' ? id.replace(/\d+$/, '') : '';
    const spell = (number: number): FieldValue => (typeof id === 'number' ? number : `${stem}${number}`);
    let number = Number(String(id).slice(stem.length)) || 1;
    if (!Number.isSafeInteger(number + ids.length)) number = 0;
    while (taken.has(spell(++number)));
    row.fields = { ...row.fields, id: spell(number) };
  }

  #isInDeleted({ object }: EntityTarget): boolean {
    for (let above = object?.parent; above; above = above.parent)
      if (this.boundTo(above)?.row.exists === false) return true;
    return false;
  }

  #targetsOf({ draft }: OpenFile): EntityTarget[] {
    return draft.rows.flatMap((row) => this.#byRow.get(row) ?? []);
  }
}
