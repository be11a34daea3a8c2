import { Box3, Matrix4, Vector3, type Mesh, type Object3D, type Scene } from 'three';
import type { Layout } from '../../../src/source/solve/assemblies.js';
import type { GameScene } from '../../../src/source/solve/usage.js';
import type { Instance, Trace, Tracer } from '../../../src/source/types.js';
import { has, isWithin } from '../../scene/flags.js';
import { localBox } from '../../scene/picking/bounds.js';
import { originalGeometryOf } from '../../scene/targets/geometry-size.js';
import { hasInstance, instanceBox, readInstance } from '../../scene/targets/instances.js';

export const AXES = ['x', 'y', 'z'] as const;
/** Things look like one if all of them together span no more than this many times the largest. */
const COMPACT_SPAN = 2.5;

/** The game's scene as the solver sees it. It keeps what it finds, so make a new one whenever the game may have changed. */
export class TracedScene implements GameScene, Layout {
  #users: Map<object, Object3D[]> | undefined;

  constructor(
    private readonly tracer: Tracer,
    private readonly scene: Object3D,
    private readonly bodies?: Pick<GameScene, 'thingOf'>,
  ) {}

  thingOf(holder: object): object | undefined {
    return asInstance(this.tracer, holder) ?? this.tracer.ownerOf(holder) ?? this.bodies?.thingOf(holder);
  }

  isInScene(thing: object): boolean {
    const instance = asInstance(this.tracer, thing);
    if (instance) return this.isInScene(instance.mesh) && hasInstance(instance.mesh as Object3D, instance.index);
    if (has(thing, 'isObject3D') && isWithin(thing as Object3D, this.scene)) return true;
    return this.usersOf(thing).length > 0;
  }

  couldShow(thing: object): boolean {
    if (!has(thing, 'isObject3D')) return true;
    return 'material' in thing || has(thing, 'isLight') || (thing as Object3D).children.length > 0;
  }

  /** The objects in the scene that have this material, geometry, fog or light's target. */
  usersOf(part: object): readonly Object3D[] {
    if (!this.#users) {
      const users = (this.#users = new Map<object, Object3D[]>());
      this.scene.traverse((object) => {
        for (const each of partsOf(object)) if (!users.get(each)?.push(object)) users.set(each, [object]);
      });
    }
    return this.#users.get(part) ?? [];
  }

  /** The objects that these things are, or are part of. */
  objectsWith(things: readonly object[]): Object3D[] {
    const objectsOf = (thing: object): readonly Object3D[] => {
      const object = asInstance(this.tracer, thing)?.mesh ?? thing;
      return has(object, 'isObject3D') ? [object as Object3D] : this.usersOf(object);
    };
    return [...new Set(things.flatMap(objectsOf))];
  }

  positionOf(thing: object): (Trace | undefined)[] {
    if (asInstance(this.tracer, thing)) return AXES.map((axis) => this.tracer.lastTraceOf(thing, `position.${axis}`));
    const { position } = thing as Partial<Object3D>;
    return position ? AXES.map((axis) => this.tracer.startTraceOf(position, axis)) : [];
  }

  tracesOf(thing: object): (Trace | undefined)[] {
    const { parameters = {} } = thing as { parameters?: object };
    const sizes = Object.keys(parameters).map((key) => this.tracer.lastTraceOf(parameters, key));
    return [...this.positionOf(thing), this.tracer.lastTraceOf(thing, 'color'), ...sizes];
  }

  isCompact(things: readonly object[]): boolean {
    const boxes = things.map((thing) => this.#worldBox(thing));
    const span = (box: Box3): number => box.getSize(new Vector3()).length();
    const all = boxes.reduce((union, box) => union.union(box), new Box3());
    return span(all) <= COMPACT_SPAN * Math.max(...boxes.map(span));
  }

  #worldBox(thing: object): Box3 {
    const instance = asInstance(this.tracer, thing);
    const object = (instance?.mesh ?? thing) as Object3D;
    const box = instance ? instanceBox(object, instance.index, new Box3()) : localBox(object, () => true, new Box3());
    if (box.isEmpty()) box.expandByPoint(new Vector3());
    if (instance) box.applyMatrix4(readInstance(object, instance.index, new Matrix4()));
    object.updateWorldMatrix(true, false);
    return box.applyMatrix4(object.matrixWorld);
  }
}

/** A holder as the instance that it stands for, if it is one. */
export function asInstance(tracer: Tracer, holder: object): Instance | undefined {
  const { mesh, index } = holder as Partial<Instance>;
  return typeof mesh === 'object' && typeof index === 'number' && tracer.instanceOf(mesh, index) === holder
    ? (holder as Instance)
    : undefined;
}

/** What an object draws with or aims at, which is part of the scene without being in its tree. */
export function partsOf(object: Object3D): object[] {
  const { geometry, material } = object as Partial<Mesh>;
  const target = has(object, 'isLight') ? (object as { target?: Object3D }).target : undefined;
  const parts = [geometry && originalGeometryOf(object as Mesh), material, (object as Partial<Scene>).fog, target];
  return parts.flat().filter((part) => typeof part === 'object' && part !== null);
}
