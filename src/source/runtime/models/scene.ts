import { PART_NAMES } from '../../script-format.js';
import { type Call, type Finish, itemOf, type Operand, termOf } from '../call.js';
import { isArray, isObject, keysOf, kindOf, peek, tagOf } from '../peek.js';
import type { StepRecord } from '../script.js';
import type { Run, State } from '../state.js';
import { checked, constant, type TraceNode } from '../trace.js';
import { noteCollection } from './arrays.js';
import { isBounds, worldTraces } from './bounds.js';
import { noteColor, noteColorArgs } from './colors.js';
import { anglesAbout, noteIdentity, noteInstance, poseOfObject } from './instances.js';
import { AXES, combine, noteVectorArgs, settle } from './vectors.js';

/** The properties that constructors' arguments go to, by the flag of the class. */
const PARAMETERS: [flag: string, keys: string[]][] = [
  ['isHemisphereLight', ['color', 'groundColor', 'intensity']],
  ['isSpotLight', ['color', 'intensity', 'distance', 'angle', 'penumbra', 'decay']],
  ['isPointLight', ['color', 'intensity', 'distance', 'decay']],
  ['isRectAreaLight', ['color', 'intensity', 'width', 'height']],
  ['isLight', ['color', 'intensity']],
  ['isFog', ['color', 'near', 'far']],
  ['isFogExp2', ['color', 'density']],
  ['isPerspectiveCamera', ['fov', 'aspect', 'near', 'far']],
  ['isOrthographicCamera', ['left', 'right', 'top', 'bottom', 'near', 'far']],
];
const XYZ = AXES.slice(0, 3);
const MAX_RETURNS = 16;

/**
 * Notes a value that three or a framework puts into a property: as it is, or into the colour or vector that is there.
 * Says whether it could be followed.
 */
export function noteProperty(state: State, run: Run, holder: object, key: string, given: Operand): boolean {
  const target = peek(holder, key);
  const kind = kindOf(target);
  state.notePart(holder, target);
  if (kind === 'color') noteColor(state, run, target as object, given);
  else if (kind === 'matrix') state.loseMatrix(run, run.step.id, holder, given.value);
  else if (kind === 'vector' || kind === 'euler') {
    AXES.forEach((axis, index) => {
      const from = given.trace ?? itemOf(state, given.value, isArray(given.value) ? index : axis).trace;
      if (peek(target, axis) !== undefined && target !== given.value) state.put(run, target as object, axis, from);
    });
  } else if (given.trace) {
    if (!checked(given.trace, target)) return false;
    state.put(run, holder, key, given.trace);
  }
  return true;
}

/** Notes where a scene object, a material or a geometry was made, or one more call that returned it. */
export function noteOrigin(state: State, run: Run, object: object, step: StepRecord): void {
  const origin = state.origins.get(object);
  if (origin) {
    // Only the calls that led to its making count: a later `find` or `add` returns it too.
    let ancestor = origin.returnedBy.at(-1)?.parent;
    while (ancestor && ancestor !== step && !(ancestor.kind === 'turn' && ancestor.id === step.id))
      ancestor = ancestor.parent;
    if (ancestor === step && origin.returnedBy.length < MAX_RETURNS) origin.returnedBy.push(step);
    return;
  }
  state.origins.set(object, { step, returnedBy: [step] });
  const kind = kindOf(object);
  if (kind === 'object3d') state.noteMade(run);
  for (const key of PART_NAMES) state.notePart(object, peek(object, key!));
  const parameters = kind === 'geometry' && peek(object, 'parameters');
  if (isObject(parameters)) state.owners.set(parameters, object);
}

/** Follows the arguments of one of three's constructors into what it made. */
export function noteConstruction(call: Call, made: object): void {
  const { state, run } = call;
  const kind = kindOf(made);
  if (kind === 'color') noteColorArgs(call, made);
  else if (kind === 'matrix') noteIdentity(state, made);
  else if (kind === 'material') {
    const options = call.arg(0).value;
    call.take(0);
    for (const key of keysOf(options)) {
      const given = itemOf(state, options, key);
      if (!noteProperty(state, run, made, key, given)) call.escape('call', [given.trace], false);
    }
  } else if (kind === 'geometry') {
    const parameters = peek(made, 'parameters');
    keysOf(parameters).forEach((key, index) => {
      const trace = checked(call.arg(index).trace, peek(parameters, key));
      if (!trace) return;
      call.put(parameters as object, key, trace);
      state.notePlaced(run, trace);
      call.take(index);
      call.escape('geometry', [trace], false);
    });
  } else if (kind === 'object3d' || kind === 'fog') {
    call.args.forEach(({ value }, index) => kindOf(value) === 'geometry' && call.take(index));
    const keys = PARAMETERS.find(([flag]) => peek(made, flag) === true)?.[1] ?? [];
    keys.forEach((key, index) => {
      if (index < call.args.length && noteProperty(state, run, made, key, call.arg(index))) call.take(index);
    });
  } else if (kind === 'vector' || kind === 'euler') noteVectorArgs(call, made);
  else if (kind === 'other') noteOther(call, made);
}

/** Follows the arguments of a class that is not modelled, as far as its shape shows where they went. */
function noteOther(call: Call, made: object): void {
  const tag = tagOf(made);
  if (tag === 'Map' || tag === 'Set') return noteCollection(call, tag === 'Map');
  noteVectorArgs(call, made);
  // Bounds and rays keep the very vectors that they are given.
  if (isBounds(made)) call.args.forEach(({ value }, index) => isObject(value) && call.take(index));
}

