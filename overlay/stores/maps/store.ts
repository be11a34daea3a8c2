import type { MapFormat } from '../../../src/world/format.js';
import { withFreshIds } from '../../../src/world/fresh-ids.js';
import { differing, EXISTS, messageOf, own } from '../../../src/world/values.js';
import { baseName } from '../../saving/hosts/host.js';
import type { FileName } from '../../saving/protocol.js';
import type { Answer, Edit, Store, StoreContext } from '../../saving/store.js';
import type { GameView } from '../../scene/game-view.js';
import type { Target } from '../../scene/targets/target.js';
import { DocumentFile, type DocumentOptions } from '../document-file.js';
import { wordingOf } from '../wording.js';
import type { MapCatalogue } from './catalogue.js';
import { FieldRoutes, fieldsAfter } from './field-routes.js';
import { labelOfEntity, type EntityTarget } from './entity-target.js';
import { JsonValues } from './json-values.js';
import { loaderOf } from './loaders.js';
import { OpenMap } from './open-map.js';
import type { LiveMap, OpenMapOptions } from './types.js';
import { unreadMap } from './unread-map.js';

const word: DocumentOptions['word'] = (edit, file) => wordingOf(labelOfEntity(file, edit.target), edit);

/** Keeps edits in the game's own map files. A map's document changes in each frame of a drag, and bound objects follow it. */
export class MapStore implements Store {
  readonly files: DocumentFile[] = [];
  readonly #routes: FieldRoutes;

  constructor(
    private readonly context: StoreContext,
    private readonly catalogue: MapCatalogue,
    private readonly view: Pick<GameView, 'scene'>,
    private readonly formats?: readonly MapFormat[],
  ) {
    this.#routes = new FieldRoutes(catalogue);
  }

  /** Opens a map and its side files for editing, by its path from the Vite root. */
  async open(path: string, options: OpenMapOptions = {}): Promise<LiveMap> {
    const { host, shell } = this.context;
    const { whyReadOnly } = await host.describe();
    const main = await this.#read({ path: path.replace(/^\.\//, '') }, { url: options.url });
    if (!main && whyReadOnly) {
      shell.toast(`${path} cannot be edited from this page`, { tone: 'warning', detail: whyReadOnly });
      return unreadMap();
    }
    if (!main) throw new Error(`${path} was not found. Add Scrim's Vite plugin, or give openMap the file's \`url\``);
    const files = [main];
    const names = new Set<string>();
    for (const { name, section } of main.draft.document.sideFiles) {
      if (names.size === names.add(name.toLowerCase()).size) continue;
      const file = await this.#read({ ...main.name, side: name }, { section }).catch((error: unknown) => {
        shell.toast(`${name} cannot be read`, { tone: 'error', detail: messageOf(error) });
      });
      if (file) files.push(file);
    }
    return new OpenMap(files, options, this.catalogue, this.view, shell);
  }

  /** Opens a JSON file for edits of single values, whatever its shape. It lists no entities for the editor. */
  async openValues(path: string): Promise<JsonValues> {
    const file = await this.#read({ path: path.replace(/^\.\//, '') }, {});
    if (!file) throw new Error(`${path} was not found`);
    return new JsonValues(file);
  }

  homeOf(target: Target, field: string): Answer {
    const route = this.#routes.find(target, field);
    if (!route || 'whyNot' in route) return route;
    const { file } = route.target;
    return file.error ? { whyNot: file.error } : { where: baseName(file.name) };
  }

  apply({ target, field, after }: Edit): boolean {
    const route = this.#routes.findForEdit(target, field, after);
    if (!route || 'whyNot' in route) return false;
    const { file, entity } = route.target;
    if (route.field === EXISTS) {
      setExists(route.target, Boolean(after));
      return true;
    }
    const next = fieldsAfter(route, after);
    this.catalogue.whileEditing(() => {
      for (const name of differing(entity.fields, next)) file.draft.set(entity, name, own(next, name));
    });
    // Where the game's own code reads the map, only the edit itself knows which property the field stands for.
    if (!route.isPose && !loaderOf(file)) target.set?.(field, after);
    return true;
  }

  // `apply` has put them in their documents, where they wait even while the file on disk cannot be read.
  keep(edits: readonly Edit[]): Answer[] {
    return edits.map((edit) => {
      const route = this.#routes.findForEdit(edit.target, edit.field, edit.after);
      if (!route || 'whyNot' in route) return route;
      return { where: baseName(route.target.file.name) };
    });
  }

  /** Reads a file, unless it is missing. Its ids are then those that the game gets from the file as it is now. */
  #read(name: FileName, { section, url }: { section?: string; url?: string }): Promise<DocumentFile | undefined> {
    const { context, formats } = this;
    return context.inTurn(async () => {
      const bytes = await context.host.read(name, url);
      if (!bytes) return undefined;
      let file = this.files.find((known) => known.name.path === name.path && known.name.side === name.side);
      if (file) file.reopen(bytes);
      else this.files.push((file = new DocumentFile(name, bytes, { formats, section, word }, context)));
      context.changed();
      return file;
    });
  }
}

function setExists({ file, entity }: EntityTarget, exists: boolean): void {
  const isNew = entity.id === undefined && !entity.lastSaved;
  if (exists && isNew) entity.fields = withFreshIds(file.draft.document, entity, entity.original?.id);
  file.draft.set(entity, EXISTS, exists);
}
