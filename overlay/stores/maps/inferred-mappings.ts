import { channelValue } from '../../../src/world/formats/json/fields.js';
import { valueAt } from '../../../src/world/formats/json/pointer.js';
import type { FullReading } from '../../../src/world/format.js';
import type { EulerOrder } from '../../../src/world/rotation.js';
import type { Entity, Fields, Vec3 } from '../../../src/world/types.js';
import { asVec3, eachAxis, isNumbers, isPlainObject, same } from '../../../src/world/values.js';
import { inferPosition, isSameCoordinate } from '../../../src/world/view/infer-position.js';
import type { PositionFit, PositionSample } from '../../../src/world/view/infer-position.js';
import {
  inferRotation,
  isTurned,
  type RotationFit,
  type RotationSample,
} from '../../../src/world/view/infer-rotation.js';
import type { BoundMapping, Mapping } from '../../../src/world/view/mapping.js';
import { viewOf } from '../../../src/world/view/view.js';
import type { Binding } from './binding.js';

/** What the bound objects of one kind show about how the game reads its entities. */
export interface Inference {
  /** Absent if the objects contradict every mapping that Scrim can find. */
  readonly position: PositionFit | undefined;
  readonly rotation: RotationFit | undefined;
  /** The Euler order of one of the objects, for the entities that have none. */
  readonly liveOrder: EulerOrder | undefined;
}

interface Sample {
  readonly position: PositionSample | undefined;
  readonly rotation: RotationSample | undefined;
  readonly options: Mapping;
}

/** So many samples settle a kind, and a map of any size then costs no more. */
const SAMPLES_PER_KIND = 32;
const POOLED_SAMPLES = 128;
const SIZE_KEY = /^([whdlr]|.*(width|height|depth|length|size|radius|scale|extents?|dimensions))$/i;

/** Compares the entities of one file with the objects that the game made of them, to find what `bind` was not told. */
export class InferredMappings {
  readonly #samples = new Map<string, Map<object, Sample>>();
  readonly #inferences = new Map<string, Inference>();
  readonly #upToDate = new Set<string>();
  /** The samples of all kinds, for a kind that has too few of its own. */
  readonly #pool = new Map<object, PositionSample>();
  readonly #turned = new Map<object, RotationSample>();
  #pooledRotation: { fit: RotationFit | undefined } | undefined;
  #pooled: { fit: PositionFit | undefined } | undefined;

  has(kind: string): boolean {
    return this.#samples.has(kind);
  }

  /** Whether a sample would be taken. `owner` stands for the entity, whose earlier sample a new one replaces. */
  wants(kind: string, owner: object): boolean {
    const samples = this.#samples.get(kind);
    return !samples || samples.size < SAMPLES_PER_KIND || samples.has(owner);
  }

