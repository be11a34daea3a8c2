import type { Edit } from '../../../src/world/document.js';
import type { Draft } from '../../../src/world/merge/draft.js';
import type { FileName, SaveAnswer } from '../protocol.js';

/** A file that is to be saved. */
export interface Outgoing {
  readonly name: FileName;
  readonly draft: Draft;
  readonly edits: readonly Edit[];
}

/** Where files come from and go to: a development server, or the user's own hands. */
export interface Host {
  /** What tells this project's journals from another's, and the path of its overrides file if it has one. */
  describe(): Promise<{ readonly project: string; readonly overrides?: string }>;
  /** A file's bytes, unless it is missing. */
  read(name: FileName, url?: string): Promise<Uint8Array | undefined>;
  /** The hash of each file as it is now, or null where it is gone. */
  hashes(names: readonly FileName[]): Promise<readonly (string | null)[]>;
  /** Writes all the files or none. `downloaded` says that they went to the browser's downloads instead. */
  save(files: readonly Outgoing[]): Promise<SaveAnswer & { readonly downloaded?: boolean }>;
  /** Calls `changed` whenever a file may have changed, until the signal ends. */
  watch(changed: () => void, signal: AbortSignal): void;
}

/** A file's name without its folders. */
export function baseName({ path, side }: FileName): string {
  return side ?? path.split(/[/\\]/).at(-1)!;
}
