import { CallFlag, FunctionFlag } from '../script-format.js';
import { CALLBACK_RUN_WORK, Root } from './budget.js';
import { Call, carry, itemsOf, type Operand, Turns, UNKNOWN } from './call.js';
import type { PrivateAccess } from './holders.js';
import { finishCall, modelCall } from './models/index.js';
import { noteLoaded, urlFor } from './models/loaders.js';
import { PatternSlots } from './patterns.js';
import { isArray, isObject, kindOf } from './peek.js';
import { StepRecord } from './script.js';
import { closeGate, openGate } from './switches.js';
import { checked, type TraceNode } from './trace.js';
import { noteNamed } from './unset-axes.js';

/** Deeper calls run plain, so that recursion has nearly as much stack as it has untraced. */
const MAX_CALL_DEPTH = 100;
/** How many traced functions may start during one call. This also ends a call that an exception left open. */
const MAX_ENTRIES = 8;
/** How many plain runs of a function ask whether to be traced before its gate is closed. */
const RUNS_BEFORE_GATE = 50;
/** How often a gate is opened again. */
const MAX_OPENINGS = 20;
const ACCESSOR = FunctionFlag.getter | FunctionFlag.setter | FunctionFlag.field;
const NO_RECEIVER: Operand = { value: undefined, trace: undefined };

/** The call from traced code that no traced function is running in yet. Every function's first line tests it. */
const pending: { call: Call | undefined } = { call: undefined };

/** One traced run of a script, a function or a loop's body, with the hooks for calls, functions and loops. */
export class Frame extends PatternSlots {
  private readonly budgets = this.script.budgets;
  private calls: (Call | undefined)[] = [];
  /** The run of the function or script that a loop's turn is part of. */
  private owner: Frame = this;
  private callDepth = 0;
  /** The call that was pending when this function started, until it is handed back. */
  private entry: Call | undefined;
  private args: readonly Operand[] = [];
  private turn = -1;
  private outcome: Call['outcome'] | undefined;
  /** The work done and progress when a callback's run began, until it has been paid for. */
  private debt: [work: number, progress: number] | undefined;
  /** The functions inside this run's code that have run as callbacks. */
  private started: Set<number> | undefined;

  /** Whether a function inside this run's code should run its traced body. */
  on(id: number): boolean {
    if (pending.call !== undefined) return this.admit(id, pending.call);
    if (this.budgets[id]! > 0) return true;
    if (--this.budgets[id]! < -RUNS_BEFORE_GATE) this.close(id);
    return false;
  }

  /** A function's traced body. */
  body<T extends object>(traced: T): T {
    return new Proxy(traced, {});
  }

  private close(id: number): void {
    const { state, script } = this;
    const unit = script.unit(id, false);
    this.budgets[id] = 0;
    if (state.gated.get(unit.name)?.some((spot) => spot.script === script && spot.id === id)) return;
    state.closedNames.add(unit.name);
    closeGate(state.globalObject, script.header.gates + id);
    if (unit.closings++ < MAX_OPENINGS)
      state.gated.set(unit.name, [...(state.gated.get(unit.name) ?? []), { script, id }]);
  }

  /** A helper that has been hot is traced again for code that is building something. */
  private open(name: string): void {
    const { state } = this;
    const spots = state.gated.get(name);
    if (!spots || this.root?.isRecurring) return;
    state.gated.delete(name);
    for (const { script, id } of spots) openGate(state.globalObject, script.header.gates + id);
  }

  private admit(id: number, call: Call): boolean {
    const unit = this.script.unit(id, false);
    const isShallow = (call.run as Frame).callDepth < MAX_CALL_DEPTH;
    if (this.state.work.allows(unit) && isShallow && (call.turns?.next() ?? true)) return true;
    if (!isShallow) this.budgets[id] = 0;
    this.state.exhaust(unit, this, call.turns && call.run);
    call.isRefused = true;
    pending.call = undefined;
    return false;
  }

  /** Starts the traced body of a function inside this run's code. */
  enter(id: number, flags = 0, name = ''): Frame {
    const { state, script } = this;
    const { call } = pending;
    const unit = script.unit(id, false);
    pending.call = undefined;
    unit.flags = flags;
    unit.name = name;
    state.work.done++;
    const root = call && !(flags & FunctionFlag.tick) ? call.run.root : new Root(unit);
    const step = call ? (call.turns?.step() ?? call.step) : new StepRecord('callback', script, id, this.step);
    const frame = new Frame(state, script, step, this, call?.run, unit, root);
    frame.entry = call;
    if (flags & FunctionFlag.setter && state.assigned)
      frame.args = [{ value: state.assigned.value, trace: state.assigned }];
    if (!call) this.startCallback(frame);
    else {
      unit.starts++;
      frame.callDepth = (call.run as Frame).callDepth + 1;
      if (flags & ACCESSOR) return frame;
      call.entries++;
      frame.outcome = call.outcome;
      frame.turn = call.turns?.index ?? -1;
      frame.args = call.turnArgs?.() ?? call.args;
    }
    return frame;
  }

