import { COMPUTED, type Key, MAX_DEPTH, SPREAD, TAKEN_APART, WATCHED_KEYS } from '../script-format.js';
import { Mark } from '../types.js';
import { BUFFER_WORK, type Root, type Unit } from './budget.js';
import { itemOf, itemsOf, type Operand, termOf } from './call.js';
import type { PrivateAccess } from './holders.js';
import { noteWatched } from './models/bounds.js';
import { Binding } from './modules.js';
import { isObject, keysOf, kindOf, peek } from './peek.js';
import { type Script, StepRecord } from './script.js';
import type { Run, State } from './state.js';
import { checked, constant, derived, isOperation, isValue, type Operation, operation, TraceNode } from './trace.js';

/**
 * The hooks for expressions. Instrumented code computes every value itself and passes it through a hook, which notes it
 * and its trace in a numbered slot and gives it back. The transform gives operands the slots after their operator's.
 */
export class Slots implements Run {
  readonly variables: (Binding | undefined)[] = [];
  readonly depth: number;
  readonly madeBefore: number;
  self: (() => unknown) | undefined;
  protected values: unknown[] = [];
  protected traces: (TraceNode | undefined)[] = [];

  constructor(
    readonly state: State,
    readonly script: Script,
    public step: StepRecord,
    /** The run of the code around this run's code. */
    readonly outer: Slots | undefined,
    public caller: Run | undefined,
    readonly unit: Unit | undefined,
    readonly root: Root | undefined,
  ) {
    this.depth = outer ? outer.depth + 1 : 0;
    this.madeBefore = state.made;
  }

  /** The construct that this is a run of. */
  protected get id(): number {
    return this.unit?.id ?? -1;
  }

  /** The value of an assignment, whose trace is in the slot already unless it may have been skipped. */
  still<T>(value: T, slot: number, mayBeSkipped: number): T {
    this.hold(value, slot, checked(this.traces[slot], value));
    return mayBeSkipped ? this.hold(this.lose(value, slot, this.id), slot) : value;
  }

  /** Puts a value in a slot. */
  hold<T>(value: T, slot: number, trace?: TraceNode): T {
    this.values[slot] = value;
    this.traces[slot] = trace;
    return value;
  }

  literal(value: number | boolean | string, slot: number, id: number): unknown {
    const site = this.script.site(id, 'literal', value);
    return this.hold(site.value, slot, site.trace);
  }

  /** A literal in plain code that is read live. */
  live(value: unknown, id: number): unknown {
    const site = this.script.sites[id];
    return site === undefined ? value : site.value;
  }

  /** A constant of the language, such as `Math.PI`. */
  known(value: number, slot: number): number {
    return this.hold(value, slot, constant(value, 0));
  }

  /** An expression where it is handed over. */
  offset(value: unknown, slot: number, id: number): unknown {
    if (typeof value !== 'number') return value;
    const site = this.script.site(id, 'offset', 0);
    const sum = site.value === 0 ? value : value + (site.value as number);
    const trace = new TraceNode('offset', [this.traces[slot] ?? constant(value)], 0, sum, site);
    return this.hold(sum, slot, this.state.bounded(this, trace));
  }

  binding(variable: number): Binding {
    const index = Math.trunc(variable / MAX_DEPTH);
    if (this.depth > variable % MAX_DEPTH) return this.outer!.binding(variable);
    return (this.variables[index] ??= (this.depth === 0 ? this.linked(index) : undefined) ?? new Binding());
  }

  private linked(index: number): Binding | undefined {
    const link = this.script.header.links[index];
    return link && this.state.modules.follow(this.script, link);
  }

  read<T>(value: T, slot: number, variable: number): T {
    return this.hold(value, slot, isValue(value) ? checked(this.binding(variable).trace, value) : undefined);
  }

  write<T>(value: T, slot: number, variable: number): T {
    this.state.bind(this, this.binding(variable), value, checked(this.traces[slot], value));
    return value;
  }

  /** `++` or `--` on a variable, which then differs from the expression's value by `change`. */
  count<T>(value: T, slot: number, variable: number, change: number): T {
    const binding = this.binding(variable);
    const marks = Mark.counter | (binding.trace?.marks ?? 0);
    this.state.escape(this, this.id, 'loop', binding.trace);
    if (typeof value !== 'number') return this.hold(value, slot);
    this.state.bind(this, binding, value + change, constant(value + change, marks));
    return this.hold(value, slot, constant(value, marks));
  }