/** Copies the traces of a scene object, a material or a geometry to its clone, and so for its children. */
export function noteClone(call: Call, from: object, to: object, isNew: boolean): void {
  const { state, run } = call;
  if (isNew) noteOrigin(state, run, to, call.step);
  state.copy(run, from, to, [...(state.holders.find(from)?.traces.keys() ?? [])]);
  for (const key of keysOf(from)) {
    const [part, copy] = [peek(from, key), peek(to, key)];
    if (part === copy || !isObject(copy) || !state.holders.find(part)) continue;
    if (kindOf(part) === 'color') noteColor(state, run, copy, { value: part, trace: undefined });
    else state.copy(run, part, copy, kindOf(part) === 'euler' ? XYZ : undefined);
  }
  const [children, copies] = [peek(from, 'children'), peek(to, 'children')];
  if (!isArray(children) || !isArray(copies) || children.length !== copies.length) return;
  children.forEach((child, index) => noteClone(call, child as object, copies[index] as object, true));
}

/** Predicts `translateX` and the like, which move along the object's own axis. */
function translated(call: Call, object: object, axis: number): (TraceNode | undefined)[] {
  const [x, y, z, w] = ['_x', '_y', '_z', '_w'].map((key) => peek(peek(object, 'quaternion'), key)) as [
    number,
    number,
    number,
    number,
  ];
  const direction = [
    [1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)],
    [2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)],
    [2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)],
  ][axis]!;
  const { state } = call;
  // The direction is taken as a constant, so the angles behind it are no longer followed.
  call.escape('call', state.tracesIn(peek(object, 'rotation')), true);
  return XYZ.map((key, index) => {
    const own = termOf(itemOf(state, peek(object, 'position'), key));
    const share = direction[index]!;
    if (Math.abs(share) < 1e-14) return own;
    return combine('+', own, share === 1 ? call.term(0) : combine('*', call.term(0), constant(share, 0)));
  });
}

/** Models a method of a scene object. */
export function modelSceneObject(call: Call, object: object): Finish | undefined {
  const { state, name } = call;
  const predict = (key: string, terms: (TraceNode | undefined)[] | undefined): Finish => {
    const part = peek(object, key) as object;
    return () => XYZ.forEach((axis, index) => settle(call, part, axis, terms?.[index]));
  };
  const axis = 'XYZ'.indexOf(name.at(-1) ?? '');
  if (/^translate[XYZ]$/.test(name)) return predict('position', translated(call, object, axis));
  if (/^rotate[XYZ]$/.test(name)) {
    const { parts, order } = poseOfObject(state, object);
    const angles = parts.slice(3, 6);
    const own = angles[axis];
    const isUnset = own?.op === 'constant' && own.value === 0;
    // The turn adds to its own angle only while the angles after that in the order stay 0.
    const later = order.slice(order.indexOf(name.at(-1)!) + 1);
    call.escape(
      'call',
      angles.filter((_, index) => later.includes('XYZ'[index]!)),
      true,
    );
    return predict('rotation', angles.with(axis, isUnset ? call.term(0) : combine('+', own, call.term(0))));
  }
  switch (name) {
    case 'setRotationFromAxisAngle':
      return predict('rotation', anglesAbout(call));
    case 'setRotationFromEuler':
      call.take(0);
      return predict(
        'rotation',
        XYZ.map((key) => itemOf(state, call.arg(0).value, key).trace),
      );
    case 'setRotationFromQuaternion':
    case 'setRotationFromMatrix':
      return predict('rotation', undefined);
    case 'lookAt':
      if (peek(object, 'isCamera') !== true)
        call.escape(
          'call',
          [...state.tracesIn(peek(object, 'position')), ...worldTraces(state, peek(object, 'parent'))],
          true,
        );
      return predict('rotation', undefined);
    case 'add':
      // What a loader or a library made enters the game here.
      for (const { value } of call.args)
        if (kindOf(value) === 'object3d' && !state.origins.has(value as object))
          noteOrigin(state, call.run, value as object, call.step);
      return undefined;
    case 'attach':
      for (const moved of [object, call.arg(0).value]) call.escape('call', worldTraces(state, moved), true);
      return undefined;
    case 'toJSON':
    case 'applyMatrix4':
    case 'applyMatrix':
    case 'translateOnAxis':
      call.escape('call', poseOfObject(state, object).parts, true);
      return undefined;
    case 'applyQuaternion':
    case 'rotateOnAxis':
    case 'rotateOnWorldAxis':
      call.escape('call', state.tracesIn(peek(object, 'rotation')), true);
      return undefined;
    case 'updateMatrix':
    case 'updateMatrixWorld':
      return () => {
        state.poses.set(peek(object, 'matrix') as object, poseOfObject(state, object));
      };
    case 'setMatrixAt':
      return () => noteInstance(call, object);
    case 'getMatrixAt':
      call.escape('call', state.tracesIn(state.instances.get(object)?.get(call.arg(0).value as number)), true);
      return () => void state.poses.delete(call.arg(1).value as object);
    case 'getWorldPosition':
    case 'getWorldQuaternion':
    case 'getWorldScale':
    case 'getWorldDirection':
    case 'localToWorld':
    case 'worldToLocal':
      call.escape('call', [...worldTraces(state, object), ...call.untaken()], true);
      return () => state.holders.find(call.arg(0).value)?.traces.clear();
    default:
      return undefined;
  }
}
