import type { Escape } from '../types.js';
import type { Unit } from './budget.js';
import { isArray, kindOf, peek, tagOf, UNSEEN } from './peek.js';
import { StepRecord } from './script.js';
import type { Outcome, Run, State } from './state.js';
import { constant, isValue, type TraceNode } from './trace.js';

/** A value with its trace. */
export interface Operand {
  value: unknown;
  trace: TraceNode | undefined;
}

/** Finishes the model of a call once its result is known, and gives the result's trace. */
export type Finish = (result: unknown) => TraceNode | undefined | void;

/** The turns of a loop or of an array method, and their budget. */
export class Turns {
  /** The turn in progress. */
  index = -1;
  /** What is being iterated, if it can be looked into. */
  items: unknown[] | undefined;
  private readonly unit: Unit;
  private workBefore = 0;
  private progressBefore = 0;

  constructor(
    private readonly state: State,
    private readonly run: Run,
    readonly id: number,
  ) {
    this.unit = run.script.unit(id, true);
    this.unit.startLoop(state.work);
  }

  /** Pays for the last turn, and says whether the next may be traced. */
  next(): boolean {
    const { state, unit } = this;
    const progress = state.made + state.placed;
    if (this.index >= 0) unit.charge(state.work.done - this.workBefore, progress !== this.progressBefore);
    if (!unit.hasBudget) {
      if (!unit.isSpent && unit.productiveRuns > 0) this.loseRest();
      state.exhaust(unit, this.run, this.run);
      return false;
    }
    this.index++;
    this.workBefore = state.work.done++;
    this.progressBefore = progress;
    return true;
  }

  item(index = this.index): Operand {
    return itemOf(this.state, this.items, index);
  }

  step(): StepRecord {
    const step = new StepRecord('turn', this.run.script, this.id, this.run.step, this.index);
    const { value } = this.item();
    // The entries of an object or an array are pairs, with the row second.
    step.rowSpot = this.state.holders.find(value)?.row ?? this.state.holders.find(peek(value, 1))?.row;
    return step;
  }

  /** The rows that plain turns will place may hold numbers that other objects use too. */
  private loseRest(): void {
    const { state } = this;
    for (let index = this.index + 1; index < (this.items?.length ?? 0); index++) {
      const { value, trace } = this.item(index);
      for (const lost of trace ? [trace] : state.tracesIn(value)) this.unit.placed.add(lost);
    }
  }
}

/** A property with its trace, found without running any of the game's code. */
export function itemOf(state: State, holder: unknown, key: string | number): Operand {
  const value = peek(holder, key);
  if (value === UNSEEN) {
    // A bundler may give a module's exports as getters.
    const trace = state.holders.find(holder)?.lookup?.(String(key), value);
    return { value: trace ? trace.value : value, trace };
  }
  return { value, trace: isValue(value) ? state.holders.get(holder, String(key), value) : undefined };
}

/** What iterating a value will give, if that can be known without doing it. */
export function itemsOf(state: State, iterable: unknown): unknown[] | undefined {
  if (isArray(iterable)) return iterable;
  const kind = kindOf(iterable);
  if (kind === 'vector' || kind === 'euler') {
    const axes = ['x', 'y', 'z', 'w'].map((axis) => itemOf(state, iterable, axis));
    return carry(
      state,
      axes.filter(({ value }) => typeof value === 'number'),
    );
  }
  if (kind !== 'other') return undefined;
  const tag = tagOf(iterable);
  try {
    if (tag === 'Map') return [...Map.prototype.entries.call(iterable)];
    if (tag === 'Set') return [...Set.prototype.values.call(iterable)];
  } catch {
    // Only its tag was a collection's.
  }
  return state.iterators.get(iterable as object);
}

/** An array of the runtime's own that holds these values with their traces. */
export function carry(state: State, operands: readonly Operand[]): unknown[] {
  const items = operands.map(({ value }) => value);
  state.holders.shadow(items).isCarrier = true;
  operands.forEach(({ trace }, index) => state.holders.set(items, String(index), trace));
  return items;
}

const MISSING: Operand = { value: undefined, trace: undefined };
/** A value of which nothing is known. */
export const UNKNOWN: Operand = { value: UNSEEN, trace: undefined };

/** A call from traced code, from when its arguments are ready until it returns. */
export class Call {
  readonly step: StepRecord;
  /** False if a spread of something unknown hides the later arguments. */
  isComplete = true;
  /** How many traced functions have started during it. */
  entries = 0;
  /** The trace that the last of those returned. It is apart from the call, since a promise keeps it. */
  readonly outcome: Outcome = { result: undefined };
  /** Set for an array method that takes a callback. */
  turns: Turns | undefined;
  /** The arguments of that callback in the turn in progress. */
  turnArgs: (() => Operand[]) | undefined;
  /** The traces that the callback returned. */
  readonly results: (TraceNode | undefined)[] = [];
  finish: Finish | undefined;
  /** Whether the callee may be the game's own, running plain. */
  isRefused = false;
  private readonly taken: boolean[] = [];

  constructor(
    readonly state: State,
    readonly run: Run,
    readonly id: number,
    /** The method's name, or the callee's if it has no receiver. */
    readonly name: string,
    readonly isNew: boolean,
    readonly receiver: Operand,
    public args: Operand[],
  ) {
    this.step = new StepRecord('call', run.script, id, run.step);
  }

  /** Whether it was of a helper that took in all its arguments and gave a traced value. That leaves nothing to note. */
  get isCalculation(): boolean {
    if (!this.outcome.result || this.receiver.value !== undefined || this.name === 'useMemo') return false;
    for (let index = 0; index < this.args.length; index++) if (!this.taken[index]) return false;
    return true;
  }

  arg(index: number): Operand {
    return this.args[index] ?? (this.isComplete ? MISSING : UNKNOWN);
  }

  /** The trace of an argument that is a value, or a constant for it. The argument counts as followed. */
  term(index: number): TraceNode | undefined {
    this.take(index);
    return termOf(this.arg(index));
  }

  /** Notes that an argument has been followed to where it went. */
  take(index: number): void {
    this.taken[index] = true;
  }

  isTaken(index: number): boolean {
    return this.taken[index] === true;
  }

  takeAll(): void {
    this.args.forEach((_, index) => this.take(index));
  }

  put(holder: object, key: string, trace: TraceNode | undefined): void {
    this.state.put(this.run, holder, key, trace);
  }

  escape(kind: Escape['kind'], traces: readonly (TraceNode | undefined)[], hasResult: boolean): void {
    for (const trace of traces) this.state.escape(this.run, this.id, kind, trace, hasResult);
  }

  /** The traces in the arguments that were not followed. */
  untaken(): TraceNode[] {
    const traces: TraceNode[] = [];
    this.args.forEach(({ value, trace }, index) => {
      if (this.taken[index]) return;
      if (trace) traces.push(trace);
      else this.state.tracesIn(value, traces);
    });
    return traces;
  }
}

/** An operand's trace, or a constant for it. */
export const termOf = ({ value, trace }: Operand): TraceNode | undefined =>
  trace ?? (isValue(value) ? constant(value) : undefined);
