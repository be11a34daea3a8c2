import type { Entity, Fields } from './types.js';

type FieldReader = (id: string) => Fields;

const READER = Symbol('reader');

// One getter serves all entities, so that they share a hidden class. A closure for each would cost more than its fields.
const FIELDS: PropertyDescriptor = {
  enumerable: true,
  get(this: Entity & { readonly [READER]: FieldReader }): Fields {
    return this[READER](this.id);
  },
};

/**
 * An entity whose fields are parsed when they are first asked for. Parsed fields take eight times the memory of their
 * text, and a save needs only those of the entities that it changes. It spreads and serialises as a plain object.
 */
export function lazyEntity(id: string, kind: string, read: FieldReader): Entity {
  // An empty literal has room for all four properties within the object.
  const entity: { id?: string; kind?: string } = {};
  entity.id = id;
  entity.kind = kind;
  Object.defineProperty(entity, 'fields', FIELDS);
  return Object.defineProperty(entity, READER, { value: read }) as Entity;
}
