import type { Material, Object3D } from 'three';
import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import type { Entity, FieldDescription, Fields, FieldValue, Placement, Pose, Vec3 } from '../../../src/world/types.js';
import { differing, eachAxis, EXISTS, own, put, type Maybe } from '../../../src/world/values.js';
import type { Accessor, EntityView } from '../../../src/world/view/accessor.js';
import type { Mapping } from '../../../src/world/view/mapping.js';
import { withShownValue, titleOf, viewOf } from '../../../src/world/view/view.js';
import type { Target, TargetPlacement } from '../../scene/targets/target.js';
import type { Binding } from './binding.js';
import type { DocumentFile } from '../document-file.js';

/** Gives the target of another entity, such as a copy. */
export interface EntityTargets {
  targetFor(file: DocumentFile, entity: DraftEntity): EntityTarget;
}

/** One entity of a map file, as the editor selects and edits it. */
export class EntityTarget implements Target {
  readonly type = 'entity';
  /** True while a map that holds it is open. */
  isOpen = false;
  /** The game's material that it describes, if it is one. */
  material: Material | undefined;
  #binding: Binding | undefined;
  #mapping: Mapping | undefined;
  #derived: Derived | undefined;
  #named: (Pick<DraftEntity, 'id' | 'fields'> & { label: string }) | undefined;

  constructor(
    readonly file: DocumentFile,
    readonly entity: DraftEntity,
    private readonly targets: EntityTargets,
  ) {}

  get kind(): string {
    return this.entity.kind;
  }

