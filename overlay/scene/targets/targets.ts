import type { Object3D } from 'three';
import { isWithin } from '../flags.js';
import type { GameView } from '../game-view.js';
import type { Catalogue } from './catalogue.js';
import { InstanceTarget } from './instance-target.js';
import { Models } from './models.js';
import { ObjectTarget } from './object-target.js';
import type { Provenance } from './provenance.js';
import { skeletonRootOf } from './rig.js';
import type { Target } from './target.js';
import { ValueTarget } from './value-target.js';

/** Gives each thing of the game one target, for as long as the thing lives. */
export class Targets {
  private readonly objects = new WeakMap<Object3D, ObjectTarget>();
  private readonly instances = new WeakMap<Object3D, Map<number, InstanceTarget>>();
  private readonly values = new WeakMap<object, Map<string, ValueTarget>>();

  readonly models: Models;

  constructor(
    private readonly view: Pick<GameView, 'scene' | 'gameCamera' | 'up'>,
    private readonly catalogue: Pick<Catalogue, 'entityOf' | 'revision'>,
    readonly provenance?: Provenance,
  ) {
    this.models = new Models(view, catalogue, provenance);
  }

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
    const carrier = this.carrierOf(object);
    if (carrier !== object) return [...this.chain(carrier), this.of(object)];
    const chain = [this.of(object, instance)];
    let above = instance === undefined ? object.parent : object;
    for (; above && above !== this.scene && chain[0]!.type !== 'entity'; above = above.parent)
      chain.unshift(this.of(above));
    if (chain[0]!.type === 'entity') return chain;
    // Instances are placed one by one, whatever holds their mesh.
    const placed = instance === undefined ? chain.findIndex((target) => !this.models.isContainer(target.object!)) : -1;
    return chain.slice(placed);
  }

  /** What must move for an object to move: itself, or for a skinned mesh whose transform is ignored, its character. */
  carrierOf(object: Object3D): Object3D {
    let carrier = skeletonRootOf(object);
    if (!carrier || !isWithin(carrier, this.scene)) return object;
    while (!isWithin(object, carrier) && carrier.parent) {
      const { parent }: Object3D = carrier;
      if (isWithin(object, parent!) && !this.catalogue.entityOf(parent!) && this.models.isContainer(parent!)) break;
      carrier = parent!;
    }
    return carrier === this.scene ? object : carrier;
  }

  /** A target with the others that the game's code placed as one thing with it. */
  assemblyOf(target: Target): readonly Target[] {
    const { object, instance, type } = target;
    const members = object && type !== 'entity' ? this.provenance?.assemblyOf(object, instance) : undefined;
    const others = members
      ?.map((member) => ('isObject3D' in member ? this.of(member) : this.of(member.mesh, member.index)))
      .filter((other) => other !== target && other.exists);
    return [...(others ?? []), target];
  }

  /** Whether some targets are exactly one assembly of several objects. */
  isAssembly(targets: readonly Target[]): boolean {
    const assembly = targets.length > 1 ? this.assemblyOf(targets[0]!) : [];
    return (
      assembly.length > 1 && assembly.length === targets.length && assembly.every((member) => targets.includes(member))
    );
  }

  private instance(object: Object3D, instance: number): InstanceTarget {
    const known = obtain(this.instances, object, () => new Map<number, InstanceTarget>());
    return obtain(
      known,
      instance,
      () => new InstanceTarget(this.own(object), instance, (copy) => known.set(copy.instance, copy)),
    );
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
