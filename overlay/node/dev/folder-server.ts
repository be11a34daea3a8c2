import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { basename, dirname, join } from 'node:path';
import send from 'send';
import { globSync } from 'tinyglobby';
import { Refusal } from '../guard.js';
import { isProjectFile, pathOfUrl } from '../loaded-files.js';
import type { Tag } from '../page-scripts.js';
import { escapeHtml, withTags } from './html.js';
import { DevError, type DevServer, type ServerSettings } from './options.js';
import { answerWith, startOwnServer, type GameHandler } from './own-server.js';
import { missingPackages, notInstalled, type Project } from './project.js';
import { FolderTracing } from './tracing.js';

const PAGE = /\.html?$/i;
const INDEXES = ['index.html', 'index.htm'];
/** A game's own worker would answer from its cache with pages that have no Scrim in them, and with files as they were. */
const IDLE_WORKER = "addEventListener('install', () => skipWaiting());\n";

/** Serves a folder as it is, but for dot files, with Scrim in each page. */
export async function serveFolder(settings: ServerSettings, { dependencies }: Project): Promise<DevServer> {
  const { project } = settings;
  const index = indexIn(project);
  const pages = index ? [index] : pagesIn(project);
  if (pages.length === 0) {
    throw new DevError(
      `There is no HTML page in ${project}. Name the folder that holds the game's index.html, ` +
        `or start the game's own server and give its address with --proxy.`,
    );
  }
  const missing = missingPackages(project, dependencies).filter((name) =>
    pages.some((page) => readFileSync(join(project, page), 'latin1').includes(`node_modules/${name}/`)),
  );
  if (missing.length > 0) throw new DevError(notInstalled(project, missing));

  const { origin, close } = await startOwnServer(
    settings,
    (url) => fileOf(project, pathOfUrl(url)),
    (tags, sources) => folderHandler(settings, tags, sources && new FolderTracing(sources.registry)),
  );
  return { url: `${origin}/${!index && pages.length === 1 ? encodePath(pages[0]!) : ''}`, how: 'as it is', close };
}

function folderHandler(
  { project, say }: ServerSettings,
  tags: readonly Tag[],
  tracing: FolderTracing | undefined,
): GameHandler {
  return (request, response) => {
    const { method, url = '', headers } = request;
    if (method !== 'GET' && method !== 'HEAD') throw new Refusal(405, 'Files can only be read.');
    const path = pathOfUrl(url);
    if (!path) throw new Refusal(400, 'The address is malformed.');
    let file = fileOf(project, path);
    if (file && statSync(file).isDirectory()) {
      // The page's relative addresses count on the slash.
      if (!path.endsWith('/')) return redirect(response, url.replace(/^[/\\]+([^?]*)/, '/$1/'));
      const index = indexIn(file);
      if (!index) return sendText(response, 'text/html', Buffer.from(listOf(pagesIn(file))));
      file = fileOf(project, path + index);
    }
    if (!file) return notFound(path, response, say);
    if (headers['service-worker'] === 'script') return sendText(response, 'text/javascript', Buffer.from(IDLE_WORKER));
    if (PAGE.test(file) && isShownAsPage(request)) {
      return sendText(response, 'text/html', withTags(tracing?.page(file, url) ?? readFileSync(file), tags));
    }
    const isScript = headers['sec-fetch-dest'] === 'script';
    const traced = isScript ? tracing?.script(file, url, headers['sec-fetch-mode'] === 'cors') : undefined;
    if (traced) return sendText(response, 'text/javascript', traced);
    sendFile(request, response, file);
  };
}

/** The real path of what lies at a URL's path, if that may be served. */
function fileOf(project: string, path: string | undefined): string | undefined {
  const parts = path?.split(/[/\\]/);
  if (!parts || parts.some((part) => part.startsWith('.'))) return undefined;
  const named = join(project, ...parts);
  if (!existsSync(named)) return undefined;
  const real = realpathSync.native(named);
  // Package managers fill node_modules with links. Any other link must lead to a file that would be served anyway.
  return isProjectFile(project, real) || parts.includes('node_modules') ? real : undefined;
}

function notFound(path: string, response: ServerResponse, say: ServerSettings['say']): void {
  // Browsers ask for this by themselves, and would show the refusal as an error of the game's.
  if (path === '/favicon.ico') return void response.writeHead(204).end();
  if (path.includes('/node_modules/')) say(`The page needs ${encodePath(path)}, which is missing. Run "npm install".`);
  answerWith(response, 404, 'There is no such file. Dot files, and links that leave the folder, are not served.');
}

/** What a page fetches to read, such as a piece of HTML, must arrive as it is on disk. */
function isShownAsPage({ headers }: IncomingMessage): boolean {
  return /^(document|i?frame)$/.test(headers['sec-fetch-dest'] ?? 'document');
}

function sendText(response: ServerResponse, type: string, bytes: Buffer): void {
  const charset = isUtf8(bytes) ? '; charset=utf-8' : '';
  response.writeHead(200, { 'content-type': type + charset, 'cache-control': 'no-store' }).end(bytes);
}

function sendFile(request: IncomingMessage, response: ServerResponse, file: string): void {
  // A date has only seconds, so an export could go unnoticed by it.
  const options = { root: dirname(file), cacheControl: false, lastModified: false };
  send(request, encodeURIComponent(basename(file)), options).pipe(response.setHeader('cache-control', 'no-cache'));
}

function redirect(response: ServerResponse, location: string): void {
  response.writeHead(302, { location }).end();
}

function indexIn(folder: string): string | undefined {
  return INDEXES.find((name) => existsSync(join(folder, name)));
}

function pagesIn(folder: string): string[] {
  const options = { cwd: folder, deep: 3, followSymbolicLinks: false, ignore: ['**/node_modules/**'] };
  return globSync('**/*.{html,htm}', options).sort();
}

function listOf(pages: readonly string[]): string {
  const items = pages.map((page) => `<li><a href="./${escapeHtml(encodePath(page))}">${escapeHtml(page)}</a></li>`);
  return `<!doctype html><title>Pages</title><p>This folder has no index.html. Its pages:</p><ul>${items.join('')}</ul>`;
}

function encodePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}
