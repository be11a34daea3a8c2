import type { Key } from '../script-format.js';
import { carry, itemOf, itemsOf } from './call.js';
import { noteJson } from './models/json.js';
import { resolvePath } from './modules.js';
import { isData, isObject, keysOf, peek, UNSEEN } from './peek.js';
import { Slots } from './slots.js';
import { checked, isValue } from './trace.js';

/**
 * The hooks for destructuring, defaults and optional chains. The game's own code has already taken the values apart;
 * these retrace its steps on the traces, and evaluate nothing of the game's again.
 */
export class PatternSlots extends Slots {
  /** Runs the hooks that are its further arguments, and gives its first. */
  first<T>(value: T): T {
    return value;
  }

  /** Loads a property of the value in one slot into another. */
  pick(from: number, slot: number, key: unknown): void {
    const isKey = typeof key === 'string' || typeof key === 'number';
    const { value, trace } = isKey ? itemOf(this.state, this.values[from], key) : { value: UNSEEN, trace: undefined };
    if (key === null) this.loseAll(from);
    this.hold(value, slot, trace);
  }

  /** Notes that the value in a slot, or any number in it, goes into code that is not retraced. */
  loseAll(slot: number): void {
    const { value, trace } = this.operand(slot);
    for (const lost of trace ? [trace] : this.state.tracesIn(value))
      this.state.escape(this, this.id, 'operation', lost);
  }

  /** Replaces the value in a slot by the array of what iterating it gives. */
  items(slot: number): void {
    this.hold(itemsOf(this.state, this.values[slot]) ?? UNSEEN, slot);
  }

  /** Loads what a rest element takes: an array's items from an index, or an object. */
  rest(from: number, slot: number, start?: number): void {
    const { state } = this;
    const source = this.values[from];
    const keys = keysOf(source).slice(start);
    const operands = keys.map((key) => itemOf(state, source, key));
    if (start !== undefined) return void this.hold(isData(source) ? carry(state, operands) : UNSEEN, slot);
    const twin = this.twin();
    keys.forEach((key, index) => state.holders.set(twin, key, operands[index]!.trace));
    this.hold(twin, slot);
  }

  /** Whether a default applies to the value in a slot. */
  isMissing(slot: number): boolean {
    return this.values[slot] === undefined;
  }

  /** Loads what is known of a variable. */
  recall(slot: number, variable: number): void {
    const { trace, data } = this.binding(variable);
    this.hold(trace ? trace.value : (data ?? UNSEEN), slot, trace);
  }

  unseen(slot: number): void {
    this.hold(UNSEEN, slot);
  }

  /** Repeats arithmetic on a slot and the next. */
  compute(slot: number, op: string): void {
    const trace = this.combine(op, this.operand(slot), this.operand(slot + 1));
    this.hold(trace ? trace.value : UNSEEN, slot, trace);
  }

  /** Loads a stand-in for the array or object literal of a default, whose members are in the slots from this one. */
  pack(slot: number, members: number | Key[]): void {
    if (typeof members === 'number')
      return void this.hold(carry(this.state, this.spread(slot, members, undefined).operands), slot);
    const twin = this.twin();
    members.forEach((key, index) => Reflect.set(twin, key, this.values[slot + index]));
    this.fill(twin, slot, members);
    this.hold(twin, slot);
  }

  private twin(): object {
    const twin = Object.create(null) as object;
    this.state.holders.shadow(twin).isCarrier = true;
    return twin;
  }

  /** Gives a variable that a pattern has bound the trace in a slot. An array or object takes those of its stand-in. */
  bind(value: unknown, slot: number, variable: number): void {
    const source = this.values[slot];
    if (source !== value && isData(value) && this.state.holders.find(source)?.isCarrier)
      this.state.copy(this, source, value, keysOf(value));
    this.write(value, slot, variable);
  }

  /** Notes a pattern's assignment to a property of the object in the next slot. */
  bindMember(slot: number, key: unknown): void {
    const isKey = typeof key === 'string' || typeof key === 'number';
    if (isKey) this.store(this.values[slot + 1], String(key), this.values[slot], this.traces[slot]);
  }

  /** The value of an optional chain of keys, whose first object is in the slot. */
  chain<T>(value: T, slot: number, ...keys: string[]): T {
    if (!isValue(value)) return this.hold(value, slot);
    for (const key of keys) this.pick(slot, slot, key);
    return this.hold(value, slot, checked(this.traces[slot], value));
  }

  /** Lets the exports of an imported module be read through its namespace object. */
  namespace<T>(value: T, specifier: string, variable?: number): T {
    const { state } = this;
    const module = state.modules.find(this.script, specifier);
    if (!isObject(value)) return value;
    if (variable !== undefined) this.binding(variable).data = value;
    if (specifier.endsWith('.json')) this.json(peek(value, 'default'), specifier);
    else if (module) state.holders.shadow(value).lookup ??= (key) => state.modules.exported(module, key)?.trace;
    return value;
  }

  /** An import from a JSON file: all of it, or the member `key`. */
  json(value: unknown, specifier: string, variable?: number, key?: string): void {
    const trace = noteJson(this.state, value, resolvePath(this.script.file.path, specifier), key);
    if (variable !== undefined) this.state.bind(this, this.binding(variable), value, trace);
  }
}
