import { counted } from '../../src/world/values.js';
import type { Host } from './hosts/host.js';
import type { StoreFile } from './store.js';

/** How often a save starts again after it finds that a file has changed on disk. */
const MAX_TRIES = 3;

/** What a save wrote. */
export interface Saved {
  readonly files: readonly StoreFile[];
  readonly edits: number;
  /** True if the files went to the browser's downloads. */
  readonly downloaded: boolean;
}

/** Keeps the files of all stores in step with the disk. Reads and saves take turns, so none sees another half done. */
export class Files {
  #queue: Promise<unknown> = Promise.resolve();
  #isSyncDue = false;

  /** `changed` is called whenever what waits in the files may have changed. */
  constructor(
    private readonly host: Host,
    private readonly all: () => readonly StoreFile[],
    private readonly changed: () => void,
  ) {}

  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const turn = this.#queue.then(work);
    this.#queue = turn.catch(() => {});
    return turn;
  }

  /** Writes every waiting edit, or throws and writes none. */
  save(): Promise<Saved> {
    return this.inTurn(() => this.#save().finally(this.changed));
  }

  /** Has each file catch up with the disk. */
  sync(): void {
    if (this.#isSyncDue) return;
    this.#isSyncDue = true;
    const turn = this.inTurn(async () => {
      this.#isSyncDue = false;
      const files = this.all();
      const hashes = await this.host.hashes(files.map(({ name }) => name));
      for (const [index, hash] of hashes.entries()) await files[index]!.sync(hash);
    });
    // A server that is away is asked again when it is back, and a save says so if it is not.
    void turn.catch(() => {}).then(this.changed);
  }

  async #save(): Promise<Saved> {
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const all = this.all();
      const waiting = all.map((file) => file.waiting());
      const [files, edits] = [all.filter((_, index) => waiting[index]!.length > 0), waiting.flat()];
      if (files.length === 0) return { files, edits: 0, downloaded: false };
      const clashes = edits.filter(({ keepMine }) => keepMine).length;
      if (clashes > 0) {
        const verb = clashes === 1 ? 'clashes' : 'clash';
        throw new Error(`${counted(clashes, 'edit')} ${verb} with a change on disk; pick a side under Changes`);
      }
      const parts = files.map((file) => file.prepareSave());
      const answer = await this.host.save(parts);
      if ('hashes' in answer) {
        parts.forEach((part, index) => part.commit(answer.hashes[index]!));
        return { files, edits: edits.length, downloaded: answer.downloaded ?? false };
      }
      for (const file of answer.stale.map((index) => files[index]!)) {
        await file.sync();
        if (file.error) throw new Error(file.error);
      }
    }
    throw new Error('the files keep changing on disk');
  }
}
