import { Box3, type Matrix4, type Object3D, Vector3 } from 'three';
import type { GameView } from '../scene/game-view.js';
import type { Shell } from '../shell/types.js';
import { boundsOf } from './bounds.js';
import { isBody, type Collider, type Solid } from './engine.js';
import type { Pair } from './pair.js';
import type { Pairs } from './pairs.js';

/** Beyond this many disturbed places, all sleeping bodies are woken without looking at where they are. */
const MAX_DISTURBED = 64;

/**
 * Makes bodies follow whatever Scrim does to the scene. It is told only that a change is coming, notes how things are,
 * and later does the difference to the bodies. So a drag, an undo, a revert, a merge and an override are all the same.
 */
export class Follower {
  /** The objects whose edits the game hands to its bodies itself. */
  readonly hooked = new WeakSet<Object3D>();
  /** The solids that have been moved, until whoever draws them clears it. */
  moved: Set<Solid> | undefined;
  /** Whether a gesture is under way. */
  isHolding = false;
  readonly #noted = new Set<Pair>();
  readonly #held = new Set<Pair>();
  readonly #objects = new Set<Object3D>();
  #isFresh = false;
  #isFlushDue = false;

  constructor(
    private readonly shell: Pick<Shell, 'guard'>,
    private readonly view: Pick<GameView, 'scene' | 'invalidate'>,
    private readonly pairs: Pairs,
  ) {}

  /** False inside a step, as in a collision callback, where the engine must be left alone. */
  get #mayTouch(): boolean {
    return this.pairs.worlds.every(({ isStepping }) => !isStepping);
  }

  /** Brings the pairs up to date, once in a task. While a change is under way, things and bodies are apart, so it waits. */
  refresh(): void {
    if (this.#isFresh || this.isHolding || this.#noted.size > 0) return;
    this.#isFresh = true;
    this.#flushSoon();
    if (this.#mayTouch) for (const pair of this.pairs.search()) this.#noted.add(pair);
  }

  changing(object?: Object3D): void {
    this.refresh();
    this.#flushSoon();
    if (object && this.#objects.has(object)) return;
    const { pairs } = this;
    if (object) this.#objects.add(object);
    if (object && pairs.of({ object }).length === 0) pairs.noteStray(object);
    const affected = object ? pairs.under(object) : [...pairs.bySolid.values()];
    const worlds = affected.length > 0 ? pairs.worlds : [];
    for (const pair of affected) {
      if (this.#noted.has(pair) || !worlds.includes(pair.world) || !pair.solid.isValid) continue;
      pair.note();
      this.#noted.add(pair);
    }
  }

  /** Moves the bodies of all that has changed, and lets go of the held ones if the gesture is over. */
  flush(): void {
    if (this.#objects.size + this.#noted.size + this.#held.size > 0) this.#moveBodies();
  }

  #moveBodies(): void {
    for (const object of this.#objects) this.pairs.settleStray(object);
    this.#objects.clear();
    const releases = !this.isHolding && this.#held.size > 0;
    if ((this.#noted.size === 0 && !releases) || !this.#mayTouch) return;
    this.#prune();
    const disturbed: Box3[] = [];
    const disturb = (solid: Solid): void => {
      this.moved?.add(solid);
      if (disturbed.length <= MAX_DISTURBED) disturbed.push(boundsOf(solid));
    };
    const changes = new Map<Solid | undefined, Matrix4>();
    // A body goes first, and takes its colliders along.
    const noted = [...this.#noted].sort((a, b) => +a.isPart - +b.isPart);
    this.#noted.clear();
    for (const pair of noted) {
      const { body } = pair.solid as Partial<Collider>;
      if (this.hooked.has(pair.object) || this.hooked.has(this.pairs.bySolid.get(body!)?.object as Object3D)) continue;
      if (changes.has(body)) pair.carry(changes.get(body)!);
      const change = pair.follow(this.view.scene, disturb);
      if (change) changes.set(pair.solid, change);
      if (!this.isHolding || !(change ?? pair.isHeld)) continue;
      pair.hold();
      this.#held.add(pair);
    }
    for (const pair of releases ? this.#held : []) {
      pair.release();
      disturb(pair.solid);
      this.#held.delete(pair);
    }
    if (disturbed.length === 0) return;
    wakeAround(disturbed, this.pairs.solids());
    this.view.invalidate();
  }

  /** Call before each step of a world. */
  beforeStep(): void {
    if (this.#noted.size + this.#held.size === 0) return;
    this.flush();
    this.#prune();
    for (const pair of this.#held) pair.steady();
  }

  /** Call before the editor reads the scene. */
  showHeld(): void {
    if (this.#held.size > 0) for (const pair of this.#held) if (!this.#noted.has(pair)) pair.show();
  }

  #prune(): void {
    const { worlds } = this.pairs;
    for (const set of [this.#noted, this.#held])
      for (const pair of set) if (!worlds.includes(pair.world) || !pair.solid.isValid) set.delete(pair);
  }

  #flushSoon(): void {
    if (this.#isFlushDue) return;
    this.#isFlushDue = true;
    queueMicrotask(() => {
      this.#isFlushDue = this.#isFresh = false;
      this.shell.guard('moving the bodies', () => this.flush());
    });
  }
}

/** Wakes what touches some places, and what touches that. An engine does not notice that a support has gone. */
function wakeAround(places: Box3[], solids: readonly Solid[]): void {
  const sleepers = solids.filter(isBody).filter((body) => body.isAsleep && body.type === 'dynamic');
  if (places.length > MAX_DISTURBED) return sleepers.forEach((body) => body.wake());
  const asleep = new Map(sleepers.map((body) => [body, boundsOf(body)]));
  for (const place of places) {
    place.expandByScalar(place.getSize(new Vector3()).length() / 50);
    for (const [body, bounds] of asleep) {
      if (!place.intersectsBox(bounds)) continue;
      body.wake();
      asleep.delete(body);
      places.push(bounds);
    }
  }
}
