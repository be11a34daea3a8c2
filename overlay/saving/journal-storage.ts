const PREFIX = 'three-scrim.journal';
const DATABASE = 'three-scrim';
const TABLE = 'journals';

/**
 * Holds journals twice. `localStorage` is written at once, so it outlasts a crash, but games clear it. IndexedDB
 * holds a copy, from which a cleared journal is still found.
 */
export class JournalStorage {
  /** Resolves once the copies of earlier visits are read. It never rejects. */
  readonly ready: Promise<void>;
  private readonly copies = new Map<string, string>();
  private database: IDBDatabase | undefined;

  constructor() {
    // Where IndexedDB is missing or blocked, localStorage serves alone.
    this.ready = this.load().catch(() => {});
  }

  /** The journals whose keys start with a prefix, oldest first. */
  find(prefix: string): [key: string, text: string][] {
    const found = new Map([...this.copies, ...localEntries()].filter(([key]) => key.startsWith(PREFIX + prefix)));
    return [...found.keys()].sort().map((key) => [key.slice(PREFIX.length), found.get(key)!]);
  }

  /** Stores a journal, or with no text removes it. Throws if `localStorage` is full or blocked. */
  write(key: string, text: string | undefined): void {
    this.copies.delete(PREFIX + key);
    this.copy(PREFIX + key, text);
    if (text === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, text);
  }

  /** Whether a `storage` event says that another tab removed this journal. */
  isRemoved(key: string, event: StorageEvent): boolean {
    return event.newValue === null && (event.key === null || event.key === PREFIX + key);
  }

  close(): void {
    void this.ready.then(() => this.database?.close());
  }

  private async load(): Promise<void> {
    const opening = indexedDB.open(DATABASE, 1);
    opening.addEventListener('upgradeneeded', () => opening.result.createObjectStore(TABLE));
    const database = (this.database = await resultOf(opening));
    // A game that deletes every database must not be kept waiting by this connection.
    database.addEventListener('versionchange', () => database.close());
    const table = database.transaction(TABLE).objectStore(TABLE);
    const [keys, texts] = await Promise.all([resultOf(table.getAllKeys()), resultOf<unknown[]>(table.getAll())]);
    for (const [index, key] of keys.entries()) {
      if (typeof key === 'string' && typeof texts[index] === 'string') this.copies.set(key, texts[index]);
    }
  }

  private copy(key: string, text: string | undefined): void {
    try {
      const transaction = this.database?.transaction(TABLE, 'readwrite');
      if (text === undefined) transaction?.objectStore(TABLE).delete(key);
      else transaction?.objectStore(TABLE).put(text, key);
      // Committing now, not at the end of the task, lets the write outlive a reload that follows at once.
      transaction?.commit();
    } catch {
      this.database = undefined;
    }
  }
}

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.addEventListener('success', () => resolve(request.result));
    request.addEventListener('error', () => reject(request.error));
  });
}

function localEntries(): [string, string][] {
  try {
    return Object.entries<string>(localStorage);
  } catch {
    return [];
  }
}
