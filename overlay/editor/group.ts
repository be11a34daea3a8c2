import { type Object3D, Vector3 } from 'three';
import { type Motion, ParentSpace, settle, shifted } from '../../src/handles/motion.js';
import type { Fields, FieldValue, Pose, Vec3 } from '../../src/world/types.js';
import { ObjectTarget } from '../scene/targets/object-target.js';
import type { Target, TargetPlacement } from '../scene/targets/target.js';
import { isEntity, spaceOf } from '../scene/targets/targets.js';
import { Ground } from './ground.js';
import { topmost } from './selection.js';
import type { Workspace } from './workspace.js';

/** Up to this many members are moved through their targets. Beyond it, plain objects are moved directly. */
const FEW = 16;
/** The steepest rise, for each unit travelled, that a follower looks for ground on. */
const STEEPEST = 2;

interface Member {
  readonly target: Target;
  readonly placement: TargetPlacement;
  readonly parent: ParentSpace;
  readonly pose: Pose;
  readonly from: Fields;
  readonly origin: Vector3;
  /** For one that follows the ground: its height over it, and where it last stood. */
  footing?: { readonly clearance: number; readonly last: Vector3 } | undefined;
}

/** Plain objects of one parent, which a move takes through a bare loop: ten thousand in well under a millisecond. */
interface Crowd {
  readonly parent: ParentSpace;
  readonly positions: Vector3[];
  readonly starts: number[];
}

const shift = new Vector3();

/** Things that move, turn and scale as one within the open gesture, each as far as its kind allows. */
export class Group {
  readonly targets: readonly Target[];
  private readonly members: Member[] = [];
  private readonly crowds: Crowd[] = [];
  private ground: Ground | undefined;

  /** With `followsGround`, members whose Y is not locked keep their height over the ground. */
  constructor(
    private readonly work: Workspace,
    targets: readonly Target[],
    { type, followsGround }: { type: Motion['type']; followsGround: boolean },
  ) {
    const { states, edits, ownership } = work;
    this.targets = movable(work, targets);
    const crowds = new Map<Object3D | undefined, Crowd>();
    for (const [index, target] of this.targets.entries()) {
      const space = spaceOf(target);
      let crowd = crowds.get(space);
      if (!crowd) {
        space?.updateWorldMatrix(true, false);
        crowds.set(space, (crowd = { parent: new ParentSpace(space?.matrixWorld), positions: [], starts: [] }));
      }
      const follows = followsGround && !states.isYLocked(target);
      const isPlain = target instanceof ObjectTarget && target.object.matrixAutoUpdate && !ownership.hasHook(target);
      if (type === 'move' && index >= FEW && isPlain && !follows) {
        const { position } = target.object;
        edits.watch(target, 'position');
        crowd.positions.push(position);
        crowd.starts.push(position.x, position.y, position.z);
      } else this.members.push(this.enlist(target, crowd.parent, follows));
    }
    this.crowds = [...crowds.values()].filter(({ positions }) => positions.length > 0);
  }

  /** Puts every member where the whole motion takes it from its start. */
  apply(motion: Motion): void {
    for (const member of this.members) {
      const { placement, parent, pose, origin } = member;
      const change: { -readonly [Part in keyof Pose]?: Vec3 } = {};
      motion.shiftOf(origin, shift);
      if (member.footing) this.follow(member, member.footing, shift);
      change.position = shifted(pose.position, shift, parent);
      if (motion.type === 'rotate' && placement.turns) change.rotation = motion.rotationOf(pose, parent);
      if (motion.type === 'scale' && placement.scales) change.scale = motion.scaleOf(pose, parent);
      this.put(member, change);
    }
    for (const { parent, positions, starts } of this.crowds) {
      const { x, y, z } = shift.copy(motion.translation).applyMatrix3(parent.fromWorld);
      for (let index = 0, at = 0; index < positions.length; index++, at += 3) {
        const position = positions[index]!;
        position.x = settle(starts[at]! + x, starts[at]!);
        position.y = settle(starts[at + 1]! + y, starts[at + 1]!);
        position.z = settle(starts[at + 2]! + z, starts[at + 2]!);
      }
    }
  }

  private enlist(target: Target, parent: ParentSpace, follows: boolean): Member {
    const placement = target.placement!;
    const origin = this.work.places.origin(target, new Vector3());
    const member: Member = { target, placement, parent, pose: placement.pose(), from: startOf(target), origin };
    if (follows) {
      this.ground ??= new Ground(this.work, this.targets);
      const { x, y, z } = origin;
      const height = this.ground.heightAt(x, y + 1e-3, z);
      member.footing = { clearance: y - (height ?? y), last: new Vector3(x, height ?? y, z) };
    }
    return member;
  }

  private follow({ origin }: Member, { clearance, last }: NonNullable<Member['footing']>, out: Vector3): void {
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
    if (target.exists) this.work.edits.setAll(target, placement.place(pose, from));
  }
}

/** Those of some targets that a gizmo would move. */
export function movable({ states }: Workspace, targets: readonly Target[]): Target[] {
  return topmost(targets.filter((target) => target.placement && target.exists && !states.isLocked(target)));
}

/** Moves one target by a distance in the world, within the open gesture. */
export function moveBy({ edits }: Workspace, target: Target, worldShift: Vector3): void {
  const { placement } = target;
  const space = spaceOf(target);
  space?.updateWorldMatrix(true, false);
  if (!placement) return;
  const position = shifted(placement.pose().position, worldShift, new ParentSpace(space?.matrixWorld));
  edits.setAll(target, placement.place({ position }));
}

function startOf(target: Target): Fields {
  const isByMatrix = !(target instanceof ObjectTarget && target.object.matrixAutoUpdate);
  const names = isEntity(target) ? target.fields.map(({ name }) => name) : isByMatrix ? ['matrix'] : [];
  const fields: Record<string, FieldValue> = {};
  for (const name of names) {
    const value = target.get(name);
    if (value !== undefined) fields[name] = value;
  }
  return fields;
}
