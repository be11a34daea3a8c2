import type { ParseOptions } from '../../src/world/format.js';
import { hashBytes } from '../../src/world/hash.js';
import type { DraftEdit, DraftEntity } from '../../src/world/merge/draft-entity.js';
import { Draft } from '../../src/world/merge/draft.js';
import { isJournal, journalOf, replay } from '../../src/world/merge/journal.js';
import type { Fields, Problem } from '../../src/world/types.js';
import { counted, messageOf } from '../../src/world/values.js';
import { baseName, type SavePart } from '../saving/hosts/host.js';
import type { FileName } from '../saving/protocol.js';
import type { Recovery, StoreContext, StoreFile, WaitingEdit } from '../saving/store.js';
import type { Wording } from './wording.js';

/** How to read a file, and how to put its edits into words. */
export interface DocumentOptions extends ParseOptions {
  readonly word: (edit: DraftEdit, file: DocumentFile) => Wording;
}

/** A file that the page holds as a document of entities: a map, a map's side file, or the overrides file. */
export class DocumentFile implements StoreFile {
  readonly label: string;
  readonly draft: Draft;
  /** They hear of each entity that changes, with its fields from before; none if it did not exist. */
  readonly listeners = new Set<(entity: DraftEntity, previous: Fields | undefined) => void>();
  error: string | undefined;
  readonly #word: DocumentOptions['word'];
  #isDisposed = false;

  constructor(
    readonly name: FileName,
    bytes: Uint8Array,
    { word, ...options }: DocumentOptions,
    private readonly context: StoreContext,
  ) {
    this.#word = word;
    this.label = name.side === undefined ? name.path : name.path.replace(/[^/\\]*$/, () => name.side!);
    this.draft = new Draft(name.side ?? name.path, bytes, options);
    this.draft.onChange = (entity, previous) => this.listeners.forEach((listener) => listener(entity, previous));
    context.shell.on('disposed', () => (this.#isDisposed = true));
  }

  get problems(): readonly Problem[] {
    return this.draft.document.problems;
  }

  waiting(): WaitingEdit[] {
    const word = (edit: DraftEdit): Wording => this.#word(edit, this);
    return this.draft.waiting().map((edit) => new DocumentEdit(edit, this.draft, word));
  }

  journal(): object | undefined {
    return journalOf(this.draft);
  }

  recover(journal: unknown): Recovery | undefined {
    if (!isJournal(journal)) return undefined;
    return {
      summary: counted(journal.entries.length, 'entity', 'entities'),
      isStale: journal.hash !== this.draft.disk,
      restore: () => replay(this.draft, journal),
    };
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    return this.draft.document.toBytes();
  }

  prepareSave(): SavePart {
    const { base, disk, options } = this.draft;
    const { edits, commit } = this.draft.prepareSave();
    const request = { ...this.name, base, disk, records: options.records, edits };
    return { request, commit, toBytes: () => this.toBytes() };
  }

  async sync(hash?: string | null): Promise<void> {
    if (hash === this.draft.disk) this.error = undefined;
    else this.#merge(hash === null ? undefined : await this.context.host.read(this.name));
  }

  /** Takes the bytes that were just read. After the page's own save the document stays, so that an undo still restores its text. */
  reopen(bytes: Uint8Array): void {
    const hash = hashBytes(bytes);
    if (hash !== this.draft.disk || !this.draft.numbering.isComplete) this.#merge(bytes);
    else this.error = undefined;
    if (this.error) throw new Error(this.error);
  }

  #merge(bytes: Uint8Array | undefined): void {
    if (this.#isDisposed) return;
    const { draft, error } = this;
    const { shell } = this.context;
    const [name, disk] = [baseName(this.name), draft.disk];
    let hasChangedEntity = false;
    const note = (): void => void (hasChangedEntity = true);
    this.listeners.add(note);
    try {
      if (!bytes) throw new Error(`${this.label} is no longer on disk`);
      const refused = draft.rebase(bytes);
      this.error = undefined;
      if (refused.length > 0) {
        shell.toast(`${name} no longer takes ${counted(refused.length, 'edit')}`, {
          tone: 'error',
          detail: refused[0],
        });
      }
    } catch (thrown) {
      this.error = messageOf(thrown);
      if (this.error !== error) shell.toast(`${name} cannot be read`, { tone: 'error', detail: this.error });
    }
    this.listeners.delete(note);
    this.context.changed();
    if (draft.disk === disk) return;
    if (draft.waiting().some(({ isClash }) => isClash)) {
      shell.toast(`${name} changed on disk where you edited it`, {
        tone: 'warning',
        detail: 'Pick a side under Changes.',
      });
    } else {
      const detail = hasChangedEntity ? undefined : 'No entity changed. Reload for the game to see the rest.';
      shell.toast(`${name} changed on disk, and was merged`, { detail });
    }
  }
}

/** It is put into words only when it is shown, since thousands may wait and the panel shows a few. */
class DocumentEdit implements WaitingEdit {
  readonly keepMine: (() => void) | undefined;
  #wording: Wording | undefined;

  constructor(
    private readonly edit: DraftEdit,
    private readonly draft: Draft,
    private readonly word: (edit: DraftEdit) => Wording,
  ) {
    if (edit.isClash) this.keepMine = () => void edit.target.clashes?.delete(edit.field);
  }

  get subject(): string {
    return this.wording.subject;
  }

  get before(): string | undefined {
    return this.wording.before;
  }

  get after(): string {
    return this.wording.after;
  }

  revert(): void {
    this.draft.revert(this.edit);
  }

  private get wording(): Wording {
    return (this.#wording ??= this.word(this.edit));
  }
}
