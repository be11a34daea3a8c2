import { counted, messageOf } from '../../src/world/values.js';
import type { Shell } from '../shell/types.js';
import { changesPanel } from './changes-panel.js';
import { Changes } from './changes.js';
import type { Saved } from './files.js';
import { baseName, type Host } from './hosts/host.js';
import type { Store, StoreContext } from './store.js';

/** The way from the editor's edits to the game's files. */
export interface Saving {
  readonly changes: Changes;
  /** Exports every waiting edit, and gives the paths written. It rejects, with nothing written, if that fails. */
  readonly save: () => Promise<string[]>;
}

/** Adds the Changes panel and the Export command for some stores, which are asked in the order given. */
export function createSaving(
  shell: Shell,
  host: Host,
  createStores: (context: StoreContext) => readonly Store[],
): Saving {
  const showPanel = (): void => void (panel.isOpen = true);
  const changes = new Changes(shell, host, createStores, showPanel);

  async function save(): Promise<string[]> {
    shell.commitTyping();
    const saved = await changes.save().catch((error: unknown) => {
      const detail = `${messageOf(error).replace(/\.?$/, '.')} Your edits are still waiting.`;
      shell.toast('Nothing was exported', { tone: 'error', detail, seconds: 10 });
      throw error;
    });
    const { length: unkept } = changes.stores.unkept;
    if (saved.files.length > 0) announce(shell, saved);
    else if (unkept === 0) shell.toast('Nothing to export');
    if (unkept > 0) {
      shell.toast(`${counted(unkept, 'edit')} cannot be kept`, { tone: 'warning', detail: 'Changes says why.' });
      showPanel();
    }
    return saved.files.map(({ label }) => label);
  }

  // A toast has told the user of any failure.
  const run = (): void => void save().catch(() => {});
  const panel = shell.panel('Changes', (ui) => changesPanel(ui, changes, run), {
    icon: 'file-diff',
    open: false,
    rect: { x: 260, y: 56, width: 380 },
  });
  shell.command({
    id: 'save',
    label: 'Export edits',
    icon: 'save',
    keys: ['f9', 'mod+s'],
    whileTyping: true,
    whilePlaying: () => changes.count > 0,
    run,
  });
  shell.on('fieldShown', (title, object, key) => changes.stores.restoreValue(title, object, key, true));
  return { changes, save };
}

function announce(shell: Shell, { files, edits, downloaded }: Saved): void {
  const paths = files.map(({ label }) => label).join(', ');
  const names = files.map(({ name }) => baseName(name)).join(', ');
  const detail = paths === names ? undefined : paths;
  if (downloaded) shell.toast(`Downloaded ${names}`, { tone: 'success', detail: `Put it in place of ${paths}.` });
  else shell.toast(`Saved ${counted(edits, 'edit')} to ${names}`, { tone: 'success', detail });
}