  private startCallback(frame: Frame): void {
    const { state } = this;
    const unit = frame.unit!;
    if (!state.calledBack.has(unit)) state.calledBack.set(unit, this);
    // The first run of a new closure, such as a loader's callback, is paid for by the run that made it.
    if (this.depth > 0 && !this.started?.has(unit.id)) return void (this.started ??= new Set()).add(unit.id);
    unit.callbackRuns++;
    state.work.earn('callback');
    frame.debt = [state.work.done, state.made + state.placed];
    unit.charge(CALLBACK_RUN_WORK, false);
    if (!unit.hasBudget) state.exhaust(unit, this);
  }

  /** Loads an argument. */
  arg(index: number, slot: number): void {
    const isKnown = this.outcome && this.turn < 0 && this.entry?.isComplete;
    const { value, trace } = this.args[index] ?? (isKnown ? NO_RECEIVER : UNKNOWN);
    if (this.turn < 0 && this.outcome) this.entry?.take(index);
    this.hold(value, slot, trace);
  }

  /** Loads the arguments from an index on, for a rest parameter. */
  restArgs(index: number, slot: number): void {
    for (let taken = index; taken < this.args.length && this.turn < 0; taken++) this.entry?.take(taken);
    this.hold(carry(this.state, this.args.slice(index)), slot);
  }

  /** Binds a parameter that is a plain name. It takes its argument's trace only if it has that argument's value. */
  param(value: unknown, index: number, variable: number): void {
    const given = this.args[index];
    const isGiven = given !== undefined && Object.is(given.value, value);
    if (isGiven && this.turn < 0) this.entry?.take(index);
    if (index === 0) this.props(value, 0);
    this.state.bind(this, this.binding(variable), value, isGiven ? given.trace : undefined);
  }

  /** Loads a first argument, which a framework may have taken from a JSX element. */
  props(value: unknown, slot: number): void {
    const element = isObject(value) ? this.state.elements.get(value) : undefined;
    if (element) {
      element.isTaken = true;
      if (this.step.kind === 'callback') this.step = element.step;
    }
    if (this.turn < 0 && this.args[0]?.value === value && isObject(value)) this.entry?.take(0);
    this.hold(value, slot);
  }

  /** Ends a function, whose result is in the slot. */
  exit<T>(value: T, slot = -1): T {
    const { owner } = this;
    const trace = slot < 0 ? undefined : checked(this.traces[slot], value);
    if (owner.outcome) {
      owner.outcome.result = trace;
      owner.outcome.onResult?.();
    } else if (!(owner.unit!.flags & ACCESSOR)) this.state.escape(this, this.id, 'call', trace, true);
    if (owner.entry && owner.turn >= 0) owner.entry.results[owner.turn] = trace;
    if (owner.unit!.flags & FunctionFlag.getter) this.state.accessed = trace;
    owner.leave();
    // A closure keeps its frame, which must keep neither its callers nor what it was working on. The collector would
    // lay all that out between one of the game's things and the next, and each frame would miss the cache more.
    owner.caller = undefined;
    owner.calls = [];
    owner.values = [];
    owner.traces = [];
    return value;
  }

  /** Control goes back to the caller, for good or until a promise settles. */
  private leave(): void {
    const { state, entry, debt, unit } = this;
    if (entry) pending.call = entry.turns || entry.entries < MAX_ENTRIES ? entry : undefined;
    this.entry = this.debt = undefined;
    this.args = [];
    if (unit) unit.isMaker = state.made !== this.madeBefore;
    if (!debt || !unit) return;
    unit.charge(state.work.done - debt[0], state.made + state.placed !== debt[1]);
    if (unit.hasBudget) return;
    state.exhaust(unit, this.outer!);
    // The gate closes before the first plain run, so that the engine never compiles the function with it open.
    (this.outer as Frame).close(unit.id);
  }

  /** The operand of `await` or `yield`. */
  suspend<T>(value: T): T {
    this.owner.leave();
    return value;
  }

  /** The value of `await`. */
  resume<T>(value: T, slot: number): T {
    const awaited = this.values[slot];
    pending.call = undefined;
    return this.hold(
      value,
      slot,
      checked(isObject(awaited) ? this.state.promises.get(awaited)?.result : this.traces[slot], value),
    );
  }

