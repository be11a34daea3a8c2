import type { Material, Object3D } from 'three';
import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import type { Entity, FieldDescription, Fields, FieldValue, Placement, Pose, Vec3 } from '../../../src/world/types.js';
import { differing, eachAxis, EXISTS, isNumbers, own, put, type Maybe } from '../../../src/world/values.js';
import type { Accessor, EntityView } from '../../../src/world/view/accessor.js';
import type { Mapping } from '../../../src/world/view/mapping.js';
import { withShownValue, titleOf, viewOf } from '../../../src/world/view/view.js';
import { has } from '../../scene/flags.js';
import type { Target, TargetPlacement } from '../../scene/targets/target.js';
import type { Binding } from './binding.js';
import type { DocumentFile } from '../document-file.js';
import { completeMapping, type Inference, type InferredMappings } from './inferred-mappings.js';
import { loaderOf } from './loaders.js';

const NO_BINDINGS: readonly Binding[] = [];
const CONTRADICTED =
  'The object is not where its entity says, so a move would land elsewhere. Give bind the factor and offset that the game uses';

/** What a target needs to know of the other entities. */
export interface EntityTargets {
  targetFor(file: DocumentFile, entity: DraftEntity): EntityTarget;
  mappingsOf(file: DocumentFile): InferredMappings;
}

/** One entity of a map file, as the editor selects and edits it. */
export class EntityTarget implements Target {
  readonly type = 'entity';
  /** True while a map that holds it is open. */
  isOpen = false;
  /** The game's material that it describes, if it is one. */
  material: Material | undefined;
  #bindings = NO_BINDINGS;
  #mapping: Mapping | undefined;
  #ignored: { readonly reading: object; readonly why: string | undefined } | undefined;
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

  /** Its object, unless it cannot place that. The object is then a target of its own, which a later store may keep. */
  get object(): Object3D | undefined {
    return this.whyNotPlaced === undefined ? this.binding?.object : undefined;
  }

  get instance(): number | undefined {
    return this.object && this.binding!.options.instance;
  }

  get bindings(): readonly Binding[] {
    return this.#bindings;
  }

  /** Of the objects of a node that several scenes share, it is the one that the game shows. */
  get binding(): Binding | undefined {
    const bindings = this.#bindings;
    return (bindings.length > 1 && bindings.find(({ object }) => isInScene(object))) || bindings[0];
  }