  /** Marks a variable that a loop's head declares. */
  counter(variable: number): void {
    const binding = this.binding(variable);
    if (binding.trace) binding.trace = operation('same', [binding.trace], Mark.counter);
  }

  /** Makes a variable that outlasts its function a dependent. Without accessors it cannot be set live. */
  keep(variable: number, read?: () => unknown, write?: (value: unknown) => void): void {
    const binding = Object.assign(this.binding(variable), { isLasting: true, read, write });
    this.state.holders.set(binding, 'value', binding.trace, this.root);
    if (this.depth === 0) this.loseText(binding.trace);
  }

  /** Text that the page shows or the top level keeps, such as a shader's, is not made again for a live change. */
  private loseText(trace: TraceNode | undefined): void {
    if (trace?.op === 'constant' && typeof trace.value === 'string') this.state.escape(this, this.id, 'call', trace);
  }

  binary<T>(value: T, slot: number, op: string): T {
    if (!this.traces[slot] && !this.traces[slot + 1]) return this.hold(value, slot);
    if (typeof value === 'string') return this.text(value, slot, 2);
    return this.hold(value, slot, checked(this.combine(op, this.operand(slot), this.operand(slot + 1)), value));
  }

  unary<T>(value: T, slot: number, op: string): T {
    const trace = this.traces[slot];
    if (!trace || !isValue(value)) return this.hold(value, slot);
    return this.hold(value, slot, checked(operation(op, [trace]), value) ?? derived(value, [trace]));
  }

  /** The call `id`, of a function of `Math` or of a hash. Its arguments are in the slots from this one on. */
  calculate<T>(value: T, slot: number, id: number, count: number, name: string, hash?: Operation): T {
    const { state } = this;
    const terms: TraceNode[] = [];
    let isTraced = false;
    this.script.called[id] = 1;
    for (let at = slot; at < slot + count; at++) {
      const term = termOf(this.operand(at));
      if (term) terms.push(term);
      isTraced ||= this.traces[at] !== undefined;
    }
    const isKnown = terms.length === count && (hash !== undefined || isOperation(name));
    if (isKnown && !isTraced) return this.hold(value, slot);
    const trace = isKnown ? checked(operation(hash ? 'hash' : name, terms, 0, hash), value) : undefined;
    if (trace) return this.hold(value, slot, state.bounded(this, trace));
    for (let at = slot; at < slot + count; at++) state.tracesIn(this.values[at], terms);
    for (const term of terms) state.escape(this, id, 'call', term, true);
    return this.hold(value, slot, isValue(value) ? derived(value, terms) : undefined);
  }

  /** Text that is made from the values in some slots. Most is only shown or logged, so they do not escape yet. */
  text<T extends string>(value: T, slot: number, count: number): T {
    const sources = this.traces.slice(slot, slot + count).filter((trace) => trace !== undefined);
    return this.hold(value, slot, sources.length > 0 ? derived(value, sources) : undefined);
  }

  protected combine(op: string, left: Operand, right: Operand): TraceNode | undefined {
    if (!left.trace && !right.trace) return undefined;
    if (typeof left.value === 'number' && typeof right.value === 'number')
      return this.state.bounded(
        this,
        operation(op, [left.trace ?? constant(left.value), right.trace ?? constant(right.value)]),
      );
    for (const { trace } of [left, right]) this.state.escape(this, this.id, 'operation', trace);
    return undefined;
  }

  protected operand(slot: number): Operand {
    return { value: this.values[slot], trace: this.traces[slot] };
  }

  /** A comparison, in the construct `id`. `isCount` says that it is a loop's test. */
  compare<T>(value: T, slot: number, id: number, isCount: number, op: string): T {
    const [left, right] = [this.operand(slot), this.operand(slot + 1)];
    if (left.trace ?? right.trace) {
      const terms = [termOf(left), termOf(right)];
      const isAlike = typeof left.value === typeof right.value;
      const isOrder = op[0] === '<' || op[0] === '>';
      // A number never equals something of another type, whatever its value.
      const unlike = isOrder || (op.length === 2 && terms[0] && terms[1]) ? [left.trace, right.trace] : [];
      const outcomes = isAlike ? [operation(isOrder ? op : '===', terms as TraceNode[])] : unlike;
      for (const outcome of outcomes) this.state.escape(this, id, isCount ? 'loop' : 'condition', outcome);
    }
    return this.hold(value, slot);
  }

