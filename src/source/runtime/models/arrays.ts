import { Mark } from '../../types.js';
import { BUFFER_WORK } from '../budget.js';
import { type Call, carry, type Finish, itemOf, itemsOf, type Operand, termOf, Turns, UNKNOWN } from '../call.js';
import { isArray, isObject, peek } from '../peek.js';
import type { State } from '../state.js';
import { checked, constant, isValue, operation, type TraceNode } from '../trace.js';
import { combine } from './vectors.js';

/** A longer array of numbers is a buffer, and a trace for each item would cost more than the game's own work. */
const LONGEST_LIST = 100;
const WITH_CALLBACK = new Set([
  'forEach',
  'map',
  'flatMap',
  'filter',
  'find',
  'findLast',
  'findIndex',
  'some',
  'every',
  'reduce',
]);
/** What the callback of these returns chooses items, or their order. */
const CHOOSING = /^(filter|find|findLast|findIndex|some|every|sort|toSorted)$/;
/** These give the array's items in another order or in part, in a new array or in place. */
const REARRANGING = new Set([
  'sort',
  'toSorted',
  'reverse',
  'toReversed',
  'splice',
  'toSpliced',
  'with',
  'shift',
  'unshift',
  'pop',
  'flat',
  'filter',
  'find',
  'findLast',
]);

/** The traces of an array's items, by index. Only the traced items are visited, however long the array is. */
function tracedItems(state: State, array: unknown): [index: number, trace: TraceNode][] {
  const shadow = state.holders.find(array);
  if (!shadow || !isArray(array)) return [];
  return (shadow.lookup ? Object.keys(array) : [...shadow.traces.keys()]).flatMap((key) => {
    const { trace } = itemOf(state, array, key);
    return trace ? [[Number(key), trace] as [number, TraceNode]] : [];
  });
}

function place(call: Call, array: unknown, index: number, trace: TraceNode | undefined): void {
  if (isArray(array)) call.put(array, String(index), trace && checked(trace, peek(array, index)));
}

/** Gives a call the turns of a callback over some items. */
export function iterate(
  call: Call,
  items: unknown[] | undefined,
  args?: (item: Operand, index: Operand) => Operand[],
): void {
  const turns = (call.turns = new Turns(call.state, call.run, call.id));
  turns.items = items;
  call.turnArgs = () => {
    const index = { value: turns.index, trace: constant(turns.index, Mark.counter) };
    return args ? args(turns.item(), index) : [turns.item(), index];
  };
}

function modelReduce(call: Call, array: unknown[]): Finish {
  const hasStart = call.args.length > 1;
  const start = hasStart ? call.arg(1) : itemOf(call.state, array, 0);
  call.take(1);
  iterate(call, array, (item, { value: turn }) => {
    const trace = turn === 0 ? start.trace : call.outcome.result;
    const total = turn === 0 ? start : trace ? { value: trace.value, trace } : UNKNOWN;
    return [total, hasStart ? item : call.turns!.item((turn as number) + 1)];
  });
  return (result) => checked(call.entries > 0 ? call.outcome.result : start.trace, result);
}

/** Finds each item's trace again by its value. Two items of one value cannot be told apart, so those escape. */
function modelRearranging(call: Call, array: unknown[]): Finish | undefined {
  const { state } = call;
  const traces = tracedItems(state, array).map(([, trace]) => trace);
  const sources = [array, ...(call.name === 'flat' ? array.filter(isArray) : [])];
  for (const inner of sources.slice(1)) traces.push(...tracedItems(state, inner).map(([, trace]) => trace));
  const added =
    call.name === 'unshift'
      ? call.args
      : call.name === 'with'
        ? call.args.slice(1)
        : /plice/.test(call.name)
          ? call.args.slice(2)
          : [];
  for (const operand of added) {
    call.take(call.args.indexOf(operand));
    if (operand.trace) traces.push(operand.trace);
  }
  if (traces.length === 0) return undefined;
  const counts = new Map<unknown, number>();
  const count = (value: unknown): void => void counts.set(value, (counts.get(value) ?? 0) + 1);
  for (const source of sources) for (let index = 0; index < source.length; index++) count(peek(source, index));
  for (const { value } of added) count(value);
  const byValue = new Map<unknown, TraceNode>();
  for (const trace of traces) {
    if (counts.get(trace.value) === 1) byValue.set(trace.value, trace);
    else call.escape('call', [trace], true);
  }
  const isInPlace = ['sort', 'reverse', 'splice', 'shift', 'unshift'].includes(call.name);
  return (result) => {
    if (isInPlace) state.holders.find(array)?.traces.clear();
    for (const changed of isInPlace
      ? [array, result]
      : call.name === 'pop' || call.name.startsWith('find')
        ? []
        : [result])
      if (isArray(changed))
        for (let index = 0; index < changed.length; index++)
          place(call, changed, index, byValue.get(peek(changed, index)));
    return call.name !== 'unshift' && isValue(result) ? byValue.get(result) : undefined;
  };
}