  get label(): string {
    // The outliner asks in every frame. An edit replaces the fields, and a save may give the entity another id.
    const { id, fields } = this.entity;
    if (this.#named?.fields !== fields || this.#named.id !== id)
      this.#named = { id, fields, label: labelOfEntity(this.file, this.entity) };
    return this.#named.label;
  }

  get icon(): string {
    return this.view.icon;
  }

  get exists(): boolean {
    return this.isOpen && this.entity.exists;
  }

  get object(): Object3D | undefined {
    return this.#binding?.object;
  }

  get instance(): number | undefined {
    return this.#binding?.options.instance;
  }

  get binding(): Binding | undefined {
    return this.#binding;
  }

  get view(): EntityView {
    return this.#derive().view;
  }

  get fields(): readonly FieldDescription[] {
    return (this.#derive().descriptions ??= this.accessors.map(({ description }) => description));
  }

  get accessors(): readonly Accessor[] {
    return [...this.view.placing, ...this.view.others()];
  }

  get placement(): TargetPlacement | undefined {
    const derived = this.#derive();
    return derived.view.placement && (derived.placement ??= this.#place(derived.view.placement));
  }

  get whyFixed(): string | undefined {
    const why = this.entity.id === undefined ? undefined : this.file.draft.document.whyFixed(this.entity.id);
    return why && why.charAt(0).toUpperCase() + why.slice(1);
  }

  /** Ties it to an object, or to none. The mapping alone also serves entities that have no object. */
  bind(binding: Binding | undefined, mapping: Mapping | undefined = binding?.options): void {
    [this.#binding, this.#mapping, this.#derived] = [binding, mapping ?? this.#mapping, undefined];
  }

  get(field: string): Maybe {
    if (field === EXISTS) return this.entity.exists;
    const derived = this.#derive();
    // The inspector asks in every frame, and gets the very same values until something changes.
    if (derived.shownFrom !== this.entity.fields) [derived.shownFrom, derived.shown] = [this.entity.fields, new Map()];
    if (!derived.shown!.has(field)) derived.shown!.set(field, this.#accessor(field)?.get(this.entity.fields));
    return derived.shown!.get(field);
  }

  /** The fields that its entity would have with this value shown. */
  fieldsWith(field: string, value: Maybe): Fields {
    const accessor = this.#accessor(field);
    if (!accessor) throw new Error(`${this.label} has no field ${field}`);
    return withShownValue(accessor, this.entity.fields, value, [this.entity.saved, this.#derive().from]);
  }

  duplicate(): Target {
    const { file, entity } = this;
    const copy = this.targets.targetFor(
      file,
      file.draft.create(entity.kind, entity.fields, entity.id === undefined ? entity.original : entity),
    );
    copy.bind(undefined, this.#mapping);
    return copy;
  }

  /** Call it after a change from outside the editor, which may have added fields or changed their types. */
  refresh(previous: Fields | undefined): void {
    const { fields } = this.entity;
    const hasNewType = (name: string): boolean => !previous || typeof own(previous, name) !== typeof own(fields, name);
    if (this.#derived && (!previous || differing(previous, fields).some(hasNewType))) {
      this.#derived = undefined;
    }
  }

  /** Where a state of its entity puts it, if it has a place. */
  poseOf(fields: Fields): Pose | undefined {
    return this.view.placement?.pose(this.#placing(fields));
  }

  #place(placement: Placement): TargetPlacement {
    const shown = (): Fields => this.#placing(this.entity.fields);
    // The game may have moved the object. Handles stand where it is, and only the drag itself reaches the file.
    const driftOf = (fields: Fields): Vec3 =>
      this.#binding && placement.shape(fields).type === 'point'
        ? this.#binding.driftFrom(placement.pose(fields).position)
        : [0, 0, 0];
    const drifts = new WeakMap<Fields, Vec3>();
    let lastDrift: Vec3 | undefined;
    return {
      turns: placement.turns,
      scales: placement.scales,
      color: this.view.color,
      pose() {
        const fields = shown();
        const [pose, drift] = [placement.pose(fields), (lastDrift = driftOf(fields))];
        return { ...pose, position: eachAxis((axis) => pose.position[axis] + drift[axis]) };
      },
      start: shown,
      place(pose, from) {
        const drift = (from && drifts.get(from)) ?? lastDrift ?? driftOf(shown());
        if (from) drifts.set(from, drift);
        const position = pose.position && eachAxis((axis) => pose.position![axis] - drift[axis]);
        return placement.place({ ...shown(), ...from }, { ...pose, position });
      },
      shape: () => placement.shape(shown()),
      ...('resize' in placement && { resize: (size, center) => placement.resize!(shown(), size, center) }),
    };
  }

  #placing(fields: Fields): Fields {
    const shown: Record<string, FieldValue> = {};
    for (const accessor of this.view.placing) put(shown, accessor.description.name, accessor.get(fields) ?? null);
    return shown;
  }

  #accessor(field: string): Accessor | undefined {
    const isNamed = ({ description }: Accessor): boolean => description.name === field;
    return this.view.placing.find(isNamed) ?? this.view.others().find(isNamed);
  }

  #derive(): Derived {
    const { file, entity } = this;
    return (this.#derived ??= {
      view: viewOf(file.draft.document.reading, asEntity(entity), this.#mapping, this.#binding?.rest),
      from: entity.fields,
    });
  }
}

// What is worked out from an entity. It is done on first use, since most entities of a large map are never looked at.
interface Derived {
  readonly view: EntityView;
  readonly from: Fields;
  descriptions?: readonly FieldDescription[];
  placement?: TargetPlacement;
  shown?: Map<string, Maybe>;
  shownFrom?: Fields;
}

/** What an entity is called in lists: its own name, or its kind and its number. */
export function labelOfEntity(file: DocumentFile, entity: DraftEntity): string {
  const title = titleOf(file.draft.document.reading, asEntity(entity));
  if (title) return title;
  const number = /\/(\d+)$/.exec(entity.id ?? '')?.[1];
  if (number !== undefined) return `${entity.kind} ${number}`;
  return entity.id?.startsWith('+') ? `${entity.kind} (new ${entity.id.slice(1)})` : entity.kind;
}

// An entity that is in no file yet is described as the one that it copies.
function asEntity({ id, kind, fields, original }: DraftEntity): Entity {
  return { id: (id?.startsWith('+') ? original?.id : id) ?? original?.id ?? '+', kind, fields };
}
