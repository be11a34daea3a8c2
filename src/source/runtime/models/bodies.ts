// Follows numbers into the place where a body of Rapier or cannon-es starts. They still count as given to a call that
// is not traced, since a new value does not reach the engine by itself.
import { type Call, type Finish, itemOf, type Operand } from '../call.js';
import { isArray, isObject, peek } from '../peek.js';
import { constant } from '../trace.js';
import { combine, settle } from './vectors.js';

const XYZ = ['x', 'y', 'z'];
/** Rapier keeps 32 bits of a number. */
const FLOAT_NOISE = 1e-6;

/** Models the calls that place a body or a collider, and the one that reads its place. */
export function modelBody(call: Call): Finish | undefined {
  const { state, run } = call;
  const [receiver, first] = [call.receiver.value, call.arg(0).value];
  const start = isObject(receiver) ? state.bodyStarts.get(receiver) : undefined;
  const partsOf = (vector: unknown): Operand[] => XYZ.map((axis) => itemOf(state, vector, axis));
  const noteStart = (body: unknown, parts: readonly Operand[]): void => {
    if (!isObject(body)) return;
    const holder = state.bodyStarts.get(body) ?? {};
    state.bodyStarts.set(body, holder);
    XYZ.forEach((axis, index) => {
      Reflect.set(holder, axis, parts[index]!.value);
      call.put(holder, axis, parts[index]!.trace);
    });
  };

  if (call.isNew) {
    return (made) => {
      if (!peek(made, 'interpolatedPosition') || !isArray(peek(made, 'shapeOffsets'))) return;
      const position = peek(made, 'position') as object;
      state.bodyStarts.set(made as object, position);
      state.copy(run, peek(first, 'position'), position, XYZ);
    };
  }
  switch (call.name) {
    case 'setTranslation':
      if (start) return () => noteStart(receiver, partsOf(first));
      return () => {
        const translation = peek(receiver, 'translation');
        if (isObject(translation)) XYZ.forEach((axis, index) => settle(call, translation, axis, call.arg(index).trace));
      };
    case 'createRigidBody':
    case 'createCollider':
      return (made) => noteStart(made, partsOf(peek(first, 'translation')));
    case 'addShape':
      return () => {
        const offsets = peek(receiver, 'shapeOffsets');
        if (start && isArray(offsets)) noteStart(offsets.at(-1), partsOf(call.arg(1).value));
      };
    case 'translation':
      return (place) => {
        for (const axis of start && isObject(place) ? XYZ : []) {
          const [{ trace }, value] = [itemOf(state, start, axis), peek(place, axis) as number];
          const noise = value - (trace?.value as number);
          const isThere = Math.abs(noise) <= FLOAT_NOISE * Math.abs(value);
          if (isThere) settle(call, place as object, axis, noise ? combine('+', trace, constant(noise, 0)) : trace);
        }
      };
    default:
      return undefined;
  }
}

/** Notes that an object's angles went to an engine, if a call hands over its quaternion. */
export function noteHandedRotation(call: Call): void {
  const { value } = call.arg(0);
  const owner = isObject(value) && /^(copy|setRotation)$/.test(call.name) && call.state.owners.get(value);
  if (owner && peek(owner, 'quaternion') === value)
    call.escape('call', call.state.tracesIn(peek(owner, 'rotation')), false);
}
