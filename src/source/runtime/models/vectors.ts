import { Mark } from '../../types.js';
import { type Call, type Finish, itemOf, termOf } from '../call.js';
import { isArray, isObject, peek } from '../peek.js';
import { checked, constant, derived, operation, type TraceNode } from '../trace.js';

/** The axes of vectors and Euler angles. */
export const AXES = ['x', 'y', 'z', 'w'];

type Term = TraceNode | undefined;

/** What one component of a vector method's result is made from. */
interface Parts {
  own: Term;
  axis: number;
  /** An argument that is a number. */
  number(index: number): Term;
  /** The same component of an argument that is a vector. */
  vector(index: number): Term;
  /** The same component of an argument that is an array, which the next argument gives an offset into. */
  item(index: number): Term;
}

/** An operation on terms, if all are known. */
export const combine = (op: string, ...terms: Term[]): Term =>
  terms.every((term) => typeof term?.value === 'number') ? operation(op, terms as TraceNode[]) : undefined;

const between = (from: Term, to: Term, t: Term): Term => combine('+', from, combine('*', combine('-', to, from), t));

const METHODS = new Map(
  Object.entries<(parts: Parts) => Term>({
    set: (p) => p.number(p.axis) ?? p.own,
    setScalar: (p) => p.number(0),
    setX: (p) => (p.axis === 0 ? p.number(0) : p.own),
    setY: (p) => (p.axis === 1 ? p.number(0) : p.own),
    setZ: (p) => (p.axis === 2 ? p.number(0) : p.own),
    setComponent: (p) => (p.number(0)?.value === p.axis ? p.number(1) : p.own),
    copy: (p) => p.vector(0),
    setFromVector3: (p) => p.vector(0),
    fromArray: (p) => p.item(0),
    add: (p) => combine('+', p.own, p.vector(0)),
    sub: (p) => combine('-', p.own, p.vector(0)),
    multiply: (p) => combine('*', p.own, p.vector(0)),
    divide: (p) => combine('/', p.own, p.vector(0)),
    addScalar: (p) => combine('+', p.own, p.number(0)),
    subScalar: (p) => combine('-', p.own, p.number(0)),
    multiplyScalar: (p) => combine('*', p.own, p.number(0)),
    divideScalar: (p) => combine('/', p.own, p.number(0)),
    addVectors: (p) => combine('+', p.vector(0), p.vector(1)),
    subVectors: (p) => combine('-', p.vector(0), p.vector(1)),
    multiplyVectors: (p) => combine('*', p.vector(0), p.vector(1)),
    addScaledVector: (p) => combine('+', p.own, combine('*', p.vector(0), p.number(1))),
    negate: (p) => combine('neg', p.own),
    min: (p) => combine('min', p.own, p.vector(0)),
    max: (p) => combine('max', p.own, p.vector(0)),
    lerp: (p) => between(p.own, p.vector(0), p.number(1)),
    lerpVectors: (p) => between(p.vector(0), p.vector(1), p.number(2)),
  }),
);

/** Whether an object that is not three's, such as a physics engine's vector, is modelled as a vector for this method. */
export const isVectorLike = (value: unknown, method: string): boolean =>
  (method === 'set' || method === 'copy' || method === 'clone') &&
  typeof peek(value, 'x') === 'number' &&
  typeof peek(value, 'y') === 'number';

const axesOf = (vector: unknown): string[] => AXES.filter((axis) => typeof peek(vector, axis) === 'number');

/** Notes a component's predicted trace if the real value bears it out. Otherwise what went into it has escaped. */
export function settle(call: Call, holder: object, key: string, predicted: Term): void {
  const value = peek(holder, key);
  const trace = checked(predicted, value);
  if (predicted && !trace) call.escape('call', [predicted], true);
  const isBare = trace?.op === 'constant' && trace.marks === Mark.unknown;
  call.put(holder, key, trace && !isBare ? call.state.bounded(call.run, trace) : undefined);
}

/** Notes the arguments of a constructor whose result holds them as `x`, `y` and `z`. */
export function noteVectorArgs(call: Call, vector: object): void {
  axesOf(vector).forEach((axis, index) => {
    const trace = checked(call.arg(index).trace, peek(vector, axis));
    if (!trace) return;
    call.put(vector, axis, trace);
    call.take(index);
  });
}

/** Models a method of a vector or of Euler angles. The operands are read now, since the call may change them. */
export function modelVector(call: Call, vector: object): Finish {
  const { state, name } = call;
  const axes = axesOf(vector);
  const own = axes.map((axis) => termOf(itemOf(state, vector, axis)));
  const method = METHODS.get(name);
  if (method) {
    const from = (index: number, key: string | number): Term => {
      call.take(index);
      return termOf(itemOf(state, call.arg(index).value, key));
    };
    const predicted = axes.map((key, axis) =>
      method({
        own: own[axis],
        axis,
        number: (index) => call.term(index),
        vector: (index) => from(index, key),
        item: (index) => from(index, axis + Number(call.term(index + 1)?.value ?? 0)),
      }),
    );
    return () => axes.forEach((axis, index) => settle(call, vector, axis, predicted[index]));
  }
  return (result) => {
    if (name === 'clone' && isObject(result)) axes.forEach((axis, index) => settle(call, result, axis, own[index]));
    else if (name === 'toArray' && isArray(result) && call.args.length === 0)
      own.forEach((term, index) => settle(call, result, String(index), term));
    else {
      // A distance or a direction is often only tested or kept, so its escape has a result only where it matters.
      const sources = [
        ...own,
        ...call.untaken(),
        ...(name.startsWith('random') ? [constant(0, Mark.random)] : []),
      ].filter((term) => term !== undefined);
      if (typeof result !== 'number' && result !== vector) return call.escape('call', own, true);
      call.takeAll();
      call.escape('call', sources, false);
      if (typeof result === 'number') return derived(result, sources);
      for (const axis of axes) settle(call, vector, axis, derived(peek(vector, axis) as number, sources));
    }
    return undefined;
  };
}
