import type { PluginOptions } from '../options.js';

/** What `three-scrim dev` was asked for. */
export interface DevOptions {
  /** The game's folder, from the working directory. */
  readonly folder: string;
  /** Without one, a free port is found. */
  readonly port?: number;
  readonly source: boolean;
  /** Paths and globs from the folder. Without any, every level file that a page loads is a map. */
  readonly maps?: readonly string[];
  /** The address of the game's own development server. */
  readonly proxy?: URL;
}

/** What each kind of server is started with. */
export interface ServerSettings {
  /** The real path of the game's folder. */
  readonly project: string;
  readonly port: number | undefined;
  readonly scrim: PluginOptions;
  /** Tells the user something, once. */
  readonly say: (message: string) => void;
  /** Hears the path of a page that has made no renderer. */
  readonly unseen: (page: string) => void;
}

/** A server that is listening. */
export interface DevServer {
  /** The address to open. */
  readonly url: string;
  /** How the game is served, in a few words. */
  readonly how: string;
  close(): Promise<void>;
}

/** A reason why the game cannot be served, in words that say what to do. */
export class DevError extends Error {}
