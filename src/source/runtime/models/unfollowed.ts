import { type Escape, Mark } from '../../types.js';
import { BUFFER_WORK } from '../budget.js';
import type { Call } from '../call.js';
import { isArray, kindOf, peek, tagOf } from '../peek.js';
import { constant, derived, type TraceNode } from '../trace.js';
import { worldTraces } from './bounds.js';

/** The methods of a geometry that work on its vertices, which come from its parameters. */
const RESHAPING = /^(translate|rotate|scale|apply|center|toNonIndexed|merge|getAttribute)/;

/** Whether something could be placed from a value that untraced code made or changed. A physics engine's objects cannot. */
function mayPlace(value: unknown): boolean {
  const kind = kindOf(value);
  if (kind === 'other')
    return (
      typeof peek(value, 'getPoint') === 'function' ||
      peek(value, 'isBufferAttribute') === true ||
      tagOf(value) !== undefined
    );
  return ['number', 'string', 'function'].includes(typeof value) || (kind !== undefined && kind !== 'loader');
}

function kindOfEscape(call: Call, result: unknown): Escape['kind'] {
  const kinds = [kindOf(result), kindOf(call.receiver.value)];
  if (kinds.includes('geometry')) return 'geometry';
  return kinds.includes('typed-array') || peek(call.receiver.value, 'isBufferAttribute') === true
    ? 'typed-array'
    : 'call';
}

/** Whether a call may have placed something from what it was given. */
function hasResult(call: Call, result: unknown): boolean {
  const receiver = call.receiver.value;
  // The game's own code ran, or may have, and a bare function may be anything.
  if (call.entries > 0 || call.isRefused || (receiver === undefined && !call.isNew)) return true;
  return (
    mayPlace(result) ||
    (typeof receiver === 'object' &&
      kindOf(receiver) !== 'plain' &&
      mayPlace(receiver) &&
      peek(receiver, 'isCamera') !== true)
  );
}

/** The scene objects that an unknown function may have measured, or placed one from another. */
function measuredObjects(call: Call, result: unknown): unknown[] {
  const kind = kindOf(call.receiver.value);
  if (
    call.isNew ||
    kind === 'object3d' ||
    kind === 'array' ||
    !call.args.some(({ value }) => kindOf(value) === 'object3d')
  )
    return [];
  const given = call.args.flatMap(({ value }, index) => (call.isTaken(index) ? [] : [value]));
  const objects = given.filter(
    (value) => kindOf(value) === 'object3d' && peek(value, 'isScene') !== true && peek(value, 'isCamera') !== true,
  );
  const hasOutlet =
    call.isRefused ||
    objects.length > 1 ||
    typeof result === 'number' ||
    [result, ...given].some((value) => kindOf(value) === 'vector');
  return hasOutlet ? objects : [];
}

/** Notes that all which a call was given, and which was not followed, has escaped. Gives the trace of its result. */
export function noteUnfollowed(
  call: Call,
  result: unknown,
  trace: TraceNode | undefined,
  isTraced: boolean,
): TraceNode | undefined {
  const { state, name } = call;
  const receiver = call.receiver.value;
  const lost = call.untaken();
  if (call.receiver.trace) lost.push(call.receiver.trace);
  // A callback that is not traced is given the items unseen.
  if (call.turns?.index === -1) state.tracesIn(call.turns.items, lost);
  if (!isTraced) {
    if (kindOf(receiver) === 'geometry' && RESHAPING.test(name)) state.tracesIn(receiver, lost);
    if (kindOf(receiver) === 'other' && name.startsWith('set') && peek(receiver, 'isBufferAttribute') === true)
      state.work.done += BUFFER_WORK;
    if (tagOf(result) === 'Promise') {
      const list = call.arg(0).value;
      for (const promise of [receiver, ...(isArray(list) ? list : [])]) state.losePromised(call.run, call.id, promise);
    }
    for (const object of measuredObjects(call, result)) call.escape('call', worldTraces(state, object), true);
  }
  if (lost.length === 0) return trace;
  call.escape(kindOfEscape(call, result), lost, hasResult(call, result));
  if (typeof result === 'boolean' && !isTraced && !trace) return derived(result, lost);
  if (typeof result !== 'number' || (trace && trace.op !== 'constant')) return trace;
  return constant(
    result,
    lost.reduce((marks, term) => marks | term.marks, trace?.marks ?? Mark.unknown),
  );
}
