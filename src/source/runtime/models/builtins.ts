import { Mark } from '../../types.js';
import { type Call, type Finish, itemOf, itemsOf, termOf } from '../call.js';
import { isArray, isData, isObject, keysOf, noteProxy, peek } from '../peek.js';
import { checked, constant, derived, isOperation, type TraceNode } from '../trace.js';
import { collect, iterate } from './arrays.js';
import { noteJson, noteText, pathOf } from './json.js';
import { combine } from './vectors.js';

const RANDOM = new Set(['random', 'randFloat', 'randInt', 'randFloatSpread']);
const CLOCK = new Set(['now', 'getTime', 'getDelta', 'getElapsed', 'getElapsedTime']);
const MAX_COPIED = 20_000;

const marked =
  (marks: number): Finish =>
  (result) =>
    typeof result === 'number' ? constant(result, marks) : undefined;

/** Copies traces through a deep copy of plain data. */
function noteDeepCopy(call: Call, from: unknown, to: unknown): void {
  const queue = [[from, to]];
  const seen = new Set<unknown>();
  for (const [source, copy] of queue) {
    if (!isObject(source) || !isData(copy) || seen.has(copy) || queue.length > MAX_COPIED) continue;
    seen.add(copy);
    call.state.copy(call.run, source, copy, keysOf(copy));
    const row = call.state.holders.find(source)?.row;
    if (row) call.state.holders.shadow(copy).row = row;
    for (const key of keysOf(copy)) if (isData(peek(copy, key))) queue.push([peek(source, key), peek(copy, key)]);
  }
}

function modelObject(call: Call): Finish | undefined {
  const { state, run, name } = call;
  const source = call.arg(0).value;
  // A descriptor's value becomes a property unseen.
  if (name.startsWith('definePropert') || name === 'create') call.take(0);
  else if (name !== 'is') call.takeAll();
  return (result) => {
    if (!isObject(result)) return undefined;
    const put = (holder: unknown, key: string | number, trace: TraceNode | undefined): void => {
      if (trace && isObject(holder)) call.put(holder, String(key), checked(trace, peek(holder, key)));
    };
    if (name === 'assign') for (const { value } of call.args.slice(1)) state.copy(run, value, result);
    else if (name === 'values')
      keysOf(source).forEach((key, index) => put(result, index, itemOf(state, source, key).trace));
    else if (name === 'entries')
      keysOf(source).forEach((key, index) => put(peek(result, index), 1, itemOf(state, source, key).trace));
    else if (name === 'fromEntries' && isArray(source))
      for (const pair of source) {
        const key = peek(pair, 0);
        if (typeof key === 'string') put(result, key, itemOf(state, pair, 1).trace);
      }
    return undefined;
  };
}

function modelJson(call: Call): Finish | undefined {
  const { state } = call;
  const { value } = call.arg(0);
  if (call.name === 'stringify') {
    call.take(0);
    return (text) => {
      if (typeof text === 'string' && isObject(value)) noteText(state, { text, source: value });
    };
  }
  const known = state.texts.find(({ text }) => text === value);
  if (!known || call.args.length > 1) return undefined;
  return (result) => {
    if (known.url) noteJson(state, result, pathOf(state, known.url));
    else noteDeepCopy(call, known.source, result);
  };
}

function modelArrayFrom(call: Call): Finish {
  const { state } = call;
  const items = itemsOf(state, call.arg(0).value);
  call.take(0);
  // `{ length: 12 }` is a loop's count.
  if (!items) call.escape('loop', state.tracesIn(call.arg(0).value), false);
  if (call.args.length > 1) {
    iterate(call, items);
    return collect(call);
  }
  return (result) => {
    if (items && isArray(result)) state.copy(call.run, items, result);
  };
}

function modelMath(call: Call): Finish {
  return (result) => {
    if (!call.args.some(({ trace }) => trace)) return undefined;
    const trace = checked(combine(call.name, ...call.args.map(termOf)), result);
    if (trace) call.takeAll();
    return trace && call.state.bounded(call.run, trace);
  };
}

function modelResolve(call: Call): Finish {
  const { value, trace } = call.arg(0);
  call.take(0);
  return (promise) => {
    if (isObject(promise) && promise !== value) call.state.promises.set(promise, { result: trace });
  };
}

/** Models the functions of the language and the platform, and three's `MathUtils`, which are known by their names. */
export function modelBuiltin(call: Call): Finish | undefined {
  const { state, name } = call;
  const receiver = call.receiver.value;
  const is = (global: string): boolean => receiver === peek(state.globalObject, global);
  if (call.isNew ? name === 'Proxy' : name === 'revocable' && is('Proxy')) {
    // What is read through a proxy has no trace, so its target's numbers escape.
    call.take(1);
    return call.isNew ? undefined : (result) => noteProxy(peek(result, 'proxy') as object);
  }
  if (call.isNew) return undefined;
  if (typeof receiver === 'number' && call.receiver.trace) {
    const { trace } = call.receiver;
    call.receiver.trace = undefined;
    return (text) => (typeof text === 'string' ? derived(text, [trace]) : call.escape('call', [trace], true));
  }
  if (RANDOM.has(name)) return marked(Mark.random);
  if (CLOCK.has(name)) return marked(Mark.clock);
  if (isOperation(name) && call.isComplete) return modelMath(call);
  if (receiver === undefined) {
    if (name === 'Number' || name === 'parseFloat')
      return (result) => checked(call.arg(0).trace, result) && call.term(0);
    if (name !== 'structuredClone') return undefined;
    call.take(0);
    return (result) => noteDeepCopy(call, call.arg(0).value, result);
  }
  if (is('Object')) return modelObject(call);
  if (is('JSON')) return modelJson(call);
  if (name === 'from' && is('Array')) return modelArrayFrom(call);
  if (name === 'resolve' && is('Promise')) return modelResolve(call);
  if (is('console') || ['isArray', 'isFinite', 'isNaN'].includes(name)) call.takeAll();
  return undefined;
}
