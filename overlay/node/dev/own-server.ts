// What the file server and the proxy share: the guard, the endpoint and the page's scripts, in front of the game.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { messageOf } from '../../../src/world/values.js';
import { createEndpoint } from '../endpoint.js';
import { checkHost, Refusal } from '../guard.js';
import { instrument } from '../instrument/index.js';
import { LoadedFiles, type FileOfUrl } from '../loaded-files.js';
import type { Middleware } from '../options.js';
import { endpointAt, pageScripts, type Tag } from '../page-scripts.js';
import { Sources } from '../source/index.js';
import { listen, LOOPBACK } from './listen.js';
import type { ServerSettings } from './options.js';

/** What answers the requests that are not Scrim's own. */
export type GameHandler = (request: IncomingMessage, response: ServerResponse) => void;

/** A server of Scrim's own that is listening. */
export interface OwnServer {
  readonly http: Server;
  /** Such as `http://127.0.0.1:5173`. */
  readonly origin: string;
  readonly close: () => Promise<void>;
}

/** Starts a server. `serveGame` is given the tags that every page needs, and what traces scripts. */
export async function startOwnServer(
  { project, port, scrim, say, unseen }: ServerSettings,
  fileOf: FileOfUrl,
  serveGame: (tags: readonly Tag[], sources: Sources | undefined) => GameHandler,
): Promise<OwnServer> {
  const loaded = new LoadedFiles(project, fileOf, () => scrim.maps === undefined);
  const sources = scrim.source ? new Sources({ root: project, project, instrument, notify: say }) : undefined;
  const endpoint = createEndpoint({ ...scrim, root: project, endpoint: endpointAt('/') }, () => {}, loaded, sources);
  const scripts = pageScripts(scrim, '/', unseen);
  const game = serveGame(scripts.tags, sources);
  const chain: Middleware[] = [endpoint.middleware, guardHost, scripts.middleware, loaded.middleware, game];

  const http = createServer((request, response) => {
    const step = (index: number): void => {
      try {
        chain[index]!(request, response, () => step(index + 1));
      } catch (error) {
        answerWith(response, error instanceof Refusal ? error.status : 500, messageOf(error));
      }
    };
    step(0);
  });
  return {
    http,
    origin: `http://${LOOPBACK}:${await listen(http, port)}`,
    async close() {
      http.close().closeAllConnections();
      await once(http, 'close');
    },
  };
}

/** Refuses a host name that is not known, through which another site could read the game's files. */
export const guardHost: Middleware = (request, response, next) => {
  try {
    checkHost(request, {});
  } catch {
    return answerWith(response, 403, `three-scrim dev answers only as ${LOOPBACK} or localhost.`);
  }
  next?.();
};

/** Ends a response with a message in plain text. */
export function answerWith(response: ServerResponse, status: number, message: string): void {
  if (response.headersSent) return void response.destroy();
  const headers = { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' };
  response.writeHead(status, { ...headers, 'cache-control': 'no-store' }).end(`${message}\n`);
}
