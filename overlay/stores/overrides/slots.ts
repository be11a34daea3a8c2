import type { GameNode } from '../../../src/world/overrides/nodes.js';
import type { Maybe } from '../../../src/world/values.js';
import { propertyAt } from '../../scene/targets/properties.js';

/** The storage behind a field, which several objects may share: a holder and a key, or a vector or colour itself. */
export type Slot = readonly [holder: object, key: string];

/** The slot that a field of a node leads to, unless it leads nowhere. */
export function slotOf(node: GameNode, field: string): Slot | undefined {
  const value = propertyAt(node, field);
  if (typeof value === 'object' && value !== null && 'fromArray' in value) return [value, ''];
  const dot = field.lastIndexOf('.');
  const holder = dot < 0 ? node : propertyAt(node, field.slice(0, dot));
  return typeof holder === 'object' && holder !== null ? [holder, field.slice(dot + 1)] : undefined;
}

export function isSameSlot(a: Slot | undefined, b: Slot | undefined): boolean {
  return a !== undefined && a[0] === b?.[0] && a[1] === b[1];
}

/** A map whose keys are slots. It does not keep their holders alive. */
export class SlotMap<Value> {
  readonly #byKey = new Map<string, WeakMap<object, Value>>();

  get(slot: Slot | undefined): Value | undefined {
    return slot && this.#byKey.get(slot[1])?.get(slot[0]);
  }

  set(slot: Slot | undefined, value: Value): void {
    if (!slot) return;
    if (!this.#byKey.has(slot[1])) this.#byKey.set(slot[1], new WeakMap());
    this.#byKey.get(slot[1])!.set(slot[0], value);
  }

  delete(slot: Slot | undefined): void {
    if (slot) this.#byKey.get(slot[1])?.delete(slot[0]);
  }
}

/** What the game's own code gave an overridden slot. It has no value if the game applied the override first. */
export interface Original {
  readonly value: Maybe;
}
