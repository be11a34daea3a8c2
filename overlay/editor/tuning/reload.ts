import { isList } from '../../../src/world/values.js';
import { realNow } from '../../scene/time/real-time.js';
import type { Command } from '../../shell/types.js';
import type { Needs } from '../parts.js';

export type ReloadNeeds = Needs<'shell' | 'selection' | 'targets'>;

/** For how long after the load the selected objects are looked for, and how often. */
const [SEARCH_MS, SEARCH_EVERY_MS] = [10_000, 250];
const MAX_SELECTED = 200;

/** What the command needs of the overlay. */
export interface Reloader {
  readonly save: () => Promise<unknown>;
  readonly open: () => void;
}

/** The command that exports and reloads, after which the editor is open again with the same selection. */
export function reloadCommand({ shell, selection, targets }: ReloadNeeds, overlay: Reloader): Command {
  let timer: ReturnType<typeof setTimeout> | undefined;
  shell.on('disposed', () => clearTimeout(timer));

  const store = shell.remember('reload', 1, ({ objects, instances }) => {
    if (!isList(objects) || !isList(instances)) return;
    const endMs = realNow() + SEARCH_MS;
    const search = (): void => {
      const found = (targets.provenance?.find(objects) ?? []).flatMap((object, index) => {
        const instance = instances[index];
        return object ? targets.of(object, typeof instance === 'number' ? instance : undefined) : [];
      });
      if (selection.targets.length > 0) return;
      if (found.length === objects.length || realNow() > endMs) selection.set(found);
      else timer = setTimeout(() => shell.guard('restoring the selection', search), SEARCH_EVERY_MS);
    };
    store({});
    overlay.open();
    search();
  });

  const reload = (): void => {
    const selected = selection.targets.filter(({ object }) => object).slice(-MAX_SELECTED);
    const objects = targets.provenance?.keysOf(selected.map(({ object }) => object!)) ?? [];
    store({ objects, instances: selected.map(({ instance }) => instance ?? null) });
    location.reload();
  };
  return {
    id: 'reload',
    label: 'Export and reload',
    icon: 'rotate-cw',
    keys: ['shift+f9'],
    whileTyping: true,
    // If the export fails, a toast says so, and the page stays.
    run: () => void overlay.save().then(reload, () => {}),
  };
}
