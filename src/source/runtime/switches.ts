import { LIVE_SWITCH } from '../script-format.js';

// Hot code tests globals, because an engine compiles a global that has never changed into a constant and drops the
// branch. A test of anything else would stay, and with it a call that keeps numbers from being held in registers.

/** The globals that are set, which outlast a runtime. */
const closed = new Set<string>();

/** A new property counts as one that has never changed. */
function define(globalObject: object, name: string, value: unknown): void {
  Reflect.deleteProperty(globalObject, name);
  Object.defineProperty(globalObject, name, { value, configurable: true, writable: true });
}

/** Sets the switch that says whether any site has been set live. Once it is on, it stays on. */
export function setLive(globalObject: object, isLive: boolean): void {
  const now: unknown = Reflect.get(globalObject, LIVE_SWITCH);
  if (now === undefined || (isLive && now !== true)) define(globalObject, LIVE_SWITCH, isLive || 0);
}

/** Closes a function's gate, so that it runs plain without asking. */
export function closeGate(globalObject: object, name: string): void {
  closed.add(name);
  define(globalObject, name, 0);
}

/** Opens a function's gate. The engine then compiles its hot callers again, so this is done seldom. */
export function openGate(globalObject: object, name: string): void {
  closed.delete(name);
  Reflect.deleteProperty(globalObject, name);
}

/** Opens the gates of a script that starts again. */
export function openGates(globalObject: object, prefix: string): void {
  for (const name of closed) if (name.startsWith(prefix)) openGate(globalObject, name);
}
