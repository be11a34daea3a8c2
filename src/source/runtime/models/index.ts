import type { Call, Finish } from '../call.js';
import { isArray, isObject, kindOf, noteProxy, peek, tagOf } from '../peek.js';
import { OWNERS } from '../state.js';
import { checked, type TraceNode } from '../trace.js';
import { modelArray, modelCollection } from './arrays.js';
import { modelBody, noteHandedRotation } from './bodies.js';
import { isBounds, modelBounds, modelGeometry } from './bounds.js';
import { modelBuiltin } from './builtins.js';
import { modelColor } from './colors.js';
import { modelHook, recallMemo } from './hooks.js';
import { modelPose } from './instances.js';
import { modelLoading } from './loaders.js';
import { modelSceneObject, noteClone, noteConstruction, noteOrigin } from './scene.js';
import { noteUnfollowed } from './unfollowed.js';
import { isVectorLike, modelVector } from './vectors.js';

/** Prepares the model of a call that is about to be made, in case the callee turns out not to be traced. */
export function modelCall(call: Call): Finish | undefined {
  const receiver = call.receiver.value as object;
  // A bare name is nearly always the game's own helper, and its model can wait to be needed. A hook's cannot.
  if (receiver === undefined && !call.isNew && !call.name.startsWith('use'))
    return (result) => modelByName(call)?.(result);
  switch (call.isNew ? undefined : kindOf(receiver)) {
    case 'array':
      return modelArray(call, receiver as unknown[]);
    case 'vector':
    case 'euler':
      return modelVector(call, receiver);
    case 'color':
      return modelColor(call, receiver);
    case 'matrix':
    case 'quaternion':
      return modelPose(call, receiver);
    case 'object3d':
      return modelSceneObject(call, receiver);
    case 'geometry':
      return modelGeometry(call, receiver);
    case 'other': {
      const tag = tagOf(receiver);
      if (tag === 'Map' || tag === 'Set' || tag === 'WeakMap') return modelCollection(call, receiver, tag !== 'Set');
      noteHandedRotation(call);
      if (isBounds(receiver)) return modelBounds(call, receiver);
      if (isVectorLike(receiver, call.name)) return modelVector(call, receiver);
    }
  }
  return modelByName(call);
}

const modelByName = (call: Call): Finish | undefined =>
  modelLoading(call) ?? modelHook(call) ?? modelBuiltin(call) ?? modelBody(call);

/** Follows the scene object, material or geometry that a call gave back. */
function noteMade(call: Call, result: object, isTraced: boolean): void {
  const { state, name } = call;
  const receiver = call.receiver.value;
  // `SkeletonUtils.clone(model)` takes as an argument what `model.clone()` has as its receiver.
  const source = [receiver, call.arg(0).value].find((value) => value !== result && kindOf(value) === kindOf(result));
  if (!isTraced && source && name === 'copy' && result === receiver) noteClone(call, source as object, result, false);
  else if (!isTraced && source && /clone/i.test(name)) noteClone(call, source as object, result, true);
  else if (
    state.origins.has(result) ||
    call.isNew ||
    (result !== receiver && !peek(result, 'parent') && !/^(get|find|pop|shift|at$)/.test(name))
  )
    noteOrigin(state, call.run, result, call.step);
}

/** Ends a call from traced code, and gives the trace of its result. What was not followed has escaped. */
export function finishCall(call: Call, result: unknown): TraceNode | undefined {
  const { state } = call;
  if (call.isCalculation && call.outcome.result!.value === result) return call.outcome.result;
  // A new proxy must be known as one before anything looks at it.
  if (call.isNew && call.name === 'Proxy') noteProxy(result as object);
  // What starts during an array's own method is its callback.
  const isNative = call.turns !== undefined || (isArray(call.receiver.value) && call.name in Array.prototype);
  const isTraced = call.entries > 0 && !isNative;
  if (OWNERS.has(kindOf(result))) noteMade(call, result as object, isTraced);
  let trace = isTraced ? checked(call.outcome.result, result) : (call.finish?.(result) as TraceNode | undefined);
  if (isTraced && tagOf(result) === 'Promise') {
    if (!state.promises.has(result as object)) state.promises.set(result as object, call.outcome);
  } else if (isTraced && !trace) call.escape('call', [call.outcome.result], true);
  if (call.name === 'useMemo') trace = recallMemo(call, result, trace);
  if (!isTraced && call.isNew && isObject(result)) noteConstruction(call, result);
  return noteUnfollowed(call, result, trace, isTraced);
}