  /** A value that is tested for truth. */
  test<T>(value: T, slot: number, id: number, isCount: number): T {
    const trace = this.traces[slot];
    if (trace) this.state.escape(this, id, isCount ? 'loop' : 'condition', operation('!', [trace]));
    return value;
  }

  /** `x || 0`, with the `x` in the slot. That is `x` for any number, 0 too, as long as the site `zero` stays 0. */
  orZero<T>(value: T, slot: number, id: number, isCount: number, zero: number): T {
    const { value: left, trace } = this.operand(slot);
    const fallback = this.script.site(zero, 'literal', 0).trace;
    if (typeof left !== 'number' || !trace) {
      this.test(value, slot, id, isCount);
      return this.hold(value, slot, left ? trace : checked(fallback, value));
    }
    const either = operation('||', [trace, fallback]);
    if (!left) return this.hold(value, slot, checked(either, value));
    this.state.escape(this, id, 'condition', operation('===', [either, trace]));
    return this.hold(value, slot, trace);
  }

  /** A value that a `switch` compares. */
  choose<T>(value: T, slot: number, id: number): T {
    this.state.escape(this, id, 'condition', this.traces[slot]);
    return value;
  }

  /** A value that goes into something that is not modelled. */
  lose<T>(value: T, slot: number, id: number): T {
    this.state.escape(this, id, 'operation', this.traces[slot]);
    return value;
  }

  /** The key of a member expression: the one given, or the computed one in the next slot. */
  private keyAt(slot: number, key: string | undefined): string | undefined {
    if (key !== undefined) return key;
    const computed = this.values[slot + 1];
    this.state.escape(this, this.id, 'condition', this.traces[slot + 1]);
    return typeof computed === 'string' || typeof computed === 'number' ? String(computed) : undefined;
  }

  get<T>(value: T, slot: number, name?: string): T {
    const { state } = this;
    const key = this.keyAt(slot, name);
    const returned = state.accessed;
    state.accessed = undefined;
    if (typeof value === 'object' && WATCHED_KEYS.has(name)) noteWatched(state, this, this.values[slot], name!, value);
    if (key === undefined || !isValue(value)) return this.hold(value, slot);
    const kind = key.length === 1 && kindOf(this.values[slot]);
    if (kind === 'color') {
      const hex = state.holders.find(this.values[slot])?.traces.get('hex');
      if (hex) return this.hold(value, slot, derived(value, [hex]));
    }
    if (kind === 'quaternion') return this.hold(value, slot, derived(value, state.tracesIn(this.values[slot])));
    if (key === 'elapsedTime') return this.hold(value, slot, constant(value, Mark.clock));
    return this.hold(value, slot, checked(returned, value) ?? state.holders.get(this.values[slot], key, value));
  }

  /** The object of a property that `++` or `||=` is about to read. `isTest` says that only its truth matters. */
  touch<T>(value: T, slot: number, key: unknown, isTest: number): T {
    const trace = typeof key === 'string' || typeof key === 'number' ? itemOf(this.state, value, key).trace : undefined;
    if (trace)
      this.state.escape(
        this,
        this.id,
        isTest ? 'condition' : 'operation',
        isTest ? operation('!', [trace]) : trace,
        !isTest,
      );
    return this.hold(value, slot);
  }

  /** The value of an assignment to a property, two slots after its object. */
  set<T>(value: T, slot: number, name?: string, get?: PrivateAccess['get'], set?: PrivateAccess['set']): T {
    const holder = this.values[slot];
    const trace = this.traces[slot + 2];
    this.store(holder, this.keyAt(slot, name), value, trace);
    if (trace && get && set && isObject(holder))
      (this.state.holders.shadow(holder).privates ??= new Map()).set(name!, { get, set });
    return this.hold(value, slot, trace);
  }

