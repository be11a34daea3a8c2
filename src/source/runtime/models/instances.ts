import { POSE_KEYS } from '../../pose-keys.js';
import { type Instance, Mark } from '../../types.js';
import { BUFFER_WORK } from '../budget.js';
import { type Call, type Finish, itemOf, termOf } from '../call.js';
import { isObject, kindOf, peek, peekPath } from '../peek.js';
import type { Pose, State } from '../state.js';
import { checked, constant, type TraceNode } from '../trace.js';
import { combine } from './vectors.js';

const XYZ = ['x', 'y', 'z'];
const [POSITION, ROTATION, SCALE] = [0, 3, 6];

/** Past this many instances of a mesh, its loop counts as filling a buffer. What chance placed cannot be kept anyway. */
const [MAX_INSTANCES, MAX_SCATTERED] = [10_000, 1000];

const MAX_KEPT_POSES = 200;

type Terms = (TraceNode | undefined)[];

const fixed = (value: number): Terms => XYZ.map(() => constant(value, 0));
const termsOf = (state: State, vector: unknown): Terms => XYZ.map((axis) => termOf(itemOf(state, vector, axis)));
const orderOf = (euler: unknown): string => String(peek(euler, 'order') as string);
const UNKNOWN_PART: Terms = [undefined, undefined, undefined];

function pose(position: Terms, rotation: Terms, scale: Terms, order = 'XYZ'): Pose {
  return { parts: [...position, ...rotation, ...scale], order };
}

/** The pose of a scene object, as `updateMatrix` composes it. */
export function poseOfObject(state: State, object: object): Pose {
  const [position, rotation, scale] = ['position', 'rotation', 'scale'].map((key) => peek(object, key));
  return pose(termsOf(state, position), termsOf(state, rotation), termsOf(state, scale), orderOf(rotation));
}

/** The pose of a quaternion: the one that it was set from, its owner's, or none if it does not turn. */
function poseOfQuaternion(state: State, quaternion: unknown): Pose | undefined {
  if (!isObject(quaternion)) return undefined;
  const owner = state.owners.get(quaternion);
  if (owner)
    return pose(
      UNKNOWN_PART,
      poseOfObject(state, owner).parts.slice(ROTATION, SCALE),
      UNKNOWN_PART,
      orderOf(peek(owner, 'rotation')),
    );
  return (
    state.poses.get(quaternion) ??
    (peek(quaternion, '_w') === 1 ? pose(UNKNOWN_PART, fixed(0), UNKNOWN_PART) : undefined)
  );
}

function keep(state: State, kept: Pose): Pose {
  if (state.keptPoses.size < MAX_KEPT_POSES && !kept.root?.isRecurring) state.keptPoses.add(kept);
  return kept;
}

/** A pose that building has passed on was most likely only on its way there. One that play reads is the game's to keep. */
function used({ state, run }: Call, source: Pose | undefined): Pose | undefined {
  if (source && run.root?.isRecurring && 'root' in source) return keep(state, source);
  if (source) state.keptPoses.delete(source);
  return source;
}

/** The Euler angles of a turn about an axis, if that is X, Y or Z. */
export function anglesAbout(call: Call): Terms | undefined {
  const direction = XYZ.map((axis) => peek(call.arg(0).value, axis));
  const axis = direction.indexOf(1);
  if (axis < 0 || direction.filter((component) => component === 0).length !== 2) return undefined;
  return fixed(0).with(axis, call.term(1));
}

