import type { Fields, Vec3 } from '../../../src/world/types.js';
import { reorder } from '../../../src/handles/motion.js';
import { EXISTS, isNumbers, same, type Maybe } from '../../../src/world/values.js';
import type { Refusal } from '../../saving/store.js';
import { has } from '../../scene/flags.js';
import { isPoseField } from '../../scene/targets/object-target.js';
import { propertyAt } from '../../scene/targets/properties.js';
import type { Target } from '../../scene/targets/target.js';
import type { MapCatalogue } from './catalogue.js';
import type { EntityTarget } from './entity-target.js';
import { loaderOf } from './loaders.js';

/** A colour that a file holds in 8 bits a channel is within this of the same colour on an object. */
const COLOR_TOLERANCE = 2.5e-3;

/** The field of an entity that an edit goes to. */
export interface FieldRoute {
  readonly target: EntityTarget;
  readonly field: string;
  /** True where the edit gives an object's own position, rotation or scale, which the entity may store otherwise. */
  readonly isPose?: boolean;
}

/**
 * Finds the field of an entity that an edit belongs to. An edit may name the entity itself, or a property of its
 * object, as a light's handles do. Both must reach the map, or a later store would shadow it.
 */
export class FieldRoutes {
  /**
   * The properties that have been edited as a field of an entity. They keep that route whatever the game sets them to,
   * and after it has rebuilt the level, so that an undo still reaches the map.
   */
  readonly #edited = new WeakMap<Target, Map<string, FieldRoute>>();

  constructor(private readonly catalogue: MapCatalogue) {}

  /** The route of a field, or why the map that holds its object cannot keep it. */
  find(target: Target, field: string): FieldRoute | Refusal | undefined {
    if (this.catalogue.holds(target)) return { target, field };
    if (target.type !== 'object') return undefined;
    const entity = this.catalogue.boundTo(target.object!);
    if (field === EXISTS)
      return entity && (!entity.entity.exists || !entity.whyFixed) ? { target: entity, field } : undefined;
    // Any object along the path may have an entity: in `material.color` the material, and in `fog.far` the scene.
    const keys = field.split('.');
    for (let depth = keys.length - 1; depth >= 0; depth--) {
      const holder = depth === 0 ? target.object : propertyAt(target.object!, keys.slice(0, depth).join('.'));
      const owner = typeof holder === 'object' && holder !== null ? this.catalogue.boundTo(holder) : undefined;
      const route = owner && this.#routeIn(owner, keys.slice(depth).join('.'), target, field);
      if (route) return route;
    }
    if (entity && loaderOf(entity.file) && field === 'target.position' && has(target.object!, 'isLight')) {
      return { whyNot: `The light's target is not in ${entity.file.label}. Add it to the scene that you export` };
    }
    const earlier = this.#edited.get(target)?.get(field);
    return earlier && !entity && (!earlier.isPose || earlier.target.placement) ? earlier : undefined;
  }

  /** Like `find`, for a field that is about to get this value. */
  findForEdit(target: Target, field: string, value: Maybe): FieldRoute | Refusal | undefined {
    const route = this.find(target, field);
    if (!route || 'whyNot' in route || route.target === target) return route;
    this.#edited.set(target, (this.#edited.get(target) ?? new Map<string, FieldRoute>()).set(field, route));
    const accessor = route.target.accessorOf(route.field);
    if (accessor?.description.type !== 'color' || !isNumbers(value)) return route;
    const stored = accessor.get(route.target.fieldsWith(route.field, value));
    return isClose(stored, value) ? route : { whyNot: `${route.target.file.label} cannot hold a colour this bright` };
  }

  #routeIn(owner: EntityTarget, path: string, target: Target, field: string): FieldRoute | Refusal | undefined {
    if (isPoseField(path) || path === 'matrix') {
      if (owner.whyNotPlaced) return { whyNot: owner.whyNotPlaced };
      const { placement } = owner;
      const isStored =
        path === 'position' || (path === 'rotation' ? placement?.turns : path === 'scale' && placement?.scales);
      if (isStored && placement?.shape()?.type === 'point') return { target: owner, field: path, isPose: true };
    }
    const loader = loaderOf(owner.file);
    const name = loader ? loader.fieldOf(path) : path;
    const stored = name === undefined ? undefined : owner.get(name);
    if (stored === undefined) return undefined;
    // Where the game's own code reads the map, a field is the property's only if the object shows its value.
    const isSource = loader !== undefined || this.#edited.get(target)?.has(field) || isClose(stored, target.get(field));
    return isSource ? { target: owner, field: name! } : undefined;
  }
}

/** The fields that an entity has after an edit along a route. */
export function fieldsAfter({ target, field, isPose }: FieldRoute, value: Maybe): Fields {
  if (!isPose || !isPoseField(field) || !isNumbers(value, 3)) return target.fieldsWith(field, value);
  const part =
    field === 'rotation' ? reorder(value as Vec3, target.object?.rotation.order ?? 'XYZ', 'XYZ') : (value as Vec3);
  return target.fieldsWith(field, target.valueForPose(field, part));
}

function isClose(a: Maybe, b: Maybe): boolean {
  if (!isNumbers(a) || !isNumbers(b)) return same(a, b);
  return b.length <= a.length && b.every((part, index) => Math.abs(part - a[index]!) < COLOR_TOLERANCE);
}