  /** Ends the initialiser of a class's field, whose value is in slot 2. */
  field<T>(value: T, holder: object, key: string, get?: PrivateAccess['get'], set?: PrivateAccess['set']): T {
    this.hold(holder, 0);
    return this.exit(this.set(value, 0, key, get, set));
  }

  /** A TypeScript parameter that is also a property. */
  property(holder: object, key: string, variable: number): void {
    this.state.put(this, holder, key, this.binding(variable).trace);
  }

  /**
   * Opens a call, whose receiver is in the slot and whose arguments follow. It is spread after the last argument, so
   * that it runs just before the callee, and it gives back its empty array.
   */
  call(none: never[], slot: number, id: number, name: string, count: number, flags = 0, spreads?: number[]): never[] {
    const { operands: args, isComplete } = this.spread(slot + 1, count, spreads);
    const receiver = flags & CallFlag.method ? this.operand(slot) : NO_RECEIVER;
    const call = new Call(this.state, this, id, name, (flags & CallFlag.new) !== 0, receiver, args);
    call.isComplete = isComplete;
    this.script.called[id] = 1;
    if (typeof receiver.value === 'function' && (name === 'call' || name === 'apply')) {
      const list = args[1]?.value;
      this.hold(list, slot + 1);
      call.args = name === 'call' ? args.slice(1) : isArray(list) ? this.spread(slot + 1, 1, [0]).operands : [];
    }
    this.open(name);
    call.isRefused = this.state.closedNames.has(name);
    call.finish = attempt(modelCall, call, undefined);
    pending.call = this.calls[slot] = call;
    return none;
  }

  /** Closes the call that was opened in the slot, if an optional chain has not skipped it. */
  result<T>(value: T, slot: number): T {
    const call = this.calls[slot];
    pending.call = this.calls[slot] = undefined;
    return this.hold(value, slot, call && checked(attempt(finishCall, call, value) as TraceNode | undefined, value));
  }

  /** The callback of `load`, whose receiver and URL are in the slot and the next. A loader's result is noted first. */
  onLoad(callback: unknown, slot: number): unknown {
    const { state } = this;
    const [loader, url] = [this.values[slot], this.values[slot + 1]];
    if (kindOf(loader) !== 'loader' || typeof url !== 'string' || typeof callback !== 'function') return callback;
    const path = urlFor(loader, url);
    return function (this: unknown, ...args: unknown[]): unknown {
      noteLoaded(state, path, args[0]);
      return Reflect.apply(callback, this, args);
    };
  }

  /** Names the top-level variables that code which is not traced reads. */
  expose(...variables: number[]): void {
    this.state.exposed.set(this, variables);
  }

  /** Ends the statement `id`, which has given a name to the value in slot 0. */
  named(id: number, isLoaded = 0): void {
    noteNamed(this.state, this, id, this.values[0], isLoaded !== 0);
  }

  /** Starts a loop. */
  loop(_plain: 0, id: number, self?: () => unknown): Loop {
    if (self) this.self = self;
    return new Loop(this.state, this, id);
  }

  /** What a `for...of` iterates. */
  over<T>(value: T, loop: Loop): T {
    loop.items = itemsOf(this.state, value);
    return value;
  }

  /** The frame for the turn that a loop in this run's code has just begun. */
  turnOf(loop: Loop): Frame {
    const frame = new Frame(
      this.state,
      this.script,
      loop.step(),
      this,
      this,
      this.script.unit(loop.id, true),
      this.root,
    );
    frame.owner = this.owner;
    frame.callDepth = this.callDepth;
    const { value, trace } = loop.item();
    frame.hold(value, 0, trace);
    return frame;
  }
}

// A closed gate drops its branch only after the engine has chosen what to inline, so what that branch calls would use
// up the room that the game's own helpers need. Nothing that is called through a proxy is inlined.
for (const hook of ['on', 'body'] as const)
  Reflect.set(Frame.prototype, hook, new Proxy(Reflect.get(Frame.prototype, hook) as object, {}));

/** A running loop. */
class Loop extends Turns {
  /** Itself if the next turn is traced. Otherwise 0, and the rest of the loop is plain. */
  turn(): Loop | 0 {
    return this.next() ? this : 0;
  }
}

/** Runs a model, which must never fail the game: an object may look like one of three's without being one. */
function attempt<Result>(
  model: (call: Call, value: unknown) => Result,
  call: Call,
  value: unknown,
): Result | undefined {
  try {
    return model(call, value);
  } catch {
    call.escape('call', [call.receiver.trace, ...call.args.map(({ trace }) => trace)], true);
    return undefined;
  }
}