/** The pose that a method gives its matrix or quaternion, or undefined if that is not modelled. */
function nextPose(call: Call, before: Pose | undefined): Pose | undefined {
  const { state, name } = call;
  const part = (from: Pose | undefined, start: number): Terms => from?.parts.slice(start, start + 3) ?? UNKNOWN_PART;
  const vector = (index: number): Terms => {
    if (typeof call.arg(index).value === 'number') return XYZ.map((_, axis) => call.term(index + axis));
    call.take(index);
    return termsOf(state, call.arg(index).value);
  };
  const turned = (index: number): Pose | undefined => {
    call.take(index);
    return used(call, poseOfQuaternion(state, call.arg(index).value));
  };
  switch (name) {
    case 'identity':
      return pose(fixed(0), fixed(0), fixed(1));
    case 'makeTranslation':
      return pose(vector(0), fixed(0), fixed(1));
    case 'makeScale':
      return pose(fixed(0), fixed(0), vector(0));
    case 'makeRotationX':
    case 'makeRotationY':
    case 'makeRotationZ':
      return pose(fixed(0), fixed(0).with('XYZ'.indexOf(name.at(-1)!), call.term(0)), fixed(1));
    case 'makeRotationFromEuler':
    case 'setFromEuler':
      return pose(fixed(0), vector(0), fixed(1), orderOf(call.arg(0).value));
    case 'makeRotationAxis':
    case 'setFromAxisAngle':
      return pose(fixed(0), anglesAbout(call) ?? UNKNOWN_PART, fixed(1));
    case 'makeRotationFromQuaternion':
      return pose(fixed(0), part(turned(0), ROTATION), fixed(1), turned(0)?.order);
    case 'compose':
      return pose(vector(0), part(turned(1), ROTATION), vector(2), turned(1)?.order);
    case 'setPosition':
      return pose(vector(0), part(before, ROTATION), part(before, SCALE), before?.order);
    case 'scale': {
      const scale = vector(0).map((factor, axis) => {
        const own = before?.parts[SCALE + axis];
        return own?.op === 'constant' && own.value === 1 ? factor : combine('*', own, factor);
      });
      return pose(part(before, POSITION), part(before, ROTATION), scale, before?.order);
    }
    case 'copy':
      return kindOf(call.arg(0).value) === 'quaternion'
        ? turned(0)
        : (call.take(0), used(call, state.poses.get(call.arg(0).value as object)));
    default:
      return undefined;
  }
}

/** Notes that a new matrix is the identity. */
export function noteIdentity(state: State, matrix: object): void {
  state.poses.set(matrix, pose(fixed(0), fixed(0), fixed(1)));
}

/** Models a method of a `Matrix4` or a `Quaternion`. */
export function modelPose(call: Call, holder: object): Finish {
  const { state } = call;
  const before = kindOf(holder) === 'quaternion' ? poseOfQuaternion(state, holder) : state.poses.get(holder);
  const next = nextPose(call, before);
  return (result) => {
    if (call.name === 'clone' && isObject(result)) {
      if (before) state.poses.set(result, before);
      return undefined;
    }
    if (!next) call.escape('call', before?.parts ?? [], true);
    if (result !== holder) return undefined;
    const owner = state.owners.get(holder);
    if (before) state.keptPoses.delete(before);
    if (next) state.poses.set(holder, owner ? next : keep(state, { ...next, root: call.run.root }));
    else state.poses.delete(holder);
    if (kindOf(holder) === 'matrix') return owner && state.loseMatrix(call.run, call.id, owner, holder);
    const rotation = peek(owner, 'rotation');
    if (isObject(rotation))
      XYZ.forEach((axis, index) => {
        const predicted = next?.parts[ROTATION + index];
        const trace = checked(predicted, peek(rotation, axis));
        if (!trace) call.escape('call', [predicted], true);
        call.put(rotation, axis, trace);
      });
    return undefined;
  };
}

interface InstancedMesh {
  instanceMatrix: { array: Float32Array; needsUpdate: boolean };
  count: number;
  boundingSphere?: unknown;
  boundingBox?: unknown;
}

/** The holder of one instance's traces. The values themselves are only in the mesh's matrices. */
export class InstanceRecord implements Instance {
  order = 'XYZ';

  constructor(
    readonly mesh: object,
    readonly index: number,
  ) {}

  get elements(): Float32Array {
    return (this.mesh as InstancedMesh).instanceMatrix.array.subarray(this.index * 16, this.index * 16 + 16);
  }

  /** Whether the matrix is what the traces give, as far as this key goes. */
  shows(key: string, traces: ReadonlyMap<string, TraceNode>): boolean {
    const { elements } = this;
    const wanted = this.compose(key, traces);
    return (
      wanted !== undefined &&
      wanted.every(([at, value]) => Math.abs(elements[at]! - value) <= 1e-5 * Math.max(1, Math.abs(value)))
    );
  }

