import type { Object3D } from 'three';
import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import type { Entity, FieldDescription, Fields, FieldValue, Placement, Pose, Vec3 } from '../../../src/world/types.js';
import { differing, eachAxis, EXISTS, own, put, type Maybe } from '../../../src/world/values.js';
import type { Lens, RecordView } from '../../../src/world/view/lens.js';
import type { Mapping } from '../../../src/world/view/mapping.js';
import { storeThrough, titleOf, viewOf } from '../../../src/world/view/view.js';
import type { Target, TargetPlacement } from '../../scene/targets/target.js';
import type { Binding } from './binding.js';
import type { OpenFile } from '../../saving/files.js';

/** What a target needs of the maps around it. */
export interface TargetHome {
  targetFor(file: OpenFile, row: DraftEntity): EntityTarget;
  /** Makes a copy's id differ from every other in its file. */
  makeUnique(file: OpenFile, row: DraftEntity): void;
}

let nextKey = 1;

/** One record of a map file, as the editor selects and edits it. */
export class EntityTarget implements Target {
  readonly #number = nextKey++;
  /** True while a map that holds it is open. */
  isOpen = false;
  #binding: Binding | undefined;
  #mapping: Mapping | undefined;
  #made: Made | undefined;
  #named: (Pick<DraftEntity, 'id' | 'fields'> & { label: string }) | undefined;

  constructor(
    readonly file: OpenFile,
    readonly row: DraftEntity,
    private readonly home: TargetHome,
  ) {}

  get key(): string {
    return `entity:${this.#number}`;
  }

  get kind(): string {
    return this.row.kind;
  }

  get label(): string {
    // The outliner asks in every frame. An edit replaces the fields, and a save may give the row another id.
    const { id, fields } = this.row;
    if (this.#named?.fields !== fields || this.#named.id !== id)
      this.#named = { id, fields, label: labelOfRow(this.file, this.row) };
    return this.#named.label;
  }

  get icon(): string {
    return this.view.icon;
  }

  get exists(): boolean {
    return this.isOpen && this.row.exists;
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

  /** True while the editor is setting one of its fields, as against a merge or a restore. */
  get isBeingSet(): boolean {
    return this.#made?.isSetting ?? false;
  }

  get view(): RecordView {
    return this.#make().view;
  }

  get fields(): readonly FieldDescription[] {
    return (this.#make().descriptions ??= this.lenses.map(({ description }) => description));
  }

  get lenses(): readonly Lens[] {
    return [...this.view.placing, ...this.view.others()];
  }

  get placement(): TargetPlacement | undefined {
    const made = this.#make();
    return made.view.placement && (made.placement ??= this.#place(made.view.placement));
  }

  get whyFixed(): string | undefined {
    const why = this.row.id === undefined ? undefined : this.file.draft.document.whyFixed(this.row.id);
    return why && why.charAt(0).toUpperCase() + why.slice(1);
  }

  /** Ties it to an object, or to none. The mapping alone also serves records that have no object. */
  bind(binding: Binding | undefined, mapping: Mapping | undefined = binding?.options): void {
    [this.#binding, this.#mapping, this.#made] = [binding, mapping ?? this.#mapping, undefined];
  }

  get(field: string): Maybe {
    if (field === EXISTS) return this.row.exists;
    const made = this.#make();
    // The inspector asks in every frame, and gets the very same values until something changes.
    if (made.shownFrom !== this.row.fields) [made.shownFrom, made.shown] = [this.row.fields, new Map()];
    if (!made.shown!.has(field)) made.shown!.set(field, this.#lens(field)?.get(this.row.fields));
    return made.shown!.get(field);
  }

  set(field: string, value: FieldValue | undefined): void {
    const { file, row } = this;
    const made = this.#make();
    if (field === EXISTS) {
      if (value && row.id === undefined && !row.lastSaved) this.home.makeUnique(file, row);
      return file.draft.set(row, EXISTS, Boolean(value));
    }
    const lens = this.#lens(field);
    if (!lens) throw new Error(`${this.label} has no field ${field}`);
    const next = storeThrough(lens, row.fields, value, [row.saved, made.from]);
    made.isSetting = true;
    try {
      for (const name of differing(row.fields, next)) file.draft.set(row, name, own(next, name));
    } finally {
      made.isSetting = false;
    }
  }

  duplicate(): Target {
    const { file, row } = this;
    const copy = this.home.targetFor(
      file,
      file.draft.create(row.kind, row.fields, row.id === undefined ? row.original : row),
    );
    copy.bind(undefined, this.#mapping);
    return copy;
  }

  /** Takes note that its record changed. One changed by other hands may have other fields now. */
  refresh(previous: Fields | undefined): void {
    const { fields } = this.row;
    const isNews = (name: string): boolean => !previous || typeof own(previous, name) !== typeof own(fields, name);
    if (this.#made && !this.#made.isSetting && (!previous || differing(previous, fields).some(isNews))) {
      this.#made = undefined;
    }
  }

  /** Where a state of its record puts it, if it has a place. */
  poseOf(fields: Fields): Pose | undefined {
    return this.view.placement?.pose(this.#placing(fields));
  }

  #place(placement: Placement): TargetPlacement {
    const shown = (): Fields => this.#placing(this.row.fields);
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
    for (const lens of this.view.placing) put(shown, lens.description.name, lens.get(fields) ?? null);
    return shown;
  }

  #lens(field: string): Lens | undefined {
    const isNamed = ({ description }: Lens): boolean => description.name === field;
    return this.view.placing.find(isNamed) ?? this.view.others().find(isNamed);
  }

  #make(): Made {
    const { file, row } = this;
    return (this.#made ??= {
      view: viewOf(file.draft.document.reading, entityOf(row), this.#mapping, this.#binding?.rest),
      from: row.fields,
    });
  }
}

// All that is worked out from a record, made on first use: most records of a large map are never looked at.
interface Made {
  readonly view: RecordView;
  readonly from: Fields;
  descriptions?: readonly FieldDescription[];
  placement?: TargetPlacement;
  shown?: Map<string, Maybe>;
  shownFrom?: Fields;
  isSetting?: boolean;
}

/** What a record is called in lists: its own name, or its kind and its number. */
export function labelOfRow(file: OpenFile, row: DraftEntity): string {
  const title = titleOf(file.draft.document.reading, entityOf(row));
  if (title) return title;
  const number = /\/(\d+)$/.exec(row.id ?? '')?.[1];
  if (number !== undefined) return `${row.kind} ${number}`;
  return row.id?.startsWith('+') ? `${row.kind} (new ${row.id.slice(1)})` : row.kind;
}

// A record that is in no file yet is described as the one that it copies.
function entityOf({ id, kind, fields, original }: DraftEntity): Entity {
  return { id: (id?.startsWith('+') ? original?.id : id) ?? original?.id ?? '+', kind, fields };
}
