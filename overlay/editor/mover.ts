import { type Object3D, Vector3 } from 'three';
import { type Motion, moved, ParentSpace, shifted } from '../../src/handles/motion.js';
import type { Fields, Pose, Vec3 } from '../../src/world/types.js';
import { has } from '../scene/flags.js';
import type { GameView } from '../scene/game-view.js';
import type { Target, TargetPlacement } from '../scene/targets/target.js';
import { spaceOf, type Targets } from '../scene/targets/targets.js';
import type { Edits } from './edits.js';
import type { Ground, GroundProbe } from './ground.js';
import type { Ownership } from './ownership.js';
import type { Places } from './places.js';
import { topmost } from './selection.js';
import type { States } from './states.js';
import { setHeight } from './up-axis.js';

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

interface MoverParts {
  readonly view: Pick<GameView, 'scene' | 'up'>;
  readonly targets: Targets;
  readonly edits: Edits;
  readonly states: States;
  readonly places: Places;
  readonly ownership: Ownership;
  readonly ground: Ground;
}

const shift = new Vector3();
const point = new Vector3();

/** Moves targets within the open gesture. */
export class Mover {
  constructor(private readonly parts: MoverParts) {}

  /** Those of some targets that a gizmo would move. */
  movable(targets: readonly Target[]): Target[] {
    const { states, targets: all } = this.parts;
    const carrierOf = (target: Target): Target =>
      target.object && has(target.object, 'isSkinnedMesh') ? all.of(all.carrierOf(target.object)) : target;
    const carriers = [...new Set(targets.map(carrierOf))];
    return topmost(carriers.filter((target) => target.placement && target.exists && !states.isLocked(target)));
  }

  /** Starts to move, turn or scale some targets as one. Those whose Y is not locked keep their height over the ground. */
  start(targets: readonly Target[], type: Motion['type']): MovingGroup {
    return new MovingGroup(this.parts, this.movable(targets), type);
  }

  /** Moves one target by a distance in the world. */
  moveBy(target: Target, worldShift: Vector3): void {
    const { placement } = target;
    const space = spaceOf(target);
    space?.updateWorldMatrix(true, false);
    if (!placement) return;
    const position = shifted(placement.pose().position, worldShift, new ParentSpace(space?.matrixWorld));
    this.parts.edits.setAll(target, placement.place({ position }));
  }
}

/** Things that move, turn and scale as one within the open gesture, each as far as its kind allows. */
export class MovingGroup {
  private readonly members: Member[] = [];
  private readonly batches: Batch[] = [];
  private ground: GroundProbe | undefined;

  constructor(
    private readonly parts: MoverParts,
    private readonly targets: readonly Target[],
    type: Motion['type'],
  ) {
    const { states, edits, ownership, view } = parts;
    const isSceneFrozen = !(view.scene.matrixWorldAutoUpdate ?? Reflect.get(view.scene, 'autoUpdate') ?? true);
    const batches = new Map<Object3D | undefined, Batch>();
    for (const [index, target] of this.targets.entries()) {
      const space = spaceOf(target);
      let batch = batches.get(space);
      if (!batch) {
        space?.updateWorldMatrix(true, false);
        batches.set(space, (batch = { parent: new ParentSpace(space?.matrixWorld), positions: [], starts: [] }));
      }
      const follows = !states.isYLocked(target);
      const isPlain =
        target.type === 'object' && !isSceneFrozen && updatesItself(target.object!) && !ownership.hasHook(target);
      if (type === 'move' && index >= FEW && isPlain && !follows) {
        const { position } = target.object!;
        edits.watch(target, 'position');
        batch.positions.push(position);
        batch.starts.push(position.x, position.y, position.z);
      } else this.members.push(this.toMember(target, batch.parent, follows));
    }
    this.batches = [...batches.values()].filter(({ positions }) => positions.length > 0);
  }

  /** Puts every member where the whole motion takes it from its start, to within `precision` if that keeps numbers short. */
  apply(motion: Motion, precision = 0): void {
    for (const member of this.members) {
      const { placement, parent, pose, origin } = member;
      const change: { -readonly [Part in keyof Pose]?: Vec3 } = {};
      motion.shiftOf(origin, shift);
      if (member.grounding) this.follow(member, member.grounding, shift);
      // A map rounds its own numbers, which may differ from the position that is shown.
      change.position = shifted(pose.position, shift, parent, member.target.type === 'entity' ? 0 : precision);
      if (motion.type === 'rotate' && placement.turns) change.rotation = motion.rotationOf(pose, parent);
      if (motion.type === 'scale' && placement.scales) change.scale = motion.scaleOf(pose, parent);
      this.put(member, change);
    }
    for (const { parent, positions, starts } of this.batches) {
      const { x, y, z } = parent.shiftInside(motion.translation, shift);
      const steps = parent.stepsPerUnit(precision);
      for (let index = 0, at = 0; index < positions.length; index++, at += 3) {
        const position = positions[index]!;
        position.x = moved(starts[at]!, x, steps);
        position.y = moved(starts[at + 1]!, y, steps);
        position.z = moved(starts[at + 2]!, z, steps);
      }
    }
  }

  private toMember(target: Target, parent: ParentSpace, follows: boolean): Member {
    const placement = target.placement!;
    const origin = this.parts.places.origin(target, new Vector3());
    const member: Member = { target, placement, parent, pose: placement.pose(), from: placement.start(), origin };
    if (follows) {
      this.ground ??= this.parts.ground.under(this.targets);
      const { up } = this.parts.view;
      const height = this.ground.heightAt(point.copy(origin).addScaledVector(up, 1e-3)) ?? origin.dot(up);
      member.grounding = { clearance: origin.dot(up) - height, last: setHeight(origin.clone(), height, up) };
    }
    return member;
  }

  private follow({ origin }: Member, { clearance, last }: NonNullable<Member['grounding']>, out: Vector3): void {
    const { up } = this.parts.view;
    const lastHeight = last.dot(up);
    const travelled = setHeight(point.addVectors(origin, out), lastHeight, up).distanceTo(last);
    if (setHeight(out, 0, up).lengthSq() === 0) setHeight(last.copy(origin), origin.dot(up) - clearance, up);
    else if (travelled > 0) {
      last.copy(point).addScaledVector(up, Math.max(clearance, 0) + travelled * STEEPEST);
      setHeight(last, this.ground!.heightAt(last) ?? lastHeight, up);
    }
    setHeight(out, Math.round((last.dot(up) + clearance - origin.dot(up)) * 1e4) / 1e4, up);
  }

  private put({ target, placement, from }: Member, pose: Partial<Pose>): void {
    if (target.exists) this.parts.edits.setAll(target, placement.place(pose, from));
  }
}

/** Whether three works out an object's matrices from its position in each frame. */
function updatesItself({ matrixAutoUpdate, matrixWorldAutoUpdate }: Object3D): boolean {
  return matrixAutoUpdate && matrixWorldAutoUpdate !== false;
}