  /** The right side of a compound assignment to a property. */
  update<T>(value: T, slot: number, op: string, name?: string): T {
    const holder = this.values[slot];
    const key = this.keyAt(slot, name);
    if (key === undefined) return value;
    const access = this.state.holders.find(holder)?.privates?.get(key);
    const old = access ? access.get(holder as object) : peek(holder, key);
    const trace = this.combine(
      op,
      { value: old, trace: this.state.holders.get(holder, key, old) },
      this.operand(slot + 2),
    );
    this.store(holder, key, trace?.value, trace);
    this.traces[slot] = trace;
    return value;
  }

  protected store(holder: unknown, key: string | undefined, value: unknown, trace: TraceNode | undefined): void {
    const { state } = this;
    if (key === undefined || !isObject(holder)) return;
    if (holder === state.globalObject) return state.bind(this, state.modules.global(key), value, trace);
    const kind = kindOf(holder);
    if (kind === 'typed-array') {
      // A grid of whole numbers may be a level's map, which is filled as its objects are placed.
      if (!Number.isInteger(value)) state.work.done += BUFFER_WORK;
      return state.escape(this, this.id, 'typed-array', trace, true);
    }
    if (key === 'matrix' && kind === 'object3d') state.loseMatrix(this, this.id, holder, value);
    if (key === 'length' && kind === 'array') return state.escape(this, this.id, 'loop', trace);
    const shadow = state.holders.find(holder);
    const old = shadow?.traces.get(key);
    if (old?.op === 'site' && old !== trace && !shadow!.isCopy) old.site!.isOverwritten = true;
    // Asking first keeps JSON from later taking the assigned value for the file's.
    shadow?.lookup?.(key, undefined);
    state.assigned = trace;
    if (kind === 'other') this.loseText(trace);
    state.put(this, holder, key, trace);
  }

  /** The operands in a run of slots, with each spread replaced by its items. Stops at a spread of something unknown. */
  protected spread(
    first: number,
    count: number,
    spreads: readonly number[] | undefined,
  ): { operands: Operand[]; isComplete: boolean } {
    const operands: Operand[] = [];
    for (let index = 0; index < count; index++) {
      const operand = this.operand(first + index);
      if (!spreads?.includes(index)) {
        operands.push(operand);
        continue;
      }
      const items = itemsOf(this.state, operand.value);
      if (!items || items.length > 20_000) {
        for (let rest = index; rest < count; rest++) this.lose(0, first + rest, this.id);
        return { operands, isComplete: false };
      }
      for (let item = 0; item < items.length; item++) operands.push(itemOf(this.state, items, item));
    }
    return { operands, isComplete: true };
  }

  /** An array literal. `row` is its construct, if it is a row of a table. */
  array<T extends object>(value: T, slot: number, count: number, row: number, spreads?: number[]): T {
    if (row === TAKEN_APART) this.state.holders.shadow(value).isCarrier = true;
    this.spread(slot, count, spreads).operands.forEach(
      ({ trace }, index) => trace && this.state.put(this, value, String(index), trace),
    );
    return this.made(value, slot, row);
  }

  object<T extends object>(value: T, slot: number, keys: Key[], row: number): T {
    this.fill(value, slot, keys);
    return this.made(value, slot, row);
  }

  private made<T extends object>(value: T, slot: number, row: number): T {
    if (row >= 0) this.state.holders.shadow(value).row = { script: this.script, id: row };
    return this.hold(value, slot);
  }

  /** A JSX element, whose attributes become the traces of its props. */
  element<T>(value: T, slot: number, keys: Key[], id: number): T {
    const { state } = this;
    const props = peek(value, 'props');
    if (isObject(props)) {
      state.noteMade(this);
      state.elements.set(props, { step: new StepRecord('element', this.script, id, this.step), isTaken: false });
      state.holders.shadow(props).isCarrier = true;
      this.fill(props, slot, keys);
      for (const key of keysOf(props)) {
        const { value: given, trace } = itemOf(state, props, key);
        if (key !== 'children')
          for (const placed of trace ? [trace] : state.tracesIn(given, [], 1)) state.notePlaced(this, placed);
      }
    }
    return this.hold(value, slot);
  }

  protected fill(holder: object, first: number, keys: readonly Key[]): void {
    let slot = first;
    for (const key of keys) {
      const name = key === COMPUTED ? this.keyAt(slot++ - 1, undefined) : key;
      if (name === SPREAD) this.state.copy(this, this.values[slot], holder);
      else if (name !== undefined) this.state.put(this, holder, name, this.traces[slot]);
      slot++;
    }
  }
}
