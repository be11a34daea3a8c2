import type { Ui } from '../../src/gui/ui.js';
import { TRACER_GLOBAL, type Tracer } from '../../src/source/types.js';
import type { Host } from '../saving/hosts/host.js';
import { createSaving, type Saving } from '../saving/index.js';
import type { Store } from '../saving/store.js';
import type { Catalogue } from '../scene/targets/catalogue.js';
import type { Constants } from '../scene/targets/constants.js';
import type { Provenance } from '../scene/targets/provenance.js';
import type { Target } from '../scene/targets/target.js';
import type { Shell } from '../shell/types.js';
import { MapCatalogue } from './maps/catalogue.js';
import { bindRecognisedModels } from './maps/recognised-models.js';
import { MapStore } from './maps/store.js';
import type { LiveMap, MapsOptions, OpenMapOptions } from './maps/types.js';
import { OverridesStore } from './overrides/store.js';
import { TracedProvenance } from './source/provenance.js';
import { SourceStore, type SourceInputs } from './source/store.js';
import { StructureStore } from './source/structure/store.js';

/** The built-in stores, joined to the page's files. */
export interface PageStores extends Saving {
  readonly catalogue: Catalogue;
  /** What tracing knows of the game's objects, where the code is traced. */
  readonly provenance: Provenance | undefined;
  /** The constants of the game's code, where that is traced. */
  readonly constants: Constants | undefined;
  /** Opens a map for editing, by its path from the Vite root. */
  readonly openMap: (path: string, options?: OpenMapOptions) => Promise<LiveMap>;
  /** Applies the values that the overrides file has for a panel of the game's, once that file is read. */
  readonly restorePanel: (title: string, draw: (ui: Ui) => void) => void;
  /** Applies the overrides to objects that the game has made since, as for a new level. */
  readonly followScene: () => void;
}

/** Sets up the stores in the order that they are asked: a bound map, the source, the overrides file. */
export function createStores(
  shell: Shell,
  view: SourceInputs['view'],
  host: Host,
  options: MapsOptions = {},
): PageStores {
  const catalogue = new MapCatalogue(
    () => view.invalidate(),
    (object) => view.simulation?.changing(object),
  );
  let maps!: MapStore;
  let overrides!: OverridesStore;
  let later!: Store;
  let source: SourceStore | undefined;
  const tracer = Reflect.get(globalThis, TRACER_GLOBAL) as Tracer | undefined;
  const codedValueOf: SourceInputs['codedValueOf'] = (target, field) => {
    const unkept = saving.changes.stores.unkeptOf(target, field);
    return later.codedValueOf?.(target, field) ?? (unkept && { value: unkept.before });
  };
  const saving: Saving = createSaving(shell, host, (context) => {
    maps = new MapStore(context, catalogue, view, options.formats);
    later = overrides = new OverridesStore(context, view);
    if (!tracer && options.bindsModels) bindRecognisedModels(context, maps, catalogue, view);
    if (!tracer) return [maps, overrides];
    const rebuilt: SourceInputs['rebuilt'] = (objects, previous) => overrides.rebuilt(objects, previous);
    const inputs = { tracer, view, maps, catalogue, codedValueOf, rebuilt };
    source = new SourceStore(context, inputs);
    const isOverridden = (target: Target, field: string): boolean =>
      codedValueOf(target, field) !== undefined ||
      saving.changes.stores.unkept.some((edit) => edit.target.object === target.object && edit.field === field);
    const structure = new StructureStore(shell, inputs, source, {
      isOverridden,
      isCopied: (object) => overrides.isCopied(object),
    });
    return [maps, structure, source, overrides];
  });
  return {
    ...saving,
    catalogue,
    constants: source?.constants,
    provenance: tracer && new TracedProvenance(tracer, view),
    openMap: (path, mapOptions) => maps.open(path, mapOptions),
    restorePanel: (title, draw) => overrides.restorePanel(title, draw),
    followScene: () => overrides.follow(),
  };
}
