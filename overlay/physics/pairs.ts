import type { Box3, Matrix4, Object3D } from 'three';
import { isWithin } from '../scene/flags.js';
import type { SceneThing } from '../scene/simulation.js';
import { realNow } from '../scene/time/real-time.js';
import { isSameMatrix, worldMatrixOf } from './bounds.js';
import { cannonEngine } from './cannon.js';
import { isBody, memoized, type Engine, type Solid } from './engine.js';
import { Pair, poseKeeper } from './pair.js';
import { bestFits, survey, type Candidate, type Fit } from './pairing.js';
import { rapierEngine } from './rapier.js';
import { activeWorlds, type Registry, type WatchedWorld } from './worlds.js';

/** An object that Scrim has moved or deleted before it had a body, as the overrides do while an engine is loading. */
interface Stray {
  /** Its matrix in the world from before that. */
  readonly built: Matrix4;
  /** The number of searches by then. */
  readonly searches: number;
  /** Its matrix in the world as Scrim left it. */
  put?: Matrix4;
  /** Puts it where Scrim did, in case the game has copied its body's pose over that. */
  restore?: (() => void) | undefined;
}

const MAX_STRAYS = 1000;
/** A search of more things than this is followed by a pause, so that searching takes a small share of the time. */
const LARGE_SCENE = 5000;
const PAUSE_MS_PER_THING = 0.1;

const engineOf = memoized(({ engine, world }: WatchedWorld): Engine =>
  (engine === 'rapier' ? rapierEngine : cannonEngine)(world as never),
);

/** Knows which solid stands for which thing. It searches only when it is asked. */
export class Pairs {
  readonly bySolid = new Map<Solid, Pair>();
  readonly strays = new Map<Object3D, Stray>();
  /** The solids that stand for nothing known, as of the last search. */
  unpaired: Solid[] = [];
  readonly #byObject = new Map<Object3D, Pair[]>();
  readonly #firstSearch = new WeakMap<Solid, number>();
  /** The things that fit a solid no better than another does. */
  #rivals: readonly SceneThing[] = [];
  #searches = 0;
  #additions = -1;
  #nextSearchMs = 0;

  constructor(
    private readonly registry: Registry,
    private readonly view: { readonly scene: Object3D },
  ) {}

  /** The worlds that may be touched. */
  get worlds(): WatchedWorld[] {
    return activeWorlds(this.registry).filter((world) => engineOf(world).isValid);
  }

  /** The bodies and lone colliders of a world, or of all. */
  solids(worlds = this.worlds): Solid[] {
    return worlds.flatMap((world) => engineOf(world).solids());
  }

  /** The pairs of a thing itself, with its body first. */
  of({ object, instance }: SceneThing): Pair[] {
    return this.#byObject.get(object!)?.filter((pair) => pair.instance === instance && pair.solid.isValid) ?? [];
  }

