import { rehearse } from '../../src/gui/rehearsal.js';
import type { Ui } from '../../src/gui/ui.js';
import type { PendingField } from '../../src/world/merge/draft-entity.js';
import { messageOf } from '../../src/world/values.js';
import type { GameView } from '../scene/game-view.js';
import type { Shell } from '../shell/types.js';
import { changesPanel, type Changes } from './changes-panel.js';
import { Entities } from '../stores/maps/entities.js';
import { EntityTarget } from '../stores/maps/entity-target.js';
import { counted, Files, type OpenFile } from './files.js';
import { browserHost } from './hosts/browser.js';
import { baseName } from './hosts/host.js';
import { serverHost } from './hosts/server.js';
import { Journals } from './journals.js';
import type { Creatable, Keeper } from './keeper.js';
import { OpenMap } from '../stores/maps/live-map.js';
import { Overrides } from '../stores/overrides/overrides.js';
import { META_NAME } from './protocol.js';
import type { LiveMap, MapsOptions, OpenMapOptions } from '../stores/maps/types.js';

/** The map files of a page. */
export interface Maps {
  readonly keeper: Keeper;
  /** Opens a map for editing, by its path from the Vite root. */
  readonly openMap: (path: string, options?: OpenMapOptions) => Promise<LiveMap>;
  /** Exports every waiting edit, and gives the paths written. It rejects, with nothing written, if that fails. */
  readonly save: () => Promise<string[]>;
  /** Applies the values that the overrides file has for a panel of the game's, once that file is read. */
  readonly restorePanel: (title: string, draw: (ui: Ui) => void) => void;
  /** Applies the overrides to objects that the game has made since, as for a new level. */
  readonly followScene: () => void;
}

/** How long to wait before each further look for the objects that the overrides name. */
const MATCH_DELAYS_MS = [100, 500, 1500, 4000, 10_000];

