// Turns a new value of a field into goals for the solver: which traced properties should have which values.
import { Matrix4, type Euler, type Mesh } from 'three';
import { reorder } from '../../../src/handles/motion.js';
import { isUnset } from '../../../src/source/solve/candidates.js';
import { whyUnrepeatable } from '../../../src/source/solve/obstacles.js';
import type { Goal } from '../../../src/source/solve/solve.js';
import type { Trace, Tracer } from '../../../src/source/types.js';
import type { Pose, Vec3 } from '../../../src/world/types.js';
import { eachAxis, isNumbers, type Maybe } from '../../../src/world/values.js';
import type { Refusal } from '../../saving/store.js';
import { is } from '../../scene/flags.js';
import {
  GEOMETRY_SIZE,
  originalGeometryOf,
  parametersFor,
  sizeParametersOf,
} from '../../scene/targets/geometry-size.js';
import { decomposePose } from '../../scene/targets/matrix-pose.js';
import { isPoseField } from '../../scene/targets/object-target.js';
import { propertyAt } from '../../scene/targets/properties.js';
import type { Target } from '../../scene/targets/target.js';
import { spaceOf } from '../../scene/targets/targets.js';
import type { ValueTarget } from '../../scene/targets/value-target.js';
import { colorGoals } from './color-goals.js';
import { AXES } from './traced-scene.js';

/** Differences that no picture shows: in world units, in radians, and as a share of any other number. */
const TOLERANCE = { position: 5e-4, rotation: 1e-4, share: 2e-4 };
/** An instance's matrix has only 32-bit numbers. */
const FLOAT_NOISE = 2e-6;
/** Numbers that name a choice or an order, to which no term may be added. */
const ENUMERATIONS = /(^|\.)(side|renderOrder)$/;

export const UNSET: Refusal = { whyNot: 'No number in the code sets it' };
export const DRIVEN: Refusal = { whyNot: 'The game changes it after the code has set it' };

/** A field that is to go from the value that the code gives it to another. */
export interface FieldChange {
  readonly target: Target;
  readonly field: string;
  /** What it should be, if the code is what set it. Any other value says that the game has changed it since. */
  readonly before: Maybe;
  readonly after: Maybe;
}

/** The goals of a change, or why the code cannot take it. Undefined for a field that is never typed into code. */
export function goalsOf(tracer: Tracer, change: FieldChange): Goal[] | Refusal | undefined {
  const { target, field, before, after } = change;
  if (target.type === 'instance') return instanceGoals(tracer, change);
  const root = target.type === 'value' ? (target as ValueTarget).holder : target.object;
  if (!root || target.type === 'entity' || field.startsWith('$') || typeof after === 'string') return undefined;
  if (field === GEOMETRY_SIZE) return isNumbers(after, 3) ? sizeGoals(tracer, root as Mesh, after as Vec3) : undefined;
  const dot = target.type === 'value' ? -1 : field.lastIndexOf('.');
  const [holder, key] = [dot < 0 ? root : (propertyAt(root, field.slice(0, dot)) as object), field.slice(dot + 1)];
  const live: unknown = holder && Reflect.get(holder, key);
  if (is(live, 'isColor'))
    return isNumbers(before) && isNumbers(after) ? (colorGoals(tracer, live, before, after) ?? UNSET) : undefined;
  // A tuning value is its literal, and nothing is added to it.
  const isExact = target.type === 'value' || ENUMERATIONS.test(field);
  if (typeof after === 'boolean' || typeof after === 'number') {
    const tolerance = typeof after === 'number' && !isExact ? Math.abs(after) * TOLERANCE.share : undefined;
    return collect([goalOf(tracer, holder, key, before as number, after, tolerance)]);
  }
  if (!isNumbers(after) || !isNumbers(before, after.length) || after.length > 4) return undefined;
  const keyOf = (index: number): string => (Array.isArray(live) ? String(index) : 'xyzw'[index]!);
  const tolerance = (value: number): number | undefined =>
    isExact ? undefined : toleranceOf(target, key, before, after, value);
  const takesLine = target.object?.matrixAutoUpdate !== false && !isPlacedUnseen(tracer, live as object, before);
  return collect(
    after.map((value, index) => {
      const goal = goalOf(tracer, live as object, keyOf(index), before[index]!, value, tolerance(value));
      return !takesLine && goal && 'trace' in goal && isUnset(tracer, goal.trace) ? UNSET : goal;
    }),
  );
}

/** Whether unseen code has changed an axis of a vector from its default. It most likely sets the others too. */
function isPlacedUnseen(tracer: Tracer, vector: object, values: readonly number[]): boolean {
  return AXES.some((axis, index) => {
    const last = tracer.lastTraceOf(vector, axis);
    return last !== undefined && isUnset(tracer, last) && !tracer.traceOf(vector, axis, values[index]);
  });
}

