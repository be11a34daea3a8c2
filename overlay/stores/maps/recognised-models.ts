import type { Object3D } from 'three';
import { glbText } from '../../../src/world/formats/json/gltf.js';
import { messageOf } from '../../../src/world/values.js';
import type { StoreContext } from '../../saving/store.js';
import { isWithin } from '../../scene/flags.js';
import type { GameView } from '../../scene/game-view.js';
import type { MapCatalogue } from './catalogue.js';
import { recognise, type ModelJson, type Recognised } from './recognise.js';
import type { MapStore } from './store.js';
import type { LiveMap } from './types.js';

/** How often the open editor looks for models that have come into the scene. */
const SEARCH_MS = 2000;

/** Binds the glTF and three.js JSON files that the page has fetched, where no tracing says what was made of them. */
export function bindRecognisedModels(
  { shell, host }: StoreContext,
  maps: MapStore,
  catalogue: MapCatalogue,
  view: Pick<GameView, 'scene'>,
): void {
  const unread = new Set<string>();
  const files = new Map<string, ModelJson>();
  const bound = new Map<string, { root: Object3D; map: LiveMap }>();
  let isSearching = false;
  let timer: ReturnType<typeof setInterval> | undefined;

  async function read(url: string): Promise<void> {
    const path = await host.locate?.(url);
    const bytes = path === undefined ? undefined : await host.read({ path });
    if (!bytes) return;
    const text = /\.glb$/i.test(path!) ? glbText(bytes, path!).text : new TextDecoder().decode(bytes);
    const { scene, scenes, nodes, object } = JSON.parse(text) as ModelJson;
    files.set(path!, { scene, scenes, nodes, object });
  }

  async function search(): Promise<void> {
    // A file that cannot be read as a model is none.
    const reads = [...unread].map(read);
    unread.clear();
    await Promise.allSettled(reads);
    for (const [path, { root, map }] of bound) {
      if (isWithin(root, view.scene)) continue;
      bound.delete(path);
      map.close();
    }
    const found = [...files].flatMap(([path, json]): [string, Recognised][] => {
      const model = bound.has(path) ? undefined : recognise(json, view.scene);
      return model ? [[path, model]] : [];
    });
    for (const [path, { root, loaded }] of found) {
      const isShared = found.some(([other, model]) => other !== path && model.root === root);
      if (isShared || [root, ...root.children].some((object) => catalogue.entityOf(object))) continue;
      try {
        const map = await maps.open(path);
        bound.set(path, { root, map });
        await map.bindAll(loaded);
      } catch (error) {
        files.delete(path);
        console.warn(`Scrim: ${path} cannot be edited as a map: ${messageOf(error)}`);
      }
    }
  }

  function startSearch(): void {
    if (isSearching) return;
    isSearching = true;
    void search()
      .catch((error: unknown) => console.warn(`Scrim: looking for models failed: ${messageOf(error)}`))
      .finally(() => (isSearching = false));
  }

  const fetches = new PerformanceObserver((list) => {
    for (const { name } of list.getEntries()) if (/\.(gltf|glb|json)(\?|$)/i.test(name)) unread.add(name);
  });
  fetches.observe({ type: 'resource', buffered: true });
  shell.on('opened', () => {
    startSearch();
    timer = setInterval(startSearch, SEARCH_MS);
  });
  shell.on('closed', () => clearInterval(timer));
  shell.on('disposed', () => {
    clearInterval(timer);
    fetches.disconnect();
  });
}
