import type { MapFormat } from '../../src/world/format.js';
import { hashBytes } from '../../src/world/hash.js';
import { Draft } from '../../src/world/merge/draft.js';
import type { DraftEntity, PendingField } from '../../src/world/merge/draft-entity.js';
import type { Fields } from '../../src/world/types.js';
import { messageOf } from '../../src/world/values.js';
import type { Shell } from '../shell/types.js';
import { baseName, type Host } from './hosts/host.js';
import type { FileName } from './protocol.js';

const MAX_TRIES = 3;

/** One file that the page has read. It stays for as long as the page does, so that no waiting edit is dropped. */
export interface OpenFile {
  readonly name: FileName;
  /** Its path, for people. */
  readonly label: string;
  readonly draft: Draft;
  readonly listeners: Set<(row: DraftEntity, previous: Fields | undefined) => void>;
  /** Why the version on disk cannot be read, while that is so. */
  broken?: string;
}

/** What the rest of the maps hear from the files. */
export interface FilesListener {
  opened(file: OpenFile): void;
  /** What waits may have changed, other than by a gesture. */
  settled(): void;
  clashed(): void;
}

/** The files of the page, kept in step with the disk. Reads and saves take turns, so none sees another half done. */
export class Files {
  readonly all: OpenFile[] = [];
  readonly #ended = new AbortController();
  #queue: Promise<unknown> = Promise.resolve();
  #isSyncDue = false;

  constructor(
    private readonly host: Host,
    private readonly shell: Pick<Shell, 'toast' | 'on'>,
    private readonly formats: readonly MapFormat[] | undefined,
    private readonly listener: FilesListener,
  ) {
    shell.on('disposed', () => this.#ended.abort());
  }

  /** Reads a file, unless it is missing. Its ids are then those that the game gets from the file as it is now. */
  open(name: FileName, { section, url }: { section?: string; url?: string } = {}): Promise<OpenFile | undefined> {
    return this.#inTurn(async () => {
      const bytes = await this.host.read(name, url);
      if (!bytes) return undefined;
      const known = this.all.find((file) => file.name.path === name.path && file.name.side === name.side);
      if (known) {
        const hash = hashBytes(bytes);
        if (hash !== known.draft.base || hash !== known.draft.disk) this.#merge(known, bytes);
        if (known.broken) throw new Error(known.broken);
        return known;
      }
      const draft = new Draft(name.side ?? name.path, bytes, { formats: this.formats, section });
      const label = name.side === undefined ? name.path : name.path.replace(/[^/\\]*$/, () => name.side!);
      const file: OpenFile = { name, label, draft, listeners: new Set() };
      draft.onChange = (row, previous) => file.listeners.forEach((listener) => listener(row, previous));
      if (this.all.push(file) === 1) this.host.watch(() => this.#sync(), this.#ended.signal);
      this.listener.opened(file);
      return file;
    });
  }

  /** Writes every waiting edit, or throws and writes none. */
  save(): Promise<{ files: OpenFile[]; edits: number; downloaded: boolean }> {
    return this.#inTurn(async () => {
      for (let tries = 0; tries < MAX_TRIES; tries++) {
        const waiting = this.all.map(({ draft }) => draft.waiting());
        const files = this.all.filter((_, index) => waiting[index]!.length > 0);
        if (files.length === 0) return { files, edits: 0, downloaded: false };
        this.#checkClashes(waiting.flat());
        const outgoing = files.map(({ name, draft }) => ({ name, draft, ...draft.prepareSave() }));
        const answer = await this.host.save(outgoing);
        if ('hashes' in answer) {
          outgoing.forEach(({ commit }, index) => commit(answer.hashes[index]!));
          this.listener.settled();
          return { files, edits: waiting.flat().length, downloaded: answer.downloaded ?? false };
        }
        for (const file of answer.stale.map((index) => files[index]!)) {
          this.#merge(file, await this.host.read(file.name));
          if (file.broken) throw new Error(file.broken);
        }
      }
      throw new Error('the files keep changing on disk');
    });
  }

  #checkClashes(waiting: readonly PendingField[]): void {
    const count = waiting.filter(({ isClash }) => isClash).length;
    if (count === 0) return;
    this.listener.clashed();
    throw new Error(
      `${counted(count, 'edit')} ${count === 1 ? 'clashes' : 'clash'} with a change on disk; pick a side under Changes`,
    );
  }

  #sync(): void {
    if (this.#isSyncDue) return;
    this.#isSyncDue = true;
    const turn = this.#inTurn(async () => {
      this.#isSyncDue = false;
      const hashes = await this.host.hashes(this.all.map(({ name }) => name));
      for (const [index, hash] of hashes.entries()) {
        const file = this.all[index]!;
        if (hash === file.draft.disk) file.broken = undefined;
        else this.#merge(file, hash === null ? undefined : await this.host.read(file.name));
      }
      this.listener.settled();
    });
    // A server that is away is asked again when it is back, and a save says so if it is not.
    turn.catch(() => {});
  }

  #merge(file: OpenFile, bytes: Uint8Array | undefined): void {
    const { draft, broken } = file;
    const [name, disk] = [baseName(file.name), draft.disk];
    if (this.#ended.signal.aborted) return;
    let isShown = false;
    const note = (): void => void (isShown = true);
    file.listeners.add(note);
    try {
      if (!bytes) throw new Error(`${file.label} is no longer on disk`);
      const refused = draft.rebase(bytes);
      file.broken = undefined;
      if (refused.length > 0) {
        this.shell.toast(`${name} no longer takes ${counted(refused.length, 'edit')}`, {
          tone: 'error',
          detail: refused[0],
        });
      }
    } catch (error) {
      file.broken = messageOf(error);
      if (file.broken !== broken) this.shell.toast(`${name} cannot be read`, { tone: 'error', detail: file.broken });
    }
    file.listeners.delete(note);
    this.listener.settled();
    if (draft.disk === disk) return;
    if (draft.waiting().some(({ isClash }) => isClash)) {
      this.listener.clashed();
      this.shell.toast(`${name} changed on disk where you edited it`, {
        tone: 'warning',
        detail: 'Pick a side under Changes.',
      });
    } else {
      const detail = isShown ? undefined : 'No record changed. Reload for the game to see the rest.';
      this.shell.toast(`${name} changed on disk, and was merged`, { detail });
    }
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const turn = this.#queue.then(work);
    this.#queue = turn.catch(() => {});
    return turn;
  }
}

/** `1 edit`, `2 edits`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
