import type { Value } from '../../types.js';
import type { Call, Finish, Operand } from '../call.js';
import { isArray, kindOf, peek } from '../peek.js';
import type { Run, State } from '../state.js';
import { checked, type TraceNode } from '../trace.js';

/** The key under which a `Color` has the trace of the number or string that it was set from. */
export const HEX = 'hex';
const CHANNELS = ['r', 'g', 'b'];

interface Color {
  r: number;
  g: number;
  b: number;
  set(value: Value): Color;
  getHex(): number;
  clone(): Color;
  convertSRGBToLinear(): Color;
}

/** Sets a colour as the game did. */
export function writeColor(state: State, color: object, value: Value, like: object = color): void {
  (color as Color).set(value);
  if (state.holders.find(like)?.isLinearized) (color as Color).convertSRGBToLinear();
}

/** Whether a colour is what this value gives, or what another value does. The game's own `Color` does the conversion. */
export function showsColor(state: State, color: object, value: Value, other?: Value): boolean {
  const from = (source: Value): Color => {
    const made = (color as Color).clone();
    writeColor(state, made, source, color);
    return made;
  };
  if (other !== undefined) return from(value).getHex() === from(other).getHex();
  const [a, b] = [from(value), color as Color];
  return Math.abs(a.r - b.r) + Math.abs(a.g - b.g) + Math.abs(a.b - b.b) < 1e-4;
}

/** Notes that a colour was set from a number, a string, another colour or three channels. */
export function noteColor(state: State, run: Run, color: object, { value, trace }: Operand): void {
  if (value === color) return;
  const source = kindOf(value) === 'color' ? state.holders.find(value) : undefined;
  state.put(run, color, HEX, source ? source.traces.get(HEX) : trace);
  CHANNELS.forEach((channel, index) => {
    const from = isArray(value) ? String(index) : channel;
    state.put(run, color, channel, state.holders.get(value, from, peek(color, channel)));
  });
  const shadow = state.holders.find(color);
  if (shadow) shadow.isLinearized = source?.isLinearized ?? false;
}

/** Notes the arguments of `new Color`, `set` or `setRGB`. */
export function noteColorArgs(call: Call, color: object): void {
  if (typeof call.arg(2).value !== 'number') {
    call.take(0);
    return noteColor(call.state, call.run, color, call.arg(0));
  }
  call.put(color, HEX, undefined);
  CHANNELS.forEach((channel, index) => {
    const trace = checked(call.arg(index).trace, peek(color, channel));
    call.put(color, channel, trace);
    if (trace) call.take(index);
  });
}

/** Models a method of a `Color`. */
export function modelColor(call: Call, color: object): Finish {
  const { state, name } = call;
  return (result): TraceNode | undefined => {
    const shadow = state.holders.find(color);
    if (['set', 'setHex', 'setStyle', 'setColorName', 'setRGB', 'copy'].includes(name)) noteColorArgs(call, color);
    else if (name === 'clone') noteColor(state, call.run, result as object, call.receiver);
    else if (name === 'convertSRGBToLinear' && shadow && !shadow.isLinearized) shadow.isLinearized = true;
    else if (name === 'getHex' && checked(shadow?.traces.get(HEX), result)) return shadow?.traces.get(HEX);
    else {
      if (name !== 'setHSL') call.escape('call', state.tracesIn(color), true);
      if (result === color) shadow?.traces.clear();
    }
    return undefined;
  };
}
