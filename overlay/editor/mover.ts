import { type Object3D, Vector3 } from 'three';
import { type Motion, ParentSpace, settle, shifted } from '../../src/handles/motion.js';
import type { Fields, Pose, Vec3 } from '../../src/world/types.js';
import type { Target, TargetPlacement } from '../scene/targets/target.js';
import { spaceOf } from '../scene/targets/targets.js';
import type { Edits } from './edits.js';
import type { Ground, GroundProbe } from './ground.js';
import type { Ownership } from './ownership.js';
import type { Places } from './places.js';
import { topmost } from './selection.js';
import type { States } from './states.js';

/** Up to this many members are moved by an edit in each frame. The plain objects beyond that are moved in batches. */
const FEW = 16;
/** The steepest rise, for each unit travelled, that a thing can climb while it follows the ground. */
const STEEPEST = 2;

interface Member {
  readonly target: Target;
  readonly placement: TargetPlacement;
  readonly parent: ParentSpace;
  readonly pose: Pose;
  readonly from: Fields;
  readonly origin: Vector3;
  /** For one that follows the ground: its height over it, and where it last stood. */
  grounding?: { readonly clearance: number; readonly last: Vector3 } | undefined;
}

/** Plain objects of one parent. One loop sets their positions, which moves ten thousand in well under a millisecond. */
interface Batch {
  readonly parent: ParentSpace;
  readonly positions: Vector3[];
  readonly starts: number[];
}

const shift = new Vector3();

/** Moves targets within the open gesture. */
export class Mover {
  constructor(
    readonly edits: Edits,
    readonly states: States,
    readonly places: Places,
    readonly ownership: Ownership,
    readonly ground: Ground,
  ) {}

  /** Those of some targets that a gizmo would move. */
  movable(targets: readonly Target[]): Target[] {
    return topmost(targets.filter((target) => target.placement && target.exists && !this.states.isLocked(target)));
  }

  /** Starts to move, turn or scale some targets as one. Those whose Y is not locked keep their height over the ground. */
  start(targets: readonly Target[], type: Motion['type']): MovingGroup {
    return new MovingGroup(this, this.movable(targets), type);
  }

  /** Moves one target by a distance in the world. */
  moveBy(target: Target, worldShift: Vector3): void {
    const { placement } = target;
    const space = spaceOf(target);
    space?.updateWorldMatrix(true, false);
    if (!placement) return;
    const position = shifted(placement.pose().position, worldShift, new ParentSpace(space?.matrixWorld));
    this.edits.setAll(target, placement.place({ position }));
  }
}

/** Things that move, turn and scale as one within the open gesture, each as far as its kind allows. */
export class MovingGroup {
  private readonly members: Member[] = [];
  private readonly batches: Batch[] = [];
  private ground: GroundProbe | undefined;

  constructor(
    private readonly mover: Mover,
    private readonly targets: readonly Target[],
    type: Motion['type'],
  ) {
    const { states, edits, ownership } = mover;
    const batches = new Map<Object3D | undefined, Batch>();
    for (const [index, target] of this.targets.entries()) {
      const space = spaceOf(target);
      let batch = batches.get(space);
      if (!batch) {
        space?.updateWorldMatrix(true, false);
        batches.set(space, (batch = { parent: new ParentSpace(space?.matrixWorld), positions: [], starts: [] }));
      }
      const follows = !states.isYLocked(target);
      const isPlain = target.type === 'object' && target.object!.matrixAutoUpdate && !ownership.hasHook(target);
      if (type === 'move' && index >= FEW && isPlain && !follows) {
        const { position } = target.object!;
        edits.watch(target, 'position');
        batch.positions.push(position);
        batch.starts.push(position.x, position.y, position.z);
      } else this.members.push(this.toMember(target, batch.parent, follows));
    }
    this.batches = [...batches.values()].filter(({ positions }) => positions.length > 0);
  }

  /** Puts every member where the whole motion takes it from its start. */
  apply(motion: Motion): void {
    for (const member of this.members) {
      const { placement, parent, pose, origin } = member;
      const change: { -readonly [Part in keyof Pose]?: Vec3 } = {};
      motion.shiftOf(origin, shift);
      if (member.grounding) this.follow(member, member.grounding, shift);
      change.position = shifted(pose.position, shift, parent);
      if (motion.type === 'rotate' && placement.turns) change.rotation = motion.rotationOf(pose, parent);
      if (motion.type === 'scale' && placement.scales) change.scale = motion.scaleOf(pose, parent);
      this.put(member, change);
    }
    for (const { parent, positions, starts } of this.batches) {
      const { x, y, z } = shift.copy(motion.translation).applyMatrix3(parent.fromWorld);
      for (let index = 0, at = 0; index < positions.length; index++, at += 3) {
        const position = positions[index]!;
        position.x = settle(starts[at]! + x, starts[at]!);
        position.y = settle(starts[at + 1]! + y, starts[at + 1]!);
        position.z = settle(starts[at + 2]! + z, starts[at + 2]!);
      }
    }
  }

  private toMember(target: Target, parent: ParentSpace, follows: boolean): Member {
    const placement = target.placement!;
    const origin = this.mover.places.origin(target, new Vector3());
    const member: Member = { target, placement, parent, pose: placement.pose(), from: placement.start(), origin };
    if (follows) {
      this.ground ??= this.mover.ground.under(this.targets);
      const { x, y, z } = origin;
      const height = this.ground.heightAt(x, y + 1e-3, z);
      member.grounding = { clearance: y - (height ?? y), last: new Vector3(x, height ?? y, z) };
    }
    return member;
  }

  private follow({ origin }: Member, { clearance, last }: NonNullable<Member['grounding']>, out: Vector3): void {
    const x = origin.x + out.x;
    const z = origin.z + out.z;
    const travelled = Math.hypot(x - last.x, z - last.z);
    if (out.x === 0 && out.z === 0) last.set(x, origin.y - clearance, z);
    else if (travelled > 0) {
      const from = last.y + Math.max(clearance, 0) + travelled * STEEPEST;
      last.set(x, this.ground!.heightAt(x, from, z) ?? last.y, z);
    }
    out.y = Math.round((last.y + clearance - origin.y) * 1e4) / 1e4;
  }

  private put({ target, placement, from }: Member, pose: Partial<Pose>): void {
    if (target.exists) this.mover.edits.setAll(target, placement.place(pose, from));
  }
}
