import type { Ui } from '../../src/gui/ui.js';
import type { Host } from '../saving/hosts/host.js';
import { createSaving, type Saving } from '../saving/index.js';
import type { GameView } from '../scene/game-view.js';
import type { Catalogue } from '../scene/targets/catalogue.js';
import type { Shell } from '../shell/types.js';
import { MapCatalogue } from './maps/catalogue.js';
import { MapStore } from './maps/store.js';
import type { LiveMap, MapsOptions, OpenMapOptions } from './maps/types.js';
import { OverridesStore } from './overrides/store.js';

/** The built-in stores, joined to the page's files. */
export interface PageStores extends Saving {
  readonly catalogue: Catalogue;
  /** Opens a map for editing, by its path from the Vite root. */
  readonly openMap: (path: string, options?: OpenMapOptions) => Promise<LiveMap>;
  /** Applies the values that the overrides file has for a panel of the game's, once that file is read. */
  readonly restorePanel: (title: string, draw: (ui: Ui) => void) => void;
  /** Applies the overrides to objects that the game has made since, as for a new level. */
  readonly followScene: () => void;
}

/** Sets up the stores in the order that they are asked: a bound map, then the overrides file. */
export function createStores(
  shell: Shell,
  view: Pick<GameView, 'scene' | 'invalidate'>,
  host: Host,
  options: MapsOptions = {},
): PageStores {
  const catalogue = new MapCatalogue(() => view.invalidate());
  let maps!: MapStore;
  let overrides!: OverridesStore;
  const saving = createSaving(shell, host, (context) => [
    (maps = new MapStore(context, catalogue, view, options.formats)),
    (overrides = new OverridesStore(context, view)),
  ]);
  return {
    ...saving,
    catalogue,
    openMap: (path, mapOptions) => maps.open(path, mapOptions),
    restorePanel: (title, draw) => overrides.restorePanel(title, draw),
    followScene: () => overrides.follow(),
  };
}
