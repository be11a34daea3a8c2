import type { Fields } from '../types.js';

/** The keys that lead from an entity to one of its values. */
export type Path = readonly string[];

/** A dotted name as a path. A key that itself holds dots is taken whole. */
export function pathOf(name: string, fields: Fields): Path {
  return Object.hasOwn(fields, name) ? [name] : name.split('.');
}
