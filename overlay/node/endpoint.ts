import { randomBytes } from 'node:crypto';
import { realpathSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { hashText } from '../../src/world/hash.js';
import { messageOf } from '../../src/world/values.js';
import {
  PAGE_HEADER,
  TOKEN_HEADER,
  type FileEdits,
  type FileName,
  type Hello,
  type LocateAnswer,
  type SaveAnswer,
  type StatusAnswer,
} from '../saving/protocol.js';
import type { SourceFileEdits } from '../saving/source-protocol.js';
import { checkCaller, checkToken, Refusal } from './guard.js';
import type { LoadedFiles } from './loaded-files.js';
import type { Middleware, MiddlewareOptions } from './options.js';
import { Pages } from './pages.js';
import { recoverExport, replaceFiles } from './replace.js';
import { asFileEdits, asFileName, filesOf, readBody } from './requests.js';
import { MapFiles } from './map-files.js';
import type { PreparedSource } from './source/exports.js';
import type { Sources } from './source/index.js';
import { asSourceFileEdits } from './source/requests.js';
import { createWatch } from './watch.js';

/** The endpoint, with what the Vite plugin asks of it. */
export interface Endpoint {
  readonly middleware: Middleware;
  /** Whether the pages take up the latest change of the file at this real path themselves, and need no reload. */
  isLive(path: string): boolean;
}

/**
 * The endpoint that reads maps and takes edits, for a development server that is not Vite.
 *
 * @example
 * ```ts
 * import { scrimMiddleware } from 'three-scrim/vite';
 *
 * app.use(scrimMiddleware({ maps: ['public/levels/one.json'] }));
 * ```
 */
export function scrimMiddleware(options: MiddlewareOptions = {}): Middleware {
  return createEndpoint(options, () => {}).middleware;
}

/**
 * Builds the endpoint. `written` hears the real path of each file that a save replaced, `loaded` knows the server's
 * URLs, and `sources` is there if the server traces the game's code.
 */
export function createEndpoint(
  options: MiddlewareOptions,
  written: (path: string) => void,
  loaded?: LoadedFiles,
  sources?: Sources,
): Endpoint {
  if (options.maps !== undefined && !Array.isArray(options.maps)) {
    throw new TypeError(`Scrim's \`maps\` option takes a list, such as ['public/levels/*.json']`);
  }
  const root = realpathSync.native(options.root ?? process.cwd());
  const prefix = (options.endpoint ?? '/__scrim/').replace(/\/?$/, '/');
  const maps = new MapFiles(root, options, loaded);
  const pages = new Pages();
  const watch = createWatch(() => [...maps.opened, ...(sources?.registry.files.map(({ real }) => real) ?? [])]);
  const hello: Hello = {
    token: randomBytes(24).toString('hex'),
    project: hashText(root),
    overrides: maps.overrides,
    source: sources && true,
  };

  try {
    recover();
  } catch (error) {
    console.warn(`Scrim: ${messageOf(error)}`);
  }

  function recover(): void {
    const outcome = recoverExport(root);
    if (outcome) console.warn(`Scrim: ${outcome}`);
  }

  function traced(): Sources {
    if (!sources) throw new Refusal(403, "the game's code is edited only with the option `source: true`");
    return sources;
  }

  // Maps and source files are written together, or not at all.
  function save(files: readonly (FileEdits | SourceFileEdits)[]): SaveAnswer {
    recover();
    const mapFiles = files.filter((file) => 'edits' in file);
    const prepared = maps.prepare(mapFiles);
    const parts = files.map((file) => {
      if (!('edits' in file)) return traced().exports.prepare(file);
      const index = mapFiles.indexOf(file);
      return prepared.stale.includes(index) ? undefined : { hash: prepared.hashes[index]! };
    });
    if (!parts.every((part) => part !== undefined))
      return { stale: parts.flatMap((part, index) => (part ? [] : index)) };
    const code = parts.filter((part): part is PreparedSource => 'commit' in part);
    const replacements = [...prepared.replacements, ...code.map(({ replacement }) => replacement)];
    if (new Set(replacements.map(({ path }) => path)).size < replacements.length)
      throw new Refusal(400, 'a file is named twice');
    const changed = replacements.filter(({ before, after }) => !before || Buffer.compare(before, after) !== 0);
    replaceFiles(root, changed);
    for (const part of code) part.commit();
    for (const { path } of changed) written(path);
    return { hashes: parts.map(({ hash }) => hash) };
  }

  function hashOf(name: FileName, found: (real: string) => void): string | null {
    try {
      return name.isSource ? traced().hash(name.path, found) : maps.hash(name, found);
    } catch {
      return null;
    }
  }

  async function answer(request: IncomingMessage, response: ServerResponse, url: string): Promise<void> {
    checkCaller(request, options);
    const [action, query] = url.split('?');
    if (action === 'events') {
      checkToken(new URLSearchParams(query).get('token'), hello.token);
      return watch.listen(response);
    }
    if (action !== 'hello') checkToken(request.headers[TOKEN_HEADER], hello.token);
    const body = await readBody(request);
    if (action === 'hello') return send(response, 200, hello);
    const page = String(request.headers[PAGE_HEADER] ?? '');
    const found = (real: string): void => pages.open(page, real);
    if (action === 'leave') {
      pages.leave(page);
      return send(response, 200, {});
    }
    if (action === 'save') {
      return send(
        response,
        200,
        save(filesOf(body, (file) => (file.isSource ? asSourceFileEdits(file) : asFileEdits(file)))),
      );
    }
    if (action?.startsWith('source/'))
      return send(response, 200, await traced().answer(action.slice('source/'.length), body, found));
    if (action === 'locate') {
      const real = typeof body.url === 'string' ? await loaded?.locate(body.url) : undefined;
      return send(response, 200, { path: real && maps.pathOf(real) } satisfies LocateAnswer);
    }
    if (action === 'status') {
      const hashes = filesOf(body, asFileName).map((name) => hashOf(name, found));
      return send(response, 200, { hashes } satisfies StatusAnswer);
    }
    if (action !== 'read') throw new Refusal(404, `there is no request "${action}"`);
    const bytes = maps.read(asFileName(body), found);
    // Most maps lack some side file, and a 404 would show as an error in the game's console.
    response.writeHead(bytes ? 200 : 204, { 'content-type': 'application/octet-stream' }).end(bytes);
  }

  return {
    isLive(path) {
      const code = sources?.registry.at(path);
      return pages.hasOpen(path) && (!code || traced().reloads.holds(code));
    },
    middleware(request: IncomingMessage & { originalUrl?: string }, response, next) {
      const url = request.originalUrl ?? request.url ?? '';
      if (!url.startsWith(prefix)) return next ? next() : send(response, 404, { error: 'not found' });
      // The host server's CORS must not let another origin read these answers.
      response.removeHeader('access-control-allow-origin');
      answer(request, response, url.slice(prefix.length)).catch((error: unknown) => {
        send(response, error instanceof Refusal ? error.status : 422, { error: messageOf(error) });
      });
    },
  };
}

function send(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { 'content-type': 'application/json', 'cache-control': 'no-store' });
  response.end(JSON.stringify(body));
}
