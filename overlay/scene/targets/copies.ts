import type { Object3D } from 'three';
import { cloneObject } from '../../../src/world/overrides/clone.js';

const sources = new WeakMap<Object3D, Object3D>();
const copied = new WeakSet<Object3D>();

/** A copy of an object and all under it, in no scene. Each part remembers what it was copied from. */
export function duplicateObject(source: Object3D): Object3D {
  const copies = new Map<unknown, unknown>();
  const copy = cloneObject(source, copies);
  source.traverse((part) => {
    sources.set(copies.get(part) as Object3D, part);
    copied.add(part);
  });
  return copy;
}

/** The object that the editor copied this one from, if it did. */
export function sourceOf(copy: Object3D): Object3D | undefined {
  return sources.get(copy);
}

/** Whether the editor has copied this object, if only to the clipboard. */
export function wasCopied(object: Object3D): boolean {
  return copied.has(object);
}
