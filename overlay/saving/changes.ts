import { Files, type Saved } from './files.js';
import type { Host } from './hosts/host.js';
import { JournalStorage } from './journal-storage.js';
import { Journals } from './journals.js';
import type { Notice, Store, StoreContext, StoreFile, WaitingEdit } from './store.js';
import { Stores } from './stores.js';

/** All that waits for export in all stores. It keeps the journals up to date, and saves. */
export class Changes {
  readonly stores: Stores;
  /** Absent until the host has said which project this is. */
  journals: Journals | undefined;
  /** Why nothing can be saved from this page, if so. */
  whyReadOnly: string | undefined;
  notices: readonly Notice[] = [];
  readonly #files: Files;
  readonly #known = new Set<StoreFile>();
  readonly #ended = new AbortController();
  #waiting = new Map<StoreFile, readonly WaitingEdit[]>();
  #count = 0;
  #clashes = 0;
  #unapplied: readonly string[] = [];
  #isStale = false;

  /** `needsUser` is called when there is a clash to decide, a journal to restore or a notice to read. */
  constructor(
    shell: StoreContext['shell'],
    private readonly host: Host,
    createStores: (context: StoreContext) => readonly Store[],
    private readonly needsUser: () => void,
  ) {
    const changed = (): void => this.changed();
    const files = (this.#files = new Files(host, () => this.files, changed));
    this.stores = new Stores(createStores({ host, shell, inTurn: (work) => files.inTurn(work), changed }), changed);
    const storage = new JournalStorage();
    shell.on('disposed', () => {
      this.#update();
      this.#ended.abort();
      storage.close();
    });
    void Promise.all([host.describe(), storage.ready]).then(([{ project, whyReadOnly }]) => {
      if (this.#ended.signal.aborted) return;
      this.journals = new Journals(shell, storage, project);
      this.whyReadOnly = whyReadOnly && `Edits cannot be saved from this page: ${whyReadOnly}`;
      this.changed();
    });
  }

  get files(): StoreFile[] {
    return this.stores.all.flatMap(({ files }) => files);
  }

  /** The waiting edits by file, clashes first. */
  get waiting(): ReadonlyMap<StoreFile, readonly WaitingEdit[]> {
    this.#update();
    return this.#waiting;
  }

  /** How many edits wait. */
  get count(): number {
    this.#update();
    return this.#count;
  }

  /** What the stores' files hold that could not be applied to the game. */
  get unapplied(): readonly string[] {
    this.#update();
    return this.#unapplied;
  }

  /** Says that what waits may have changed. It is worked out once, when it is next needed or the task ends. */
  changed(): void {
    if (!this.#isStale) queueMicrotask(() => this.#update());
    this.#isStale = true;
  }

  /** Writes every waiting edit, or throws and writes none. */
  async save(): Promise<Saved> {
    await this.stores.ready;
    try {
      const saved = await this.#files.save();
      for (const store of this.stores.all) store.saved?.();
      return saved;
    } finally {
      this.#update();
      if (this.#clashes > 0) this.needsUser();
    }
  }

  #update(): void {
    if (this.#isStale && !this.#ended.signal.aborted) this.#recount();
  }

  /** It is apart from `#update`, which each frame calls, since entering a function with closures allocates. */
  #recount(): void {
    this.#isStale = false;
    const lists = this.files.map((file) => {
      this.#journal(file);
      return [file, file.waiting().toSorted((a, b) => Number(!a.keepMine) - Number(!b.keepMine))] as const;
    });
    const edits = lists.flatMap(([, list]) => list);
    const clashes = edits.filter(({ keepMine }) => keepMine).length;
    const notices = this.stores.all.flatMap((store) => store.notices ?? []);
    const loud = (list: readonly Notice[]): number => list.filter(({ isQuiet }) => !isQuiet).length;
    if (clashes > this.#clashes || loud(notices) > loud(this.notices)) this.needsUser();
    this.notices = notices;
    [this.#count, this.#clashes] = [edits.length, clashes];
    this.#waiting = new Map(lists.filter(([, list]) => list.length > 0));
    this.#unapplied = this.stores.all.flatMap(({ unapplied = [] }) => unapplied);
    this.stores.revision.bump();
  }

  #journal(file: StoreFile): void {
    if (!this.journals) return;
    if (!this.#known.has(file)) {
      if (this.#known.add(file).size === 1) this.host.watch(() => this.#files.sync(), this.#ended.signal);
      if (this.journals.find(file)) this.needsUser();
    }
    this.journals.write(file);
  }
}
