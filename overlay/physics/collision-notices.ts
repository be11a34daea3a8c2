import type { Stores } from '../saving/stores.js';
import { GEOMETRY_SIZE } from '../scene/targets/geometry-size.js';
import type { Target } from '../scene/targets/target.js';
import type { Shell } from '../shell/types.js';
import type { Pairs } from './pairs.js';

const AFTER_RELOAD =
  'If it has not, export and reload. What a game builds only once from an object or its numbers, such as an Octree, follows then.';
const NEVER =
  'This edit is not in the game’s code or map. What the game builds at start-up, such as an Octree or a list of boxes, will not follow it even after a reload, unless the game calls applyOverrides first.';

/** Tells the user when collision has not followed an edit. Each thing is said once in a project. */
export class CollisionNotices {
  readonly #told = new Set<string>();
  readonly #store: (state: object) => void;

  constructor(
    private readonly shell: Pick<Shell, 'toast' | 'remember'>,
    private readonly pairs: Pairs,
    private readonly stores: Pick<Stores, 'all' | 'unkeptOf'>,
  ) {
    this.#store = shell.remember('collision', 1, ({ told }) => {
      if (!Array.isArray(told)) throw new TypeError('it is no list of notices');
      for (const key of told) this.#told.add(String(key));
    });
  }

  /** Call when a gesture has ended, with the last field that it set. */
  edited(target: Target, field: string): void {
    const { object, instance, label } = target;
    const { pairs, stores } = this;
    if (!object) return;
    const own = instance === undefined ? pairs.under(object) : pairs.of(target);
    if (own.some(({ isMisfit }) => isMisfit))
      return this.#tell('shape', `The collider of ${label} keeps its size`, 'Scrim cannot resize a shape of its kind.');
    if (own.length > 0) {
      const detail = 'After a reload it does only if the game makes it from the same numbers, or from the mesh.';
      if (field === GEOMETRY_SIZE) this.#tell('size', `The collider of ${label} has the new size for now`, detail);
      return;
    }
    const hasMoved = instance === undefined ? pairs.strays.has(object) || field === GEOMETRY_SIZE : field === 'matrix';
    if (!hasMoved || !object.getObjectByProperty('isMesh', true)) return;
    const isAside = stores.unkeptOf(target, field) ?? stores.all.find((store) => store.codedValueOf?.(target, field));
    const message =
      pairs.worlds.length > 0 ? `No collider moved with ${label}` : `Collision may not have moved with ${label}`;
    this.#tell(isAside ? 'never' : 'reload', message, isAside ? NEVER : AFTER_RELOAD);
  }

  #tell(key: string, message: string, detail: string): void {
    if (this.#told.has(key)) return;
    this.#store({ told: [...this.#told.add(key)] });
    this.shell.toast(message, { detail, seconds: 10 });
  }
}