  write(key: string, traces: ReadonlyMap<string, TraceNode>): void {
    const { elements } = this;
    for (const [at, value] of this.compose(key, traces) ?? []) elements[at] = value;
    const mesh = this.mesh as InstancedMesh;
    mesh.instanceMatrix.needsUpdate = true;
    if (mesh.boundingSphere) mesh.boundingSphere = null;
    if (mesh.boundingBox) mesh.boundingBox = null;
  }

  /** The elements that a key bears on, each with the value that the traces give it. */
  private compose(key: string, traces: ReadonlyMap<string, TraceNode>): [at: number, value: number][] | undefined {
    const values = POSE_KEYS.map((name) => traces.get(name)?.value as number | undefined);
    const part = POSE_KEYS.indexOf(key);
    if (values[part] === undefined) return undefined;
    if (part < ROTATION) return [[12 + part, values[part]]];
    const { elements } = this;
    const angles = values.slice(ROTATION, SCALE);
    const isTurnKnown = !angles.includes(undefined);
    if (part < SCALE && !isTurnKnown) return undefined;
    return (part < SCALE ? [0, 1, 2] : [part - SCALE]).flatMap((column) => {
      const now = [...elements.subarray(column * 4, column * 4 + 3)];
      const length = Math.hypot(...now);
      const direction = isTurnKnown
        ? turnAxis(column, angles as number[], this.order)
        : now.map((value) => value / (length || 1));
      return direction.map((value, row): [number, number] => [
        column * 4 + row,
        value * (values[SCALE + column] ?? length),
      ]);
    });
  }
}

/** Where Euler angles take one of the three axes. */
function turnAxis(axis: number, angles: number[], order: string): number[] {
  const vector = [0, 0, 0].with(axis, 1);
  for (let turn = 2; turn >= 0; turn--) {
    const about = 'XYZ'.indexOf(order[turn]!);
    const [u, v] = [(about + 1) % 3, (about + 2) % 3];
    const [cos, sin] = [Math.cos(angles[about]!), Math.sin(angles[about]!)];
    [vector[u], vector[v]] = [vector[u]! * cos - vector[v]! * sin, vector[u]! * sin + vector[v]! * cos];
  }
  return vector;
}

const isScattered = (parts: Terms = []): boolean =>
  parts.slice(POSITION, ROTATION).some((part) => part && part.marks & Mark.random);

/** An instance's holder. One that plain code placed has none, unless its loop was scattering by chance: then so was it. */
export function instanceOf(state: State, mesh: object, index: number): InstanceRecord | undefined {
  const instances = state.instances.get(mesh) as Map<number, InstanceRecord> | undefined;
  const last = instances?.get(instances.size - 1);
  if (!last || instances!.has(index) || instances!.size <= MAX_SCATTERED || !(index < (mesh as InstancedMesh).count))
    return instances?.get(index);
  const { traces } = state.holders.shadow(last);
  if (!isScattered(POSE_KEYS.map((key) => traces.get(key)))) return undefined;
  const instance = new InstanceRecord(mesh, index);
  XYZ.forEach((_, axis) =>
    state.holders.set(instance, POSE_KEYS[axis]!, constant(instance.elements[12 + axis]!, Mark.random)),
  );
  return instance;
}

/** Notes the matrix that `setMatrixAt` gave an instance. */
export function noteInstance(call: Call, mesh: object): void {
  const { state } = call;
  const index = call.arg(0).value;
  if (typeof index !== 'number' || kindOf(peekPath(mesh, ['instanceMatrix', 'array'])) !== 'typed-array') return;
  call.takeAll();
  const from = used(call, state.poses.get(call.arg(1).value as object));
  let instances = state.instances.get(mesh);
  if (!instances) state.instances.set(mesh, (instances = new Map()));
  let instance = instances.get(index) as InstanceRecord | undefined;
  if (!instance) {
    instances.set(index, (instance = new InstanceRecord(mesh, index)));
    state.origins.set(instance, { step: call.step, returnedBy: [] });
    if (instances.size <= (isScattered(from?.parts) ? MAX_SCATTERED : MAX_INSTANCES)) state.noteMade(call.run);
    else state.work.done += BUFFER_WORK;
  }
  instance.order = from?.order ?? 'XYZ';
  for (const [part, key] of POSE_KEYS.entries()) {
    const trace = from?.parts[part];
    if (trace) state.notePlaced(call.run, trace);
    state.holders.set(instance, key, trace, call.run.root);
  }
}
