// What the page and the endpoint say to each other. Each request is a JSON POST to the endpoint's URL plus its name.
import type { Operation } from '../../src/world/document.js';

/** The `<meta>` through which the Vite plugin tells the page the endpoint's URL. */
export const META_NAME = 'three-scrim';
/** The request header that carries the token. */
export const TOKEN_HEADER = 'x-scrim-token';
/** The request header that tells one page from another. A page says `leave` when it no longer follows its files. */
export const PAGE_HEADER = 'x-scrim-page';

/** The answer to `hello`, the one request that needs no token. */
export interface Hello {
  readonly token: string;
  /** Tells apart projects that take turns on one port. */
  readonly project: string;
  /** The overrides file, from the root, unless it is turned off. */
  readonly overrides?: string;
  /** True if the server traces the game's code, and takes edits of it. */
  readonly source?: boolean;
}

/** Names a file that the server was configured with. */
export interface FileName {
  readonly path: string;
  /** Names a side file of the map at `path` instead of the map. */
  readonly side?: string;
  /** True for a file of the game's code, which the server has traced. */
  readonly isSource?: boolean;
}

/** One file's part of a `save`. */
export interface FileEdits extends FileName {
  /** The hash of the version that the edits start from. */
  readonly base: string;
  /** The hash of the version that the page takes to be on disk. */
  readonly disk: string;
  readonly records?: readonly string[];
  readonly edits: readonly Operation[];
}

/** The answer to `save`: each file's new hash, or the indexes of the files that the page must read again first. */
export type SaveAnswer = { readonly hashes: readonly string[] } | { readonly stale: readonly number[] };

/** The answer to `status`: each file's hash, or null where it is gone. */
export interface StatusAnswer {
  readonly hashes: readonly (string | null)[];
}

/** The answer to `locate`: the path of the map that the server answers a URL with, if that file may be edited. */
export interface LocateAnswer {
  readonly path?: string;
}
