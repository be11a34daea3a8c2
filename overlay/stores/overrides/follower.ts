import type { Object3D } from 'three';
import { realNow } from '../../scene/time/real-time.js';

/** How often the scene is looked at, while there is a reason to. */
export const TICK_MS = 250;
/** A level has loaded once its scene has stayed the same for so many ticks. */
const QUIET_TICKS = 6;
/** A game that keeps spawning has loaded so many ticks after its scene last grew or shrank by a fifth. */
const LOADING_TICKS = 40;
/** A large scene is searched less often, so that searching takes about this share of the time. */
const SEARCH_SHARE = 1 / 200;
const LONGEST_SEARCH_GAP_MS = 5000;

/** Notices when the game adds or removes objects, and when it has finished loading. */
export class SceneFollower {
  /** Whether the level seems to have loaded, so that what has not appeared will not. */
  isSettled = false;
  #ticks = 0;
  #last = { sceneId: -1, idSum: -1, tick: 0 };
  #load = { count: -1, tick: 0 };
  #nextSearchMs = 0;

  constructor(private readonly view: { readonly scene: Object3D }) {}

  /** Whether the level has changed much in the last seconds, so that its objects may still be falling into place. */
  get isYoung(): boolean {
    return this.#ticks - this.#load.tick < LOADING_TICKS;
  }

  tick(): void {
    this.#ticks++;
  }

  /** Whether the scene holds other objects than at the last call. */
  hasChanged(): boolean {
    const { scene } = this.view;
    let [idSum, count] = [0, 0];
    scene.traverse(({ id }) => {
      idSum += id;
      count++;
    });
    const [last, tick] = [this.#last, this.#ticks];
    const isNewScene = scene.id !== last.sceneId;
    const hasChanged = isNewScene || idSum !== last.idSum;
    if (hasChanged) this.#last = { sceneId: scene.id, idSum, tick };
    if (isNewScene || Math.abs(count - this.#load.count) > count / 5 + 2) this.#load = { count, tick };
    this.isSettled = count > 1 && (tick - this.#last.tick >= QUIET_TICKS || !this.isYoung);
    return hasChanged;
  }

  /** Runs a search of the scene, unless the last one was too costly for another yet. */
  throttle(search: () => void): void {
    const startMs = realNow();
    if (this.view.scene.id === this.#last.sceneId && startMs < this.#nextSearchMs) return;
    search();
    // A search of under 4 ms is too short to matter, and leaves no gap.
    this.#nextSearchMs = startMs + Math.min(Math.max(0, realNow() - startMs - 4) / SEARCH_SHARE, LONGEST_SEARCH_GAP_MS);
  }
}
