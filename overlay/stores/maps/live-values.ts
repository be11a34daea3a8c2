import type { Color, Material, PerspectiveCamera } from 'three';
import type { Fields } from '../../../src/world/types.js';
import { differing, isList, isPlainObject, own, type Maybe } from '../../../src/world/values.js';
import { has } from '../../scene/flags.js';

type Holder = Record<string, unknown>;

/**
 * Shows on a live object what differs between two states of the JSON that it was loaded from. Each live value keeps
 * its type: a `Color` takes a number as its hex, and a vector takes a list. With `isData`, keys also come and go.
 */
export function showChanges(live: object, before: Fields, after: Fields, isData = false): void {
  for (const key of differing(before, after)) {
    // `__proto__` and `constructor` lead to objects that everything shares.
    if (!(key in Object.prototype)) showValue(live as Holder, key, own(before, key), own(after, key), isData);
  }
  if (has(live, 'isMaterial')) (live as Material).needsUpdate = true;
  (live as Partial<PerspectiveCamera>).updateProjectionMatrix?.();
}

function showValue(holder: Holder, key: string, before: Maybe, after: Maybe, isData: boolean): void {
  const current = holder[key];
  if (typeof current !== 'object' || current === null) {
    if (isData && after === undefined) delete holder[key];
    else if (isData || (typeof after === typeof current && after !== null))
      Reflect.set(holder, key, structuredClone(after));
  } else if (has(current, 'isColor') && (typeof after === 'number' || typeof after === 'string')) {
    (current as Color).set(after);
  } else if (isPlainObject(after) || (key === 'userData' && after === undefined)) {
    const [was, is] = [isPlainObject(before) ? before : {}, after ?? {}];
    showChanges(current, was, is, isData || key === 'userData');
  } else if (isList(after) && Array.isArray(current)) current.splice(0, Infinity, ...structuredClone(after));
  else if (isList(after) && 'fromArray' in current) (current as Color).fromArray(after as number[]);
}