  /** The pairs of an object, its instances and all under it. */
  under(object: Object3D): Pair[] {
    const pairs: Pair[] = [];
    if (this.bySolid.size > 0) object.traverse((each) => pairs.push(...(this.#byObject.get(each) ?? [])));
    return pairs;
  }

  /** Whether a solid could stand for this thing, or as well for another. */
  isUnsure({ object, instance }: SceneThing): boolean {
    return this.#rivals.some((rival) => rival.object === object && rival.instance === instance);
  }

  /** Notes where an object is, before Scrim changes it. */
  noteStray(object: Object3D): void {
    if (this.strays.has(object) || this.strays.size >= MAX_STRAYS || !object.parent) return;
    object.updateWorldMatrix(true, false);
    this.strays.set(object, { built: worldMatrixOf(object), searches: this.#searches });
  }

  /** Looks at an object after the change. One that is as the game built it is no stray. */
  settleStray(object: Object3D): void {
    const stray = this.strays.get(object);
    if (!stray) return;
    object.updateWorldMatrix(true, false);
    if (object.parent && isSameMatrix(stray.built, object.matrixWorld)) this.strays.delete(object);
    else Object.assign(stray, { put: worldMatrixOf(object), restore: poseKeeper(object) });
  }

  /** Forgets the pairs of solids that are gone. Their engine is not touched. */
  prune(keeps: (pair: Pair) => boolean = () => true): void {
    const { worlds } = this;
    for (const [solid, pair] of this.bySolid) {
      if (worlds.includes(pair.world) && solid.isValid && keeps(pair)) continue;
      pair.dispose();
      this.bySolid.delete(solid);
      const rest = this.#byObject.get(pair.object)!.filter((other) => other !== pair);
      if (rest.length > 0) this.#byObject.set(pair.object, rest);
      else this.#byObject.delete(pair.object);
    }
  }

  /** Pairs the solids that have no pair. Gives the new pairs whose things Scrim has moved already. */
  search(): Pair[] {
    const startMs = realNow();
    const { scene } = this.view;
    if (startMs < this.#nextSearchMs && this.#additions === this.registry.additions) return [];
    this.#additions = this.registry.additions;
    this.prune((pair) => pair.isSound(scene));
    const search = ++this.#searches;
    const late: Pair[] = [];
    const rivals: Fit[] = [];
    let candidates: Candidate[] | undefined;
    const deleted = [...this.strays.keys()].filter((object) => !object.parent);

    const fitsOf = (solid: Solid, allows: (candidate: Candidate) => boolean): Fit[] => {
      if (!this.#firstSearch.has(solid)) this.#firstSearch.set(solid, search);
      // A solid may be where a stray is now if it was made since, or if the game has moved the stray to it.
      const mayBeHere = (object: Object3D): boolean => {
        const { searches, put } = this.strays.get(object)!;
        const hasLeft = put !== undefined && !isSameMatrix(put, object.matrixWorld);
        return object.parent !== null && (hasLeft || this.#firstSearch.get(solid)! > searches);
      };
      candidates ??= survey([scene, ...deleted], (object) => this.strays.get(object)?.built);
      return bestFits(
        solid,
        candidates,
        (each) => (!each.stray || !!each.rewind || mayBeHere(each.stray)) && allows(each),
      );
    };
    const add = (solid: Solid, world: WatchedWorld, fit: Fit): void => {
      const pair = new Pair(solid, world, fit);
      this.bySolid.set(solid, pair);
      if (!this.#byObject.get(fit.object)?.push(pair)) this.#byObject.set(fit.object, [pair]);
      if (fit.stray) late.push(pair);
    };

    this.unpaired = [];
    for (const world of this.worlds) {
      const free = this.solids([world]).filter((solid) => !this.bySolid.has(solid));
      // A thing has one body that moves it, and then no fixed one, which it only happens to touch.
      for (const moves of [true, false]) {
        const isFree = (each: Candidate): boolean =>
          this.of(each).every((pair) => !moves && pair.solid.type === 'fixed');
        const found = free
          .filter(({ type }) => (type !== 'fixed') === moves)
          .map((it) => [it, fitsOf(it, isFree)] as const);
        const claims = new Map<Box3, number>();
        for (const [, fits] of found) for (const { box } of fits) claims.set(box, (claims.get(box) ?? 0) + 1);
        for (const [solid, fits] of found) {
          const [fit, rival] = fits;
          // Before the first step, a mesh may not have been given its body's place yet.
          const isSure =
            !moves || (claims.get(fit?.box as Box3) === 1 && (fit!.isCentered || world.activeAt > world.foundAt));
          if (fit && !rival && isSure) add(solid, world, fit);
          else {
            rivals.push(...fits);
            this.unpaired.push(solid);
          }
        }
      }
      // The colliders of a body may stand for the meshes of its group, or if it has no thing, for any.
      for (const body of free.filter(isBody)) {
        const { object: group, instance } = this.bySolid.get(body) ?? {};
        if (group ? instance !== undefined || group.children.length === 0 : body.type !== 'fixed') continue;
        const allows = (each: Candidate): boolean =>
          group ? each.object !== group && isWithin(each.object, group) : !this.of(each)[0]?.isDynamic;
        for (const collider of body.colliders.filter((each) => !this.bySolid.has(each))) {
          const fits = fitsOf(collider, allows);
          if (fits.length === 1) add(collider, world, fits[0]!);
          else if (!group) rivals.push(...fits);
        }
      }
    }
    this.#rivals = rivals;
    for (const stray of this.strays.keys()) {
      if (!late.some(({ object }) => object === stray)) continue;
      this.strays.get(stray)!.restore?.();
      this.strays.delete(stray);
    }
    const count = (candidates as Candidate[] | undefined)?.length ?? 0;
    this.#nextSearchMs = count > LARGE_SCENE ? startMs + count * PAUSE_MS_PER_THING : 0;
    return late;
  }
}