/** A number that a callback returns is a condition, by its truth or its sign. So is the order of sorted numbers. */
function modelChoosing(call: Call, array: unknown[]): Finish {
  const isSort = /sort/i.test(call.name);
  if (isSort && call.args.length > 0) iterate(call, undefined, () => []);
  const rearrange = REARRANGING.has(call.name) ? modelRearranging(call, array) : undefined;
  return (result) => {
    const trace = rearrange?.(result);
    const outcomes = call.results.map((returned) => returned && operation(isSort ? 'sign' : '!', [returned]));
    call.escape('condition', outcomes, false);
    for (const [index, item] of isSort ? tracedItems(call.state, result) : []) {
      const neighbours = [index - 1, index + 1].map((at) => termOf(itemOf(call.state, result, at)));
      call.escape(
        'condition',
        neighbours.map((other) => combine('<', item, other)),
        false,
      );
    }
    return trace;
  };
}

/** Puts what a callback returned in each turn into the array that was made of it. */
export const collect =
  (call: Call): Finish =>
  (result) =>
    call.results.forEach((trace, index) => place(call, result, index, trace));

/** Models a method of an array. */
export function modelArray(call: Call, array: unknown[]): Finish | undefined {
  const { state, name } = call;
  if (name === 'reduce') return modelReduce(call, array);
  if (WITH_CALLBACK.has(name)) iterate(call, array);
  if (CHOOSING.test(name)) return modelChoosing(call, array);
  if (REARRANGING.has(name)) return modelRearranging(call, array);
  const { length } = array;
  const fromEnd = (index: unknown): number => {
    const number = typeof index === 'number' ? Math.trunc(index) : 0;
    return number < 0 ? Math.max(0, length + number) : number;
  };
  switch (name) {
    case 'map':
      return collect(call);
    case 'flatMap':
      return () => call.escape('call', call.results, true);
    case 'push':
      if (length > LONGEST_LIST && call.args.some(({ value }) => typeof value === 'number' && !Number.isInteger(value)))
        state.work.done += BUFFER_WORK;
      call.takeAll();
      return () => call.args.forEach(({ trace }, index) => place(call, array, length + index, trace));
    case 'fill':
      if (call.args.length !== 1) return () => state.holders.find(array)?.traces.clear();
      return () => {
        state.holders.find(array)?.traces.clear();
        if (length > LONGEST_LIST) return undefined;
        for (let index = 0; index < length; index++) place(call, array, index, call.arg(0).trace);
        call.take(0);
      };
    case 'at':
      return (result) => checked(itemOf(state, array, fromEnd(call.arg(0).value)).trace, result);
    case 'slice':
      return (result) => {
        const start = fromEnd(call.arg(0).value);
        for (const [index, trace] of tracedItems(state, array))
          if (index >= start) place(call, result, index - start, trace);
        return undefined;
      };
    case 'concat':
      call.takeAll();
      return (result) => {
        let start = 0;
        for (const { value, trace } of [call.receiver, ...call.args]) {
          place(call, result, start, trace);
          for (const [index, item] of tracedItems(state, value)) place(call, result, start + index, item);
          start += isArray(value) ? value.length : 1;
        }
        return undefined;
      };
    case 'entries':
    case 'values':
      return (result) => {
        if (length > 20_000 || !isObject(result)) return undefined;
        const pair = (_: unknown, index: number): unknown[] =>
          carry(state, [{ value: index, trace: constant(index, Mark.counter) }, itemOf(state, array, index)]);
        state.iterators.set(result, name === 'values' ? array : Array.from({ length }, pair));
      };
    default:
      if (WITH_CALLBACK.has(name)) return undefined;
      return (result) => {
        const traces = tracedItems(state, array).map(([, trace]) => trace);
        return call.escape('call', traces, typeof result !== 'boolean');
      };
  }
}

/** Notes what a `Map` or a `Set` is made from. Its objects keep their traces, and its bare numbers escape. */
export function noteCollection(call: Call, isMap: boolean): void {
  const items = call.arg(0).value;
  if (!isArray(items)) return;
  call.take(0);
  for (const list of isMap ? items : [items]) {
    const bare = tracedItems(call.state, list).map(([, trace]) => trace);
    call.escape('call', bare, true);
  }
}

/** Models a method of a `Map` or a `Set`. Objects in one keep their traces; bare numbers do not. */
export function modelCollection(call: Call, collection: object, isMap: boolean): Finish | undefined {
  const { state, name } = call;
  if (name === 'set' || name === 'add' || name === 'has' || name === 'get' || name === 'delete') {
    call.args.forEach(({ value }, index) => isObject(value) && call.take(index));
    return undefined;
  }
  if (name !== 'forEach' && name !== 'values' && name !== 'entries') return undefined;
  const entries = itemsOf(state, collection);
  const values = isMap ? entries?.map((entry) => (entry as unknown[])[1]) : entries;
  if (name === 'forEach') {
    iterate(call, values, (item) => [item]);
    return undefined;
  }
  const items = name === 'values' ? values : isMap ? entries : undefined;
  return (result) => {
    if (items && isObject(result)) state.iterators.set(result, items);
  };
}