  /** Notes that the game made this object from an entity with these fields. */
  add(owner: object, reading: FullReading, entity: Entity, binding: Binding): void {
    const sample = sampleOf(reading, entity, binding);
    if (!sample) return;
    this.#samples.set(entity.kind, (this.#samples.get(entity.kind) ?? new Map<object, Sample>()).set(owner, sample));
    const hasRoom = this.#pool.size < POOLED_SAMPLES || this.#pool.has(owner);
    if (sample.position && hasRoom && sample.options.factor === undefined) this.#pool.set(owner, sample.position);
    if (sample.rotation && isTurned(sample.rotation) && this.#turned.size < SAMPLES_PER_KIND)
      this.#turned.set(owner, sample.rotation);
    this.#pooled = this.#pooledRotation = undefined;
    this.#upToDate.clear();
  }

  /** It is the same object for as long as the answer stays the same. */
  of(kind: string): Inference | undefined {
    if (this.has(kind) && !this.#upToDate.has(kind)) {
      const inference = this.#infer([...this.#samples.get(kind)!.values()]);
      if (JSON.stringify(inference) !== JSON.stringify(this.#inferences.get(kind)))
        this.#inferences.set(kind, inference);
      this.#upToDate.add(kind);
    }
    return this.#inferences.get(kind);
  }

  #infer(samples: readonly Sample[]): Inference {
    const { factor, degrees } = samples[0]!.options;
    const positions = samples.flatMap(({ position }) => position ?? []);
    const rotations = samples.flatMap(({ rotation }) => rotation ?? []);
    const own = inferPosition(positions);
    return {
      position: factor === undefined ? this.#withPool(own, positions) : checkedAgainstStated(own),
      rotation: inferRotation(rotations, degrees ?? false) ?? (degrees === undefined ? this.#pooledUnit() : undefined),
      liveOrder: rotations[0]?.liveOrder,
    };
  }

  // Angles of 0 show no unit, but a game mostly has the same one for all kinds.
  #pooledUnit(): RotationFit | undefined {
    const { fit } = (this.#pooledRotation ??= { fit: inferRotation([...this.#turned.values()], false) });
    return fit && { degrees: fit.degrees, negatesAngles: fit.negatesAngles, axis: 1 };
  }

  // A single spawn point cannot show a factor by itself, but it can agree with the one that the rest of the file shows.
  #withPool(own: PositionFit | undefined, samples: readonly PositionSample[]): PositionFit | undefined {
    if (own?.unknownAxes.length === 0 || samples.length === 0) return own;
    const { fit } = (this.#pooled ??= { fit: inferPosition([...this.#pool.values()]) });
    if (!fit || (own && own.unknownAxes.length <= fit.unknownAxes.length)) return own;
    const agrees = ({ stored, live }: PositionSample): boolean =>
      ([0, 1, 2] as const).every(
        (axis) =>
          fit.unknownAxes.includes(axis) ||
          (axis === 1 && fit.factor[1] === 1 && stored[1] === 0) ||
          isSameCoordinate(stored[axis] * fit.factor[axis] + fit.offset[axis], live[axis]),
      );
    return samples.every(agrees) ? fit : own;
  }
}

/** The game's options for an entity, completed by what was inferred for its kind. `liveOrder` is that of its object. */
export function completeMapping(
  options: Mapping,
  inference: Inference | undefined,
  liveOrder: EulerOrder | undefined,
): BoundMapping {
  const { position, rotation } = inference ?? {};
  const mapping: { -readonly [Key in keyof BoundMapping]: BoundMapping[Key] } = {
    ...options,
    order: rotation?.order ?? options.order,
    objectOrder: liveOrder ?? inference?.liveOrder,
  };
  if (position) {
    const [factor, offset] = [asVec3(options.factor, 1), asVec3(options.offset)];
    mapping.factor = eachAxis((axis) => factor[axis] * position.factor[axis]);
    mapping.offset = eachAxis((axis) => offset[axis] + position.offset[axis]);
    const isStored = (axis: number): boolean => typeof options.position !== 'object' || options.position[axis] !== null;
    if (position.factor.some((part) => Math.abs(part) !== 1))
      mapping.lockedAxes = position.unknownAxes.filter(isStored);
  }
  if (rotation) {
    const name = options.rotation ?? 'rotation';
    Object.assign(mapping, { degrees: rotation.degrees, negatesAngles: rotation.negatesAngles });
    if (rotation.axis !== 1 && typeof name === 'string')
      mapping.rotation = rotation.axis === 0 ? [name, null, null] : [null, null, name];
  }
  return mapping;
}

// A factor that the game states is trusted against mere scatter, but not against objects that show another factor.
function checkedAgainstStated(fit: PositionFit | undefined): PositionFit | undefined {
  return fit && !same(fit.factor, [1, 1, 1]) ? undefined : { factor: [1, 1, 1], offset: [0, 0, 0], unknownAxes: [] };
}

function sampleOf(reading: FullReading, entity: Entity, binding: Binding): Sample | undefined {
  const { options, object } = binding;
  const { placing } = viewOf(reading, entity, options);
  const accessorOf = (name: string): (typeof placing)[number] | undefined =>
    placing.find(({ description }) => description.name === name);
  const at = accessorOf('position')?.get(entity.fields);
  if (at === undefined) return undefined;
  const pose = binding.pose();
  const [factor, offset] = [asVec3(options.factor, 1), asVec3(options.offset)];
  const stored = eachAxis((axis) => asVec3(at)[axis] * factor[axis]);
  const local = eachAxis((axis) => pose.position[axis] - offset[axis]);
  const outer = eachAxis((axis) => local[axis] + (object.parent?.position.getComponent(axis) ?? 0));
  const isStoredOuter = outer.every((part, axis) => isSameCoordinate(part, stored[axis]!));
  // An object at its parent's origin may be placed later, by its parent or by its geometry, so it shows nothing.
  const isUnplaced = pose.position.every((part) => part === 0) && stored.some((part) => part !== 0);
  const position = isUnplaced
    ? undefined
    : { stored, live: isStoredOuter ? stored : local, sizes: sizesOf(entity.fields) };

  const style = reading.styleOf?.(entity);
  const paths = accessorOf('rotation')?.paths ?? [];
  const raw = paths.length === 1 ? channelValue('rotation', valueAt(entity.fields, paths[0]!)) : undefined;
  const isPerAxis = typeof options.rotation === 'object';
  const angles = isPerAxis ? accessorOf('rotation')?.get(entity.fields) : raw;
  if (style?.isMatrix || (typeof angles !== 'number' && !isNumbers(angles, 3)))
    return { position, rotation: undefined, options };
  const statedOrder = options.order ?? (style?.order as EulerOrder | undefined);
  return { position, rotation: { stored: angles as number | Vec3, ...binding.angles(), statedOrder }, options };
}

function sizesOf(fields: Fields): number[] {
  return Object.entries(fields)
    .flatMap(([key, value]) => (!SIZE_KEY.test(key) ? [] : isPlainObject(value) ? Object.values(value) : value))
    .filter((part) => typeof part === 'number');
}
