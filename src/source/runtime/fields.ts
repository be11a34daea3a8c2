import type { Value } from '../types.js';
import { HEX, showsColor, writeColor } from './models/colors.js';
import { InstanceRecord } from './models/instances.js';
import { Binding } from './modules.js';
import { kindOf } from './peek.js';
import type { State } from './state.js';
import { isSame, type TraceNode } from './trace.js';

// These run only for the editor, so unlike the hooks they may use the game's getters and setters.

const isHex = (holder: object, key: string): boolean => key === HEX && kindOf(holder) === 'color';

/** A property's value, or undefined if its getter throws. */
export function readField(state: State, holder: object, key: string): unknown {
  try {
    const access = state.holders.find(holder)?.privates?.get(key);
    return access ? access.get(holder) : Reflect.get(holder, key);
  } catch {
    return undefined;
  }
}

/** Whether a trace stands for the value that a property has, or for `expected`. */
export function isCurrent(state: State, holder: object, key: string, trace: TraceNode, expected?: Value): boolean {
  if (isHex(holder, key)) return showsColor(state, holder, trace.value, expected);
  if (holder instanceof InstanceRecord) {
    // An instance's matrix has only single precision.
    if (expected === undefined) return holder.shows(key, state.holders.shadow(holder).traces);
    return Math.abs(Number(trace.value) - Number(expected)) <= 1e-5 * Math.max(1, Math.abs(Number(expected)));
  }
  return isSame(trace.value, expected ?? readField(state, holder, key));
}

/** Whether {@link writeField} can change a property. */
export function isWritable(holder: object, key: string): boolean {
  if (holder instanceof Binding) return holder.write !== undefined;
  return key.startsWith('#') || Reflect.getOwnPropertyDescriptor(holder, key)?.writable !== false;
}

interface Refreshable {
  isCamera?: boolean;
  needsUpdate: boolean;
  matrixAutoUpdate?: boolean;
  updateMatrix(): void;
  updateProjectionMatrix?(): void;
}

/** Gives a property its trace's value, and tells three where it would not notice. */
export function writeField(state: State, holder: object, key: string, { value }: TraceNode): void {
  const shadow = state.holders.shadow(holder);
  if (isHex(holder, key)) return writeColor(state, holder, value);
  if (holder instanceof InstanceRecord) return holder.write(key, shadow.traces);
  const access = shadow.privates?.get(key);
  if (access) return access.set(holder, value);
  Reflect.set(holder, key, value);
  const [object, owner] = [holder, state.owners.get(holder)] as [Refreshable, Refreshable | undefined];
  const kind = kindOf(holder);
  if (kind === 'material' && typeof value === 'boolean') object.needsUpdate = true;
  if (kind === 'object3d' && object.isCamera) object.updateProjectionMatrix?.();
  if (owner?.matrixAutoUpdate === false) owner.updateMatrix();
}
