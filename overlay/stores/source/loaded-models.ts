import type { Object3D } from 'three';
import type { Loaded, Tracer } from '../../../src/source/types.js';
import { messageOf } from '../../../src/world/values.js';
import type { StoreContext } from '../../saving/store.js';
import { isWithin } from '../../scene/flags.js';
import type { GameView } from '../../scene/game-view.js';
import type { MapCatalogue } from '../maps/catalogue.js';
import type { MapStore } from '../maps/store.js';
import type { LiveMap, LoadedGltf } from '../maps/types.js';

/** Binds the glTF and three.js JSON files that the game has loaded to their maps, as its own `bindAll` would. */
export class LoadedModels {
  /** The map of each result that is bound, or is being looked up. */
  readonly #maps = new Map<Loaded, Promise<LiveMap | undefined>>();

  constructor(
    private readonly context: StoreContext,
    private readonly tracer: Tracer,
    private readonly maps: MapStore,
    private readonly catalogue: MapCatalogue,
    private readonly view: Pick<GameView, 'scene'>,
  ) {}

  /** Binds what has come into the scene, and lets go of what has left it. */
  update(): void {
    const { scene } = this.view;
    const shown = this.tracer.loaded().filter((loaded) => isWithin(rootOf(loaded), scene));
    // An edit of a file that is in the scene twice would show on one of them now, and on both after a reload.
    const single = new Set(
      shown.filter((loaded) => !shown.some((other) => other !== loaded && other.url === loaded.url)),
    );
    for (const [loaded, map] of this.#maps) {
      if (single.has(loaded)) continue;
      this.#maps.delete(loaded);
      void map.then((open) => open?.close());
    }
    for (const loaded of single) if (!this.#maps.has(loaded)) this.#maps.set(loaded, this.#bind(loaded));
  }

  async #bind(loaded: Loaded): Promise<LiveMap | undefined> {
    const root = rootOf(loaded);
    try {
      const path = await this.context.host.locate?.(loaded.url);
      if (path === undefined || this.#isBound(root)) return undefined;
      const map = await this.maps.open(path);
      // The game's own `bindAll` may have come meanwhile.
      if (!this.#isBound(root)) await map.bindAll(loaded.result as Object3D | LoadedGltf);
      return map;
    } catch (error) {
      console.warn(`Scrim: ${loaded.url} cannot be edited as a map: ${messageOf(error)}`);
      return undefined;
    }
  }

  #isBound(root: Object3D): boolean {
    return [root, ...root.children].some((object) => this.catalogue.entityOf(object));
  }
}

/** The object that holds all that a loader made. */
export function rootOf({ result }: Loaded): Object3D {
  return ((result as { scene?: Object3D }).scene ?? result) as Object3D;
}
