import { isNumbers, same, type Maybe } from '../../../src/world/values.js';
import { propertyAt } from '../../scene/targets/properties.js';
import type { Target } from '../../scene/targets/target.js';
import type { MapCatalogue } from './catalogue.js';
import type { EntityTarget } from './entity-target.js';
import { loaderOf } from './loaders.js';

/** A colour that a file holds in 8 bits a channel is within this of the same colour on an object. */
const COLOR_TOLERANCE = 1e-3;

/** One field of one entity. */
export interface EntityField {
  readonly target: EntityTarget;
  readonly field: string;
}

/**
 * Finds the field of an entity that an edit belongs to. An edit may name the entity itself, or a property of its
 * object, as a light's handles do. Both must reach the map, or a later store would shadow it.
 */
export class EntityFields {
  /** The properties that have been edited as a field of an entity, and stay that whatever the game sets them to. */
  readonly #edited = new WeakMap<Target, Set<string>>();

  constructor(private readonly catalogue: MapCatalogue) {}

  find(target: Target, field: string): EntityField | undefined {
    if (this.catalogue.holds(target)) return { target, field };
    if (target.type !== 'object' || field.startsWith('$')) return undefined;
    const dot = field.lastIndexOf('.');
    const holder = dot < 0 ? target.object : propertyAt(target.object!, field.slice(0, dot));
    const owner = typeof holder === 'object' && holder !== null ? this.catalogue.entityOf(holder) : undefined;
    // An entity may also hold a property under its whole path, such as `userData.hp`.
    const whole = dot < 0 ? undefined : this.catalogue.entityOf(target.object!);
    const candidates = [owner && { target: owner, field: field.slice(dot + 1) }, whole && { target: whole, field }];
    return candidates.find((candidate) => candidate && this.#standsFor(candidate, target, field));
  }

  /** Like `find`, for a field that is about to be set. */
  findForEdit(target: Target, field: string): EntityField | undefined {
    const found = this.find(target, field);
    if (found && found.target !== target)
      this.#edited.set(target, (this.#edited.get(target) ?? new Set<string>()).add(field));
    return found;
  }

  // Where the game's own code reads the map, a field is the property's only if the object shows its value.
  #standsFor(candidate: EntityField, target: Target, field: string): boolean {
    const stored = candidate.target.get(candidate.field);
    if (stored === undefined) return false;
    if (this.#edited.get(target)?.has(field) || loaderOf(candidate.target.file).copiesProperties) return true;
    return isClose(stored, target.get(field));
  }
}

function isClose(a: Maybe, b: Maybe): boolean {
  if (!isNumbers(a) || !isNumbers(b, a.length)) return same(a, b);
  return a.every((part, index) => Math.abs(part - b[index]!) < COLOR_TOLERANCE);
}
