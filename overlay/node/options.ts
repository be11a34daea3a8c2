import type { IncomingMessage, ServerResponse } from 'node:http';
import type { MapFormat } from '../../src/world/format.js';
import type { ShellOptions } from '../shell/types.js';

/** Which files the page may edit, and who may ask. */
export interface EndpointOptions {
  /** Paths and globs, from the root or absolute. The side files of a `.world` come with it. */
  readonly maps?: readonly string[];
  /** Where edits go that belong to no map: `scrim.overrides.json` in the root by default. `false` turns it off. */
  readonly overrides?: string | false;
  /** Formats of your own. Give the same ones to `attach`. */
  readonly formats?: readonly MapFormat[];
  /** Lets other machines, such as a tablet on your network, read and change the maps. */
  readonly allowRemote?: boolean;
  /** Host names that the page may be served from, besides `localhost` and IP addresses. */
  readonly allowedHosts?: readonly string[];
}

/** The options of the Vite plugin. */
export interface PluginOptions extends EndpointOptions {
  /** Puts the overlay on every page, with no `attach` call in the game. It takes those of its options that are data. */
  readonly auto?: boolean | ShellOptions;
  /** Traces the game's own code in development, so that an export changes the numbers there. */
  readonly source?: boolean;
  /** Has `vite build` put the overrides file in the game, with a small script that applies it. */
  readonly applyInBuild?: boolean;
}

/** The options of the endpoint where there is no Vite to ask. */
export interface MiddlewareOptions extends EndpointOptions {
  /** The folder that paths start from. The default is the working directory. */
  readonly root?: string;
  /** The URL path to answer under, which `attach` takes as `endpoint`. The default is `/__scrim/`. */
  readonly endpoint?: string;
}

/** A handler for `node:http`, Connect, Express or webpack-dev-server. */
export type Middleware = (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;