  /** Whether its fields hold a position, by the options that it was bound with. */
  get hasPosition(): boolean {
    const { file, entity } = this;
    if (!this.#mapping?.position && isNumbers(entity.fields.position, 3)) return true;
    return viewOf(file.draft.document.reading, asEntity(entity), this.#mapping).placement !== undefined;
  }

  /** Why a move of its object cannot be written to its file, if so. */
  get whyNotPlaced(): string | undefined {
    if (this.#bindings.length === 0) return undefined;
    const { file, entity } = this;
    const inference = this.targets.mappingsOf(file).of(entity.kind);
    if (inference && !inference.position) return CONTRADICTED;
    // The editor asks for the object in every frame, and only another version of the file can change this answer.
    const { reading } = file.draft.document;
    if (this.#ignored?.reading !== reading)
      this.#ignored = { reading, why: reading.whyTransformIgnored?.(entity.id ?? '+') };
    return this.#ignored.why;
  }

  get view(): EntityView {
    return this.#derive().view;
  }

  get fields(): readonly FieldDescription[] {
    const isShown = (accessor: Accessor): boolean => !this.whyNotPlaced || !this.view.placing.includes(accessor);
    return (this.#derive().descriptions ??= this.accessors.filter(isShown).map(({ description }) => description));
  }

  get accessors(): readonly Accessor[] {
    return [...this.view.placing, ...this.view.others()];
  }

  get placement(): TargetPlacement | undefined {
    const derived = this.#derive();
    if (this.whyNotPlaced !== undefined) return undefined;
    return derived.view.placement && (derived.placement ??= this.#place(derived.view.placement));
  }

  get whyFixed(): string | undefined {
    const { file, entity, binding } = this;
    const why = entity.id === undefined ? undefined : file.draft.document.whyFixed(entity.id);
    return why ? why.charAt(0).toUpperCase() + why.slice(1) : binding && loaderOf(file)?.whyNeeded?.(binding.object);
  }

  /** Ties it to its objects, or to none. The mapping alone also serves entities that have no object. */
  bind(bindings: readonly Binding[], mapping: Mapping | undefined = this.#mapping): void {
    [this.#bindings, this.#mapping, this.#derived] = [bindings, mapping, undefined];
  }

  accessorOf(field: string): Accessor | undefined {
    const isNamed = ({ description }: Accessor): boolean => description.name === field;
    return this.view.placing.find(isNamed) ?? this.view.others().find(isNamed);
  }

  get(field: string): Maybe {
    if (field === EXISTS) return this.entity.exists;
    const derived = this.#derive();
    // The inspector asks in every frame, and gets the very same values until something changes.
    if (derived.shownFrom !== this.entity.fields) [derived.shownFrom, derived.shown] = [this.entity.fields, new Map()];
    if (!derived.shown!.has(field)) derived.shown!.set(field, this.accessorOf(field)?.get(this.entity.fields));
    return derived.shown!.get(field);
  }

  /** The fields that its entity would have with this value shown. */
  fieldsWith(field: string, value: Maybe): Fields {
    const accessor = this.accessorOf(field);
    if (!accessor) throw new Error(`${this.label} has no field ${field}`);
    return withShownValue(accessor, this.entity.fields, value, [this.entity.saved, this.#derive().from]);
  }

  /** The value of `position`, `rotation` or `scale` that gives its object this part of a pose. */
  valueForPose(field: keyof Pose, part: Vec3): Maybe {
    const placement = this.placement!;
    const [live, stored] = [placement.pose()[field], this.poseOf(this.entity.fields)![field]];
    const isAsIn = (fields: Fields | undefined): boolean =>
      fields !== undefined &&
      this.poseOf(fields)![field].every(
        (value, axis) => Math.abs(value + live[axis]! - stored[axis]! - part[axis]!) < 1e-9,
      );
    // An undo brings back every digit that the file had.
    const earlier = [this.entity.saved, this.#derive().from].find(isAsIn);
    return earlier ? this.accessorOf(field)!.get(earlier) : placement.place({ [field]: part })[field];
  }

  duplicate(): Target {
    const { file, entity } = this;
    const copy = this.targets.targetFor(
      file,
      file.draft.create(entity.kind, entity.fields, entity.id === undefined ? entity.original : entity),
    );
    copy.bind([], this.#mapping);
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
    return this.view.placement?.pose(shownFields(this.view, fields));
  }

  #place(placement: Placement): TargetPlacement {
    const shown = (): Fields => shownFields(this.view, this.entity.fields);
    // The game may have moved the object. Handles stand where it is, and only the drag itself reaches the file.
    const driftOf = (fields: Fields): Vec3 =>
      this.binding && placement.shape(fields).type === 'point'
        ? this.binding.driftFrom(placement.pose(fields).position)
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

  #derive(): Derived {
    const { file, entity, binding } = this;
    const inference = this.targets.mappingsOf(file).of(entity.kind);
    const order = binding?.order;
    const known = this.#derived;
    if (known && known.inference === inference && known.order === order) return known;
    const [{ reading }, read] = [file.draft.document, asEntity(entity)];
    // A loader of three's reads angles in the order that the file gives, whatever the game sets afterwards.
    const mapping = completeMapping(this.#mapping ?? {}, inference, loaderOf(file) ? undefined : order);
    const parentScale = (): number => this.binding?.parentScale() ?? 1;
    const view = viewOf(reading, read, { ...mapping, initialPose: binding?.initialPose, parentScale });
    return (this.#derived = { view, from: entity.fields, inference, order });
  }
}

/** The values that a view's placement works on. */
export function shownFields(view: EntityView, fields: Fields): Fields {
  const shown: Record<string, FieldValue> = {};
  for (const accessor of view.placing) put(shown, accessor.description.name, accessor.get(fields) ?? null);
  return shown;
}

function isInScene(object: Object3D): boolean {
  return has(object, 'isScene') || (object.parent !== null && isInScene(object.parent));
}

// What is worked out from an entity. It is done on first use, since most entities of a large map are never looked at.
interface Derived {
  readonly view: EntityView;
  readonly from: Fields;
  /** What the view was made for. */
  readonly inference: Inference | undefined;
  readonly order: string | undefined;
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
