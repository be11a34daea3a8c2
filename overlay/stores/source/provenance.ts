import type { Object3D } from 'three';
import { assemblyOf } from '../../../src/source/solve/assemblies.js';
import { candidatesOf } from '../../../src/source/solve/candidates.js';
import { chainOf, placeOf } from '../../../src/source/solve/origins.js';
import { Usage } from '../../../src/source/solve/usage.js';
import type { Construct, Origin, Step, Tracer } from '../../../src/source/types.js';
import type { FieldValue } from '../../../src/world/types.js';
import { isList } from '../../../src/world/values.js';
import type { GameView } from '../../scene/game-view.js';
import type { InstanceOf, Provenance } from '../../scene/targets/provenance.js';
import { rootOf } from './loaded-models.js';
import { objectsByOrigin, originKeyOf } from './origin-keys.js';
import { TracedScene } from './traced-scene.js';

/** Variables that say no more than the object's class does. */
const PLAIN_NAME =
  /^(.{1,2}|(new|my|the|tmp|temp)?(mesh|object|obj|group|node|item|model|result|instance|copy|clone|part|child|root|light)\d*)$/i;
/** Calls that are on the way to an object and say nothing of what it is. */
const PLUMBING =
  /\.(forEach|map|flatMap|from|then|add|push|load|call|apply)$|^(use[A-Z]\w*|requestAnimationFrame|setTimeout)$/;

/** Tells the editor what tracing knows of how each object was made. */
export class TracedProvenance implements Provenance {
  readonly #labels = new WeakMap<Object3D, string | undefined>();

  constructor(
    private readonly tracer: Tracer,
    private readonly view: Pick<GameView, 'scene'>,
  ) {}

  labelOf(object: Object3D): string | undefined {
    if (!this.#labels.has(object)) {
      const origin = this.tracer.originOf(object);
      this.#labels.set(object, origin && labelOf(origin, this.#placerOf(object)));
    }
    return this.#labels.get(object);
  }

  assemblyOf(object: Object3D, instance?: number): (Object3D | InstanceOf)[] | undefined {
    const thing = instance === undefined ? object : this.tracer.instanceOf(object, instance);
    const scene = new TracedScene(this.tracer, this.view.scene);
    return thing && (assemblyOf(new Usage(this.tracer, scene), scene, thing) as (Object3D | InstanceOf)[] | undefined);
  }

  // A group that the code puts somewhere is a model if it is loaded, cloned, or one of several that a function makes.
  isModel(group: Object3D): true | undefined {
    const { tracer } = this;
    const isPlaced = (['x', 'z'] as const).some((axis) => tracer.startTraceOf(group.position, axis)?.value);
    if (!isPlaced) return undefined;
    const { construct } = tracer.originOf(group)?.step ?? {};
    const isOneOfMany =
      construct &&
      group.parent?.children.some((other) => other !== group && tracer.originOf(other)?.step.construct === construct);
    const isProp = (): boolean => tracer.loaded().some((loaded) => rootOf(loaded) === group) && this.#isSmall(group);
    return isOneOfMany ? this.#isSmall(group) || undefined : isProp() || undefined;
  }

  // What no traced code made, such as a part of a loaded model, is found by its way down from what holds it.
  keysOf(objects: readonly Object3D[]): FieldValue[] {
    const byOrigin = objectsByOrigin(this.tracer, this.view.scene);
    const keyOf = (object: Object3D): FieldValue[] => {
      const origin = originKeyOf(this.tracer, object);
      if (origin !== undefined) return [origin, byOrigin.get(origin)?.indexOf(object) ?? -1];
      return object.parent ? [...keyOf(object.parent), object.parent.children.indexOf(object)] : [];
    };
    return objects.map(keyOf);
  }

  find(keys: readonly FieldValue[]): (Object3D | undefined)[] {
    const byOrigin = objectsByOrigin(this.tracer, this.view.scene);
    return keys.map((key) => {
      const [origin, turn, ...way] = (isList(key) ? key : []) as [string, number, ...number[]];
      return way.reduce<Object3D | undefined>((object, index) => object?.children[index], byOrigin.get(origin)?.[turn]);
    });
  }

  /** The call, row or element in which the X of an object's position is typed. */
  #placerOf({ position }: Object3D): Construct | undefined {
    const trace = this.tracer.startTraceOf(position, 'x');
    const [best] = trace ? candidatesOf(this.tracer, trace) : [];
    return best && this.tracer.describe(best.site)?.construct;
  }

  /** Whether a group's parts lie close together, as a level's things do not. */
  #isSmall({ children }: Object3D): boolean {
    return (
      children.length <= 64 &&
      (children.length < 2 || new TracedScene(this.tracer, this.view.scene).isCompact(children))
    );
  }
}

function labelOf({ name, step, returnedBy }: Origin, placer: Construct | undefined): string | undefined {
  if (name && !PLAIN_NAME.test(name)) return name;
  // The call that places the object names it best, then the outermost that gave it, then the one that made it.
  const outermost = returnedBy.at(-1);
  const calls = chainOf(outermost && outermost !== step ? outermost : step.parent).filter(isTelling);
  const call = calls.find(({ construct }) => construct === placer) ?? calls[0];
  if (!call) return componentOf(step);
  // What a loop makes is told apart by its row of the table, or else by its turn.
  const turn = call.parent?.kind === 'turn' ? call.parent : undefined;
  const place = turn?.row ? placeOf(turn.row) : placeOf(call.construct!) + (turn ? ` #${turn.index}` : '');
  return `${call.construct!.callee!.replace(/^this\./, '')} · ${place}`;
}

/** The name of the component whose outermost element a step is. One that takes no props has no element to go by. */
function componentOf({ kind, construct, parent }: Step): string | undefined {
  const isOutermost = kind === 'element' && construct?.parent?.kind !== 'element' && parent?.kind === 'callback';
  const name = isOutermost ? parent.construct?.callee : undefined;
  return name !== undefined && /^[A-Z]\w*$/.test(name) ? `${name} · ${placeOf(construct!)}` : undefined;
}

/** Whether a step is a call of the game's own function, or an element of its own component. */
function isTelling({ kind, construct }: Step): boolean {
  const callee = construct?.callee;
  return (
    callee !== undefined && (kind === 'element' ? !/^[a-z]/.test(callee) : kind === 'call' && !PLUMBING.test(callee))
  );
}
