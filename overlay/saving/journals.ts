import { isJournal, journalOf, replay, type Journal } from '../../src/world/merge/journal.js';
import type { Shell } from '../shell/types.js';
import { counted, type OpenFile } from './files.js';
import { baseName } from './hosts/host.js';

/** Edits that another visit left unsaved. */
export interface Offer {
  readonly file: OpenFile;
  readonly key: string;
  readonly journal: Journal;
}

/** Keeps waiting edits in `localStorage`, which is written at once and so outlasts a crash. Each page has its own keys. */
export class Journals {
  readonly offers: Offer[] = [];
  /** Why waiting edits would not survive a reload, while that is so. */
  warning: string | undefined;
  project = '';
  readonly #page = Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
  readonly #written = new Map<OpenFile, string>();

  constructor(private readonly shell: Pick<Shell, 'toast' | 'on'>) {
    // Another tab is offered this one's edits too, and may discard them while they still wait here.
    const putBack = ({ key, newValue }: StorageEvent): void => {
      for (const [file, text] of this.#written) {
        if (newValue === null && (key === null || key === this.#prefix(file) + this.#page)) this.#store(file, text);
      }
    };
    addEventListener('storage', putBack);
    shell.on('disposed', () => removeEventListener('storage', putBack));
  }

  /** Looks for what earlier visits left of a file. True if there is something. */
  find(file: OpenFile): boolean {
    const offers = storedKeys()
      .filter((key) => key.startsWith(this.#prefix(file)))
      .sort()
      .flatMap((key) => {
        const journal = readStored(key);
        return isJournal(journal) ? { file, key, journal } : [];
      });
    if (offers.length === 0) return false;
    this.offers.push(...offers);
    this.shell.toast(`${baseName(file.name)} has unsaved edits from an earlier visit`, {
      detail: 'Restore or discard them under Changes in the editor.',
    });
    return true;
  }

  /** Brings a file's journal up to date. True if it is stored. */
  write(file: OpenFile): boolean {
    const journal = journalOf(file.draft);
    const text = journal && JSON.stringify(journal);
    return text === this.#written.get(file) || this.#store(file, text);
  }

  restore(offer: Offer): void {
    const refused = replay(offer.file.draft, offer.journal);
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
    localStorage.removeItem(offer.key);
  }

  #store(file: OpenFile, text: string | undefined): boolean {
    const key = this.#prefix(file) + this.#page;
    try {
      if (text === undefined) localStorage.removeItem(key);
      else localStorage.setItem(key, text);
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

  #prefix({ name }: OpenFile): string {
    return `three-scrim.journal${JSON.stringify([this.project, name.path, name.side ?? ''])}`;
  }
}

function storedKeys(): string[] {
  try {
    return Object.keys(localStorage);
  } catch {
    return [];
  }
}

function readStored(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(key) ?? '');
  } catch {
    return undefined;
  }
}
