import type { FileEdits, FileName, SaveAnswer } from '../protocol.js';
import type { SourceFileEdits } from '../source-protocol.js';

/** One file's part of a save. */
export interface SavePart {
  /** What the endpoint is sent. */
  readonly request: FileEdits | SourceFileEdits;
  /** The whole new file, for a page with no endpoint. */
  toBytes?(): Uint8Array<ArrayBuffer>;
  /** Is called with the file's new hash once the save is on disk. */
  commit(hash: string): void;
}

/** What a host knows of the project. */
export interface Project {
  /** Tells this project's journals from another's. */
  readonly project: string;
  /** The path of the overrides file, unless that is turned off. */
  readonly overrides?: string;
  /** True if the server traces the game's code. */
  readonly source?: boolean;
  /** Why nothing can be saved from this page, if so. */
  readonly whyReadOnly?: string;
}

/** Where files come from and go to: a development server, or the user's own hands. */
export interface Host {
  describe(): Promise<Project>;
  /** The path of the map behind a URL that the page has loaded, if that file may be edited. */
  locate?(url: string): Promise<string | undefined>;
  /** A file's bytes, unless it is missing. */
  read(name: FileName, url?: string): Promise<Uint8Array | undefined>;
  /** The hash of each file as it is now, or null where it is gone. */
  hashes(names: readonly FileName[]): Promise<readonly (string | null)[]>;
  /** Writes all the files or none. `downloaded` says that they went to the browser's downloads instead. */
  save(parts: readonly SavePart[]): Promise<SaveAnswer & { readonly downloaded?: boolean }>;
  /** Makes any other request of a development server. */
  ask?<Answer>(action: string, body: object): Promise<Answer>;
  /** Calls `changed` whenever a file may have changed, until the signal ends. */
  watch(changed: () => void, signal: AbortSignal): void;
}

/** A file's name without its folders. */
export function baseName({ path, side }: FileName): string {
  return side ?? path.split(/[/\\]/).at(-1)!;
}
