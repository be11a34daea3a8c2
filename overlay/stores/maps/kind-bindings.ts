import type { Object3D } from 'three';
import type { Entity, Fields } from '../../../src/world/types.js';
import { isSameCoordinate } from '../../../src/world/view/infer-position.js';
import type { FieldNames } from '../../../src/world/view/mapping.js';
import { viewOf } from '../../../src/world/view/view.js';
import type { DocumentFile } from '../document-file.js';
import { Binding } from './binding.js';
import type { MapCatalogue } from './catalogue.js';
import { shownFields, type EntityTarget } from './entity-target.js';
import { completeMapping } from './inferred-mappings.js';
import { twoAxesOf } from './two-axes.js';
import type { BindOptions } from './types.js';

/** Binds the objects of one open map, and lets the way that one entity is bound stand for the others of its kind. */
export class KindBindings {
  readonly #models = new Map<string, EntityTarget>();
  /** For each kind whose positions have two numbers, the axes that they turned out to be. */
  readonly #twoAxes = new Map<string, FieldNames>();
  /** One bound entity of each kind, to check for a warning. */
  readonly #unchecked = new Map<string, EntityTarget>();
  readonly #warned = new Set<string>();

  constructor(
    private readonly catalogue: MapCatalogue,
    private readonly targets: readonly EntityTarget[],
    private readonly idOf: (target: EntityTarget) => string,
  ) {}

  /** An entity of a kind that the game has bound, which shows how to bind a new one. */
  modelOf(kind: string): EntityTarget | undefined {
    return this.#models.get(kind);
  }

  /** `builtFrom` are the fields that the game made the object from, if they are not those on disk. */
  bind(target: EntityTarget, object: Object3D, options: BindOptions, builtFrom?: Fields): void {
    const { kind } = target;
    this.catalogue.bind(target, [object], options, { builtFrom });
    // Entities of this kind that have no object are read the same way, so that their markers stand right.
    if (!this.#models.has(kind) && Object.keys(options).some((key) => key !== 'instance')) {
      for (const other of this.targets) if (other.kind === kind && !other.binding) other.bind([], options);
    }
    if (!target.hasPosition && !options.position) this.#placeByTwoAxes(target, builtFrom);
    this.#models.set(kind, target);
    if (this.#unchecked.get(kind)?.hasPosition !== false) this.#unchecked.set(kind, target);
  }

  /** Whether an object stands where an entity with these fields would, but perhaps for its height. */
  standsAt(file: DocumentFile, entity: Entity, object: Object3D, options: BindOptions): boolean {
    const live = new Binding(object, options).initialPose.position;
    const inference = this.catalogue.mappingsOf(file).of(entity.kind);
    const hasOwn = options.position !== undefined || viewOf(file.draft.document.reading, entity).placement;
    const position = hasOwn ? options.position : (this.#twoAxes.get(entity.kind) ?? twoAxesOf(entity.fields, live));
    const view = viewOf(
      file.draft.document.reading,
      entity,
      completeMapping({ ...options, position }, inference, undefined),
    );
    const at = view.placement?.pose(shownFields(view, entity.fields)).position;
    const isFlat = typeof position === 'object' && position[2] === null;
    return at !== undefined && [0, isFlat ? 1 : 2].every((axis) => isSameCoordinate(at[axis]!, live[axis]!));
  }

  #placeByTwoAxes(target: EntityTarget, builtFrom: Fields | undefined): void {
    const { kind, entity, binding } = target;
    if (!target.file.draft.document.reading.styleOf) return;
    const known = this.#twoAxes.get(kind);
    const position = known ?? twoAxesOf(builtFrom ?? entity.saved ?? entity.fields, binding!.initialPose.position);
    if (!position) return;
    this.#twoAxes.set(kind, position);
    // The first entity whose axes are found gives them to all others of its kind that have none.
    for (const other of known ? [target] : this.targets) {
      if (other.kind !== kind || (other.hasPosition && other !== target)) continue;
      const options = { ...other.binding?.options, position };
      if (other.binding)
        this.catalogue.bind(other, [other.binding.object], options, other === target ? { builtFrom } : {});
      else other.bind([], options);
    }
  }

  /** Call it once the game's loop over its objects has ended, since a later `bind` may still tell how a kind is placed. */
  warnOfUnplaced(): void {
    for (const [kind, target] of this.#unchecked) {
      const why = target.hasPosition
        ? target.whyNotPlaced
        : `${this.idOf(target)} has no position that is recognised, so it cannot be moved. Name its fields in bind's third argument, such as { position: ['x', 'y', null] }`;
      if (!why || !target.binding || this.#warned.has(kind)) continue;
      this.#warned.add(kind);
      console.warn(`Scrim: ${target.file.label}: ${why}.`);
    }
    this.#unchecked.clear();
  }
}
