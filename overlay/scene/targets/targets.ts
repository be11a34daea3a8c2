import type { Object3D } from 'three';
import { has } from '../flags.js';
import type { Catalogue } from './catalogue.js';
import { InstanceTarget } from './instance-target.js';
import { ObjectTarget } from './object-target.js';
import type { Target } from './target.js';
import { ValueTarget } from './value-target.js';

/** A group with more children than this holds a level's things, and is not one thing itself. */
const MAX_MODEL_PARTS = 24;

/** Gives each thing of the game one target, for as long as the thing lives. */
export class Targets {
  private readonly objects = new WeakMap<Object3D, ObjectTarget>();
  private readonly instances = new WeakMap<Object3D, Map<number, InstanceTarget>>();
  private readonly values = new WeakMap<object, Map<string, ValueTarget>>();

  constructor(
    private readonly view: { readonly scene: Object3D },
    private readonly catalogue: Pick<Catalogue, 'entityOf'>,
  ) {}

  get scene(): Object3D {
    return this.view.scene;
  }

  /** The map entity that is bound to an object or instance, or else the thing itself. */
  of(object: Object3D, instance?: number): Target {
    const entity = this.catalogue.entityOf(object, instance);
    if (entity) return entity;
    return instance === undefined ? this.own(object) : this.instance(object, instance);
  }

  /** The object itself, whether or not it is bound. */
  own(object: Object3D): ObjectTarget {
    let target = this.objects.get(object);
    if (!target) this.objects.set(object, (target = new ObjectTarget(object, this)));
    return target;
  }

  /** An object whose properties are tuned under a title. */
  value(title: string, holder: object): ValueTarget {
    const known = obtain(this.values, holder, () => new Map<string, ValueTarget>());
    return obtain(known, title, () => new ValueTarget(title, holder));
  }

  /** The way from the thing that is placed down to one of its parts. */
  chain(object: Object3D, instance?: number): Target[] {
    const chain = [this.of(object, instance)];
    if (chain[0]!.type === 'entity') return chain;
    let placed = 1;
    let isModel = instance === undefined;
    for (let above = isModel ? object.parent : object; above && above !== this.scene; above = above.parent) {
      chain.push(this.of(above));
      if (chain.at(-1)!.type === 'entity') return chain.reverse();
      isModel &&= !this.isContainer(above);
      if (isModel) placed = chain.length;
    }
    return chain.slice(0, placed).reverse();
  }

  /** Whether an object gathers things that are placed one by one, as against being a model made of parts. */
  isContainer(object: Object3D): boolean {
    const { children, position } = object;
    if (object === this.scene || has(object, 'isScene')) return true;
    if (has(object, 'isBone') || has(object, 'isLOD')) return false;
    const isAtOrigin = position.lengthSq() === 0;
    if (children.length > MAX_MODEL_PARTS * (isAtOrigin ? 1 : 8)) return true;
    return children.some(
      (child) =>
        this.catalogue.entityOf(child) !== undefined ||
        (isAtOrigin && (has(child, 'isLight') || child.children.length > MAX_MODEL_PARTS)),
    );
  }

  private instance(object: Object3D, instance: number): InstanceTarget {
    const known = obtain(this.instances, object, () => new Map<number, InstanceTarget>());
    return obtain(known, instance, () => new InstanceTarget(this.own(object), instance));
  }
}

/** The object whose space a target's pose is in; none for the world. */
export function spaceOf({ object, instance }: Target): Object3D | undefined {
  return instance === undefined ? (object?.parent ?? undefined) : object;
}

function obtain<Key, Value>(
  store: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = store.get(key);
  if (value === undefined) store.set(key, (value = make()));
  return value;
}