function goalOf(
  tracer: Tracer,
  holder: object,
  key: string,
  before: number | boolean,
  value: number | boolean,
  tolerance: number | undefined,
): Goal | Refusal | undefined {
  if (value === before) return undefined;
  const trace = tracer.traceOf(holder, key, before);
  return trace
    ? { holder, key, trace, value, tolerance }
    : whyUntraced(tracer.lastTraceOf(holder, key) ?? tracer.startTraceOf(holder, key));
}

function whyUntraced(last: Trace | undefined): Refusal {
  const whyNot = last && whyUnrepeatable(last);
  return whyNot ? { whyNot } : last ? DRIVEN : UNSET;
}

function collect(parts: readonly (Goal | Refusal | undefined)[]): Goal[] | Refusal {
  return (
    parts.find((part) => part !== undefined && 'whyNot' in part) ??
    parts.filter((part) => part !== undefined && 'trace' in part)
  );
}

function toleranceOf(
  target: Target,
  part: string,
  before: readonly number[],
  after: readonly number[],
  value: number,
): number {
  if (part === 'rotation') return TOLERANCE.rotation;
  if (part !== 'position') return Math.abs(value) * TOLERANCE.share;
  const scale = spaceOf(target)?.matrixWorld.getMaxScaleOnAxis() || 1;
  // In a tiny world, the length of the move says how fine the numbers must be.
  const distance = Math.hypot(...after.map((each, axis) => each - before[axis]!));
  return Math.min(TOLERANCE.position / scale, distance / 200);
}

function sizeGoals(tracer: Tracer, mesh: Mesh, size: Vec3): Goal[] | Refusal | undefined {
  if (!sizeParametersOf(mesh)) return undefined;
  const { parameters } = originalGeometryOf(mesh) as unknown as { parameters: Record<string, number> };
  const goals = Object.entries(parametersFor(mesh, size)).map(([key, value]) => {
    const goal = goalOf(tracer, parameters, key, parameters[key]!, value, value * TOLERANCE.share);
    return goal && 'trace' in goal ? { ...goal, isSize: true } : goal;
  });
  return collect(goals);
}

/** An instance is edited as a matrix, and traced as the position, angles and scale that made that. */
function instanceGoals(tracer: Tracer, { target, field, before, after }: FieldChange): Goal[] | Refusal | undefined {
  if (!isNumbers(before) || !isNumbers(after) || !(field === 'matrix' || isPoseField(field))) return undefined;
  const holder = tracer.instanceOf(target.object!, target.instance!);
  if (!holder) return UNSET;
  const traces = (part: keyof Pose): (Trace | undefined)[] =>
    AXES.map((axis) => tracer.lastTraceOf(holder, `${part}.${axis}`));
  const coded = (part: keyof Pose): Vec3 =>
    eachAxis((axis) => (traces(part)[axis]?.value as number | undefined) ?? NaN);
  const order = holder.order as Euler['order'];
  const poseOf = (value: readonly number[]): Pose => {
    const near = {
      position: coded('position'),
      rotation: reorder(known(coded('rotation'), 0), order, 'XYZ'),
      scale: known(coded('scale'), 1),
    };
    const pose = field === 'matrix' ? decomposePose(new Matrix4().fromArray(value), near) : { ...near, [field]: value };
    return {
      ...pose,
      rotation: order === 'XYZ' ? pose.rotation : nearAngles(reorder(pose.rotation, 'XYZ', order), coded('rotation')),
    };
  };
  const [from, to] = [poseOf(before), poseOf(after)];
  const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= FLOAT_NOISE * Math.max(1, Math.abs(a));
  const goals = (['position', 'rotation', 'scale'] as const).flatMap((part) => {
    if (!to[part].some((value, axis) => !isClose(value, from[part][axis]!))) return [];
    // Angles only mean something together, so all three must be what the code gave.
    const isAsCoded = (axis: number): boolean =>
      (part === 'rotation' ? [0, 1, 2] : [axis]).every((each) => isClose(coded(part)[each]!, from[part][each]!));
    return traces(part).map((trace, axis) => {
      const value = to[part][axis]!;
      if (isClose(value, from[part][axis]!)) return undefined;
      if (!trace || !isAsCoded(axis)) return whyUntraced(trace);
      const tolerance = Math.max(toleranceOf(target, part, from[part], to[part], value), FLOAT_NOISE * Math.abs(value));
      return { holder, key: `${part}.${AXES[axis]}`, trace, value, tolerance };
    });
  });
  return collect(goals);
}

function known(values: Vec3, fallback: number): Vec3 {
  return eachAxis((axis) => (Number.isNaN(values[axis]) ? fallback : values[axis]));
}

/** Each angle, by whole turns as near as it gets to another. */
export function nearAngles(angles: Vec3, near: Vec3): Vec3 {
  return eachAxis(
    (axis) => angles[axis] + 2 * Math.PI * Math.round(((near[axis] || 0) - angles[axis]) / (2 * Math.PI)),
  );
}
