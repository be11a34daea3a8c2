import { counted } from '../../src/world/values.js';
import type { Shell } from '../shell/types.js';
import { baseName } from './hosts/host.js';
import type { JournalStorage } from './journal-storage.js';
import type { Recovery, StoreFile } from './store.js';

/** Edits that another visit left unsaved, which the user may restore or discard. */
export interface Offer extends Recovery {
  readonly file: StoreFile;
  readonly key: string;
}

/** Keeps waiting edits in the browser's storage, so that they outlast a reload or a crash. Each page has its own keys. */
export class Journals {
  readonly offers: Offer[] = [];
  /** Why waiting edits would not survive a reload, while that is so. */
  warning: string | undefined;
  readonly #page = Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
  readonly #written = new Map<StoreFile, string>();

  /** `project` tells apart the projects that take turns on one port. */
  constructor(
    private readonly shell: Pick<Shell, 'toast' | 'on'>,
    private readonly storage: JournalStorage,
    private readonly project: string,
  ) {
    // Another tab is offered this one's edits too, and may discard them while they still wait here.
    const putBack = (event: StorageEvent): void => {
      for (const [file, text] of this.#written) {
        if (text && storage.isRemoved(this.#prefix(file) + this.#page, event)) this.#store(file, text);
      }
    };
    addEventListener('storage', putBack);
    shell.on('disposed', () => removeEventListener('storage', putBack));
  }

  /** Looks for what earlier visits left of a file. True if there is something. */
  find(file: StoreFile): boolean {
    const offers = this.storage.find(this.#prefix(file)).flatMap(([key, text]): Offer[] => {
      const recovery = file.recover(parse(text));
      return recovery ? [{ ...recovery, file, key }] : [];
    });
    if (offers.length === 0) return false;
    this.offers.push(...offers);
    this.shell.toast(`${baseName(file.name)} has unsaved edits from an earlier visit`, {
      detail: 'Restore or discard them under Changes in the editor.',
    });
    return true;
  }

  /** Brings a file's journal up to date. True if it is stored. */
  write(file: StoreFile): boolean {
    const journal = file.journal();
    const text = journal && JSON.stringify(journal);
    return text === this.#written.get(file) || this.#store(file, text);
  }

  restore(offer: Offer): void {
    const refused = offer.restore();
    if (refused.length > 0) {
      this.shell.toast(`${counted(refused.length, 'edit')} could not be restored`, {
        tone: 'error',
        detail: refused[0],
      });
    }
    // The old journal goes only once this page's own holds the edits.
    if (this.write(offer.file)) this.discard(offer);
    else this.offers.splice(this.offers.indexOf(offer), 1);
  }

  discard(offer: Offer): void {
    this.offers.splice(this.offers.indexOf(offer), 1);
    this.storage.write(offer.key, undefined);
  }

  #store(file: StoreFile, text: string | undefined): boolean {
    // The storage's second copy may hold it even if this throws, so it is removed again once the edits are saved.
    this.#written.set(file, '');
    try {
      this.storage.write(this.#prefix(file) + this.#page, text);
    } catch (error) {
      const isFull = error instanceof DOMException && error.name === 'QuotaExceededError';
      const detail = `The browser's storage is ${isFull ? 'full' : 'blocked'}. Export before you reload.`;
      if (!this.warning) this.shell.toast('Unsaved edits will not survive a reload', { tone: 'warning', detail });
      this.warning = detail;
      return false;
    }
    if (text === undefined) this.#written.delete(file);
    else this.#written.set(file, text);
    this.warning = undefined;
    return true;
  }

  #prefix({ name }: StoreFile): string {
    return JSON.stringify([this.project, name.path, name.side ?? '']);
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