/** Joins the overlay to the game's files. */
export function createMaps(
  shell: Shell,
  view: Pick<GameView, 'scene' | 'invalidate'>,
  options: MapsOptions = {},
): Maps {
  const endpoint = options.endpoint ?? document.querySelector(`meta[name="${META_NAME}"]`)?.getAttribute('content');
  const host = endpoint ? serverHost(endpoint) : browserHost(options.overridesUrl);
  const entities = new Entities(() => view.invalidate());
  const overrides = new Overrides(view);
  const journals = new Journals(shell);
  const open = new Set<OpenMap>();
  const waiting = new Map<OpenFile, readonly PendingField[]>();
  let [waitingCount, isSettleDue] = [0, false];

  const showPanel = (): void => void (panel.isOpen = true);
  const files = new Files(host, shell, options.formats, {
    opened(file) {
      if (journals.find(file)) showPanel();
    },
    settled: settle,
    clashed: showPanel,
  });

  function settle(): void {
    isSettleDue = false;
    overrides.flush();
    waiting.clear();
    waitingCount = 0;
    for (const file of files.all) {
      const edits = file.draft.waiting().sort((a, b) => Number(b.isClash) - Number(a.isClash));
      if (edits.length > 0) waiting.set(file, edits);
      waitingCount += edits.length;
      journals.write(file);
    }
  }

  async function openOverrides(): Promise<void> {
    const { project, overrides: path } = await host.describe();
    journals.project = project;
    const file = path === undefined ? undefined : await files.open({ path });
    if (!file) throw new Error("the plugin's `overrides` option is false");
    if (file.draft.document.reading.flavor !== 'overrides') throw new Error(`${path} holds something else`);
    overrides.use(file);
    const timers = MATCH_DELAYS_MS.map(
      (delay) => overrides.unmatched.size > 0 && setTimeout(() => overrides.match(), delay),
    );
    shell.on('disposed', () => timers.forEach((timer) => timer && clearTimeout(timer)));
  }
  const ready = openOverrides()
    .catch((error: unknown) => (overrides.whyOff = `There is no overrides file: ${messageOf(error)}`))
    .then(settle);

  async function openMap(path: string, mapOptions: OpenMapOptions = {}): Promise<LiveMap> {
    journals.project = (await host.describe()).project;
    const main = await files.open({ path: path.replace(/^\.\//, '') }, { url: mapOptions.url });
    if (!main) throw new Error(`${path} was not found. Add Scrim's Vite plugin, or give openMap the file's \`url\``);
    const all = [main];
    const names = new Set<string>();
    for (const { name, section } of main.draft.document.sideFiles) {
      if (names.size === names.add(name.toLowerCase()).size) continue;
      const file = await files.open({ ...main.name, side: name }, { section }).catch((error: unknown) => {
        shell.toast(`${name} cannot be read`, { tone: 'error', detail: messageOf(error) });
      });
      if (file) all.push(file);
    }
    return new OpenMap(all, mapOptions, { entities, view, shell, open });
  }

  async function save(): Promise<string[]> {
    shell.commitTyping();
    await ready;
    settle();
    const saved = await files.save().catch((error: unknown) => {
      const detail = `${messageOf(error).replace(/\.?$/, '.')} Your edits are still waiting.`;
      shell.toast('Nothing was exported', { tone: 'error', detail, seconds: 10 });
      throw error;
    });
    const paths = saved.files.map(({ label }) => label);
    const names = saved.files.map(({ name }) => baseName(name)).join(', ');
    if (saved.downloaded)
      shell.toast(`Downloaded ${names}`, { tone: 'success', detail: `Put it in place of ${paths.join(', ')}.` });
    else if (paths.length === 0) shell.toast('Nothing to export');
    else
      shell.toast(`Saved ${counted(saved.edits, 'edit')} to ${names}`, { tone: 'success', detail: paths.join(', ') });
    if (overrides.unkept.size > 0) {
      shell.toast(`${counted(overrides.unkept.size, 'edit')} cannot be kept`, {
        tone: 'warning',
        detail: 'Changes says why.',
      });
      showPanel();
    }
    return paths;
  }

  // The toast has told the user.
  const run = (): void => void save().catch(() => {});
  const changes: Changes = {
    waiting,
    files: files.all,
    journals,
    overrides,
    save: run,
    edit(change) {
      change();
      entities.revision++;
      queueMicrotask(settle);
    },
  };
  const panel = shell.panel('Changes', (ui) => changesPanel(ui, changes), {
    icon: 'file-diff',
    open: false,
    rect: { x: 260, y: 56, width: 380 },
  });
  const whilePlaying = (): boolean => keeper.waiting > 0;
  shell.command({
    id: 'save',
    label: 'Export edits',
    icon: 'save',
    keys: ['f9', 'mod+s'],
    whileTyping: true,
    whilePlaying,
    run,
  });
  shell.on('fieldShown', (title, object, key) => overrides.restore(title, object, key, true));
  shell.on('opened', () => overrides.match());

  const targets = cached(entities, () => [...new Set([...open].flatMap((map) => map.targets))]);
  const creatables = cached(entities, (): Creatable[] =>
    [...new Map([...open].map((map) => [map.files[0], map])).values()].flatMap((map) => map.creatables),
  );
  const keeper: Keeper = {
    get targets() {
      return targets();
    },
    get creatables() {
      return creatables();
    },
    get revision() {
      return entities.revision;
    },
    get waiting() {
      if (isSettleDue) settle();
      return waitingCount;
    },
    targetOf: (object, instance) => entities.boundTo(object, instance),
    restore: (title, object, key) => overrides.restore(title, object, key, false),
    whyNotKept: (target, field) =>
      target instanceof EntityTarget ? target.file.broken : overrides.whyNotKept(target, field),
    record(edit) {
      if (!(edit.target instanceof EntityTarget)) overrides.record(edit);
      if (!isSettleDue) queueMicrotask(() => isSettleDue && settle());
      isSettleDue = true;
    },
  };
  const restorePanel: Maps['restorePanel'] = (title, draw) =>
    void ready.then(() => overrides.restorePanel(title, () => rehearse(draw)));
  return { keeper, openMap, save, restorePanel, followScene: () => overrides.follow() };
}

function cached<Value>(source: { readonly revision: number }, make: () => Value): () => Value {
  let [revision, value]: [number, Value?] = [-1];
  return () => {
    if (revision !== source.revision) [revision, value] = [source.revision, make()];
    return value!;
  };
}
