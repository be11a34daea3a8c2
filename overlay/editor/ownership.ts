import { Matrix4, type Object3D, Quaternion, Vector3 } from 'three';
import type { GameView } from '../scene/game-view.js';
import { readInstance } from '../scene/targets/instances.js';
import { isPlacedByMatrix } from '../scene/targets/matrix-pose.js';
import { isPoseField } from '../scene/targets/object-target.js';
import type { Target } from '../scene/targets/target.js';
import type { TransformEdit } from './types.js';

type Hook = (edit: TransformEdit) => void;

/** An edited transform is watched for this many frames, in case the game writes over it. */
const WATCH_FRAMES = 20;
const MAX_WATCHED = 16;

interface Watch {
  readonly before: readonly number[];
  written: readonly number[] | undefined;
  framesLeft: number;
}

const matrix = new Matrix4();

/** Deals with transforms that the game also writes: hands edits to its hooks or its bodies, and notices when both are missing. */
export class Ownership {
  private readonly hooks = new WeakMap<Object3D, Hook>();
  private readonly written = new Set<Target>();
  private readonly held = new Map<Target, TransformEdit>();
  private readonly watches = new Map<Target, Watch>();
  private readonly overwritten = new WeakSet<Target>();

  constructor(
    private readonly view: Pick<GameView, 'simulation'>,
    private readonly warn: (target: Target) => void,
  ) {}

  add(object: Object3D, hook: Hook): () => void {
    const hooked = this.view.simulation?.hooked;
    this.hooks.set(object, hook);
    hooked?.add(object);
    return () => {
      if (this.hooks.get(object) !== hook) return;
      this.hooks.delete(object);
      hooked?.delete(object);
    };
  }

  hasHook({ object }: Target): boolean {
    return object !== undefined && this.hooks.has(object);
  }

  /** Whether the game has been seen to write over an edit of this target. */
  isOverwritten(target: Target): boolean {
    return this.overwritten.has(target) && !this.hasHook(target);
  }

  /** Call before a field is set. */
  writing(target: Target, field: string): void {
    const { simulation } = this.view;
    simulation?.editing(target, field);
    if (!target.object || !(isPoseField(field) || field === 'matrix' || target.type === 'entity')) return;
    if (!this.hasHook(target) && !this.watches.has(target)) {
      if (this.watches.size >= MAX_WATCHED || this.overwritten.has(target) || simulation?.isDynamic(target)) return;
      this.watches.set(target, { before: sample(target), written: undefined, framesLeft: WATCH_FRAMES });
    }
    this.written.add(target);
  }

  /** Call after edits, and in each frame. Tells hooks of what was set, and again of what is still held. */
  flush(isHeld: boolean): void {
    this.view.simulation?.flush(isHeld);
    if (this.written.size + this.held.size === 0) return;
    for (const target of this.written) {
      // An entity loses its object when its map is closed.
      if (!target.object) continue;
      const watch = this.watches.get(target);
      if (watch) Object.assign(watch, { written: sample(target), framesLeft: WATCH_FRAMES });
      if (this.hasHook(target)) this.held.set(target, transformOf(target));
    }
    this.written.clear();
    for (const [target, edit] of this.held) {
      if (!isHeld) this.held.delete(target);
      this.hooks.get(target.object!)?.({ ...edit, held: isHeld });
    }
  }

  /** Call at the start of each frame, when the game has had its turn. */
  check(): void {
    if (this.watches.size === 0) return;
    for (const [target, watch] of this.watches) {
      const isLost =
        target.exists && target.object !== undefined && watch.written !== undefined && wentBack(watch, sample(target));
      if (isLost || --watch.framesLeft <= 0) this.watches.delete(target);
      if (!isLost) continue;
      this.overwritten.add(target);
      this.warn(target);
    }
  }
}

/** Only the numbers that the edit changed count, so that a coin may go on spinning while it is moved. */
function wentBack({ before, written = [] }: Watch, now: readonly number[]): boolean {
  let edit = 0;
  let drift = 0;
  written.forEach((value, index) => {
    if (value === before[index]) return;
    edit += Math.abs(value - before[index]!);
    drift += Math.abs(value - now[index]!);
  });
  return edit > 1e-6 && drift > edit * 0.75;
}

function matrixOf({ object, instance }: Target): Matrix4 | undefined {
  if (instance !== undefined) return readInstance(object!, instance, matrix);
  return isPlacedByMatrix(object!) ? object!.matrix : undefined;
}

function sample(target: Target): number[] {
  const { position, quaternion, scale } = target.object!;
  const written =
    target.instance === undefined && !target.object!.matrixAutoUpdate ? target.object!.matrix : matrixOf(target);
  return written?.toArray() ?? [...position.toArray(), ...quaternion.toArray(), ...scale.toArray()];
}

function transformOf(target: Target): TransformEdit {
  const object = target.object!;
  const position = new Vector3().copy(object.position);
  const quaternion = new Quaternion().copy(object.quaternion);
  const scale = new Vector3().copy(object.scale);
  matrixOf(target)?.decompose(position, quaternion, scale);
  return { position, quaternion, scale, instance: target.instance, held: true };
}
