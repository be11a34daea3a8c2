import { Box3, Matrix4, type Object3D, Vector3 } from 'three';
import type { Shape } from '../../src/world/types.js';
import { localBox } from '../scene/picking/bounds.js';
import { derived, Revision, type Tracked } from '../scene/revision.js';
import { instanceBox, readInstance } from '../scene/targets/instances.js';
import { composePose, isPlacedByMatrix, pivotOf } from '../scene/targets/matrix-pose.js';
import type { Target } from '../scene/targets/target.js';
import { spaceOf } from '../scene/targets/targets.js';
import { setHeight } from './up-axis.js';

/** Where a target is in the world, and the room that it takes. */
export class Place {
  /** From its own space to the world. */
  readonly matrix = new Matrix4();
  /** The volume that a map gives it, unless that is a mere point. */
  volume: Shape | undefined;
  /** @internal Its pose, for a target whose object does not say where it is. */
  local: Matrix4 | undefined;
  /** @internal The versions at which its pose and its box were last read. */
  poseVersion: unknown;
  /** @internal */
  boxVersion: unknown;
  /** @internal */
  box: Box3 | undefined;
}

const point = new Vector3();
const size = new Vector3();
const part = new Box3();

/** Knows where targets are. It asks a map only after a change, so a steady frame allocates nothing. */
export class Places {
  private readonly known = new WeakMap<Target, Place>();
  private readonly revision = new Revision();
  private readonly version: Tracked;

  /** `counts` says whether a part of a model adds to its bounds. All is read afresh when `inputs` changes. */
  constructor(
    private readonly counts: (part: Object3D) => boolean,
    inputs: () => unknown,
  ) {
    this.version = derived(() => [inputs(), this.revision.track()]);
  }

  /** Says that anything may have moved or changed size. */
  forgetAll(): void {
    this.revision.bump();
  }

  /** Says that a target may have moved. */
  forget(target: Target): void {
    const place = this.known.get(target);
    if (place) place.poseVersion = undefined;
  }

  /** A target's place as it is now. */
  of(target: Target): Place {
    let place = this.known.get(target);
    if (!place) this.known.set(target, (place = new Place()));
    const { object, instance, placement } = target;
    if (place.poseVersion !== this.version.track()) {
      place.poseVersion = this.version.track();
      const shape = placement?.shape();
      place.volume = shape?.type === 'point' ? undefined : shape;
      const byPose = placement && (place.volume ?? !object);
      place.local = byPose ? composePose(placement.pose(), place.local ?? new Matrix4()) : undefined;
    }
    const { matrix, local } = place;
    const base = local ? spaceOf(target) : object;
    base?.updateWorldMatrix(true, false);
    if (local) matrix.copy(local);
    else if (object && instance !== undefined) readInstance(object, instance, matrix.identity());
    else matrix.identity();
    if (base) matrix.premultiply(base.matrixWorld);
    return place;
  }

  /** The point of the world that a target turns and scales about. */
  origin(target: Target, out: Vector3): Vector3 {
    const { matrix, local } = this.of(target);
    const { object, instance } = target;
    const pivot = object && instance === undefined && !local ? pivotOf(object) : undefined;
    return pivot && !isPlacedByMatrix(object!)
      ? out.copy(pivot).applyMatrix4(matrix)
      : out.setFromMatrixPosition(matrix);
  }

  /** A target's bounds in its own space; empty if it has no size. */
  box(target: Target, place = this.of(target)): Box3 {
    const box = (place.box ??= new Box3());
    if (place.volume) return box.setFromCenterAndSize(point.set(0, 0, 0), size.fromArray(place.volume.size));
    if (place.boxVersion === this.version.track()) return box;
    place.boxVersion = this.version.track();
    const { object, instance } = target;
    if (!object) return box.makeEmpty();
    return instance === undefined ? localBox(object, this.counts, box) : instanceBox(object, instance, box);
  }

  /** The middle of the bottom of some targets' world bounds. */
  base(targets: readonly Target[], up: Readonly<Vector3>): Vector3 {
    const box = this.worldBox(targets, new Box3());
    return setHeight(box.getCenter(new Vector3()), Math.min(box.min.dot(up), box.max.dot(up)), up);
  }

  /** The world bounds of some targets. One with no size counts as a point. */
  worldBox(targets: readonly Target[], out: Box3): Box3 {
    out.makeEmpty();
    for (const target of targets) {
      const place = this.of(target);
      const box = this.box(target, place);
      if (box.isEmpty()) out.expandByPoint(point.setFromMatrixPosition(place.matrix));
      else out.union(part.copy(box).applyMatrix4(place.matrix));
    }
    return out;
  }
}
