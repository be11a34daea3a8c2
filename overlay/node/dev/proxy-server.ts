import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { connect, type Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { brotliDecompressSync, unzipSync } from 'node:zlib';
import { createProxyServer } from 'http-proxy-3';
import { messageOf } from '../../../src/world/values.js';
import { checkHost } from '../guard.js';
import type { Tag } from '../page-scripts.js';
import { withTags } from './html.js';
import { DevError, type DevServer, type ServerSettings } from './options.js';
import { answerWith, startOwnServer } from './own-server.js';
import { servedFiles } from './served-files.js';

/** A bundler holds requests while it compiles, so a slow answer is told of and still waited for. */
const SLOW_MS = 10_000;

/** Stands in front of the game's own development server, and puts Scrim in each page that comes through. */
export async function serveProxy(settings: ServerSettings, target: URL): Promise<DevServer> {
  const { project, say } = settings;
  const silent = `Nothing answers at ${target.origin}. Start the game's own server first, and give --proxy the address that it prints.`;
  await reach(target).catch((cause: unknown) => {
    throw new DevError(silent, { cause });
  });

  // The server is on this machine, and its certificate is likely its own making.
  const options = { target: target.origin, changeOrigin: true, secure: false, cookieDomainRewrite: '' };
  const proxy = createProxyServer({ ...options, autoRewrite: true, protocolRewrite: 'http' });
  const pages = createProxyServer({ ...options, selfHandleResponse: true });
  // The library throws, unless it has a listener, when a browser resets a connection. That needs no answer.
  for (const each of [proxy, pages]) each.on('error', (_error, _request, connection) => connection.destroy());
  const fail = (response: ServerResponse): void => {
    say(silent);
    answerWith(response, 502, silent);
  };

  const { http, origin, close } = await startOwnServer(settings, servedFiles(project, target), (tags) => {
    pages.on('proxyRes', (answer, _, response) => {
      passPage(answer, response, tags, target).catch((error: unknown) => answerWith(response, 502, messageOf(error)));
    });
    return (request, response) => {
      speakAsTarget(request, target);
      if (!isForPage(request)) return proxy.web(request, response, {}, () => fail(response));
      for (const name of ['accept-encoding', 'if-none-match', 'if-modified-since']) delete request.headers[name];
      const slow = `${target.origin} has not answered for ${SLOW_MS / 1000} seconds. See what its own terminal says.`;
      const timer = setTimeout(() => response.headersSent || say(slow), SLOW_MS);
      response.on('close', () => clearTimeout(timer));
      pages.web(request, response, {}, () => fail(response));
    };
  });

  const sockets = new Set<Socket>();
  http.on('upgrade', (request, socket: Socket, head) => {
    socket.on('error', () => socket.destroy()).on('close', () => sockets.delete(socket));
    if (!isOwnSocket(request)) return void socket.end('HTTP/1.1 403 Forbidden\r\nconnection: close\r\n\r\n');
    sockets.add(socket);
    speakAsTarget(request, target);
    proxy.ws(request, socket, head, {}, () => socket.destroy());
  });

  return {
    url: origin + target.pathname + target.search,
    how: `in front of ${target.host}`,
    close() {
      for (const socket of sockets) socket.destroy();
      return close();
    },
  };
}

async function reach({ hostname, port, protocol }: URL): Promise<void> {
  const socket = connect(Number(port || (protocol === 'https:' ? 443 : 80)), hostname.replaceAll(/[[\]]/g, ''));
  socket.setTimeout(SLOW_MS, () => socket.destroy(new Error('timed out')));
  await once(socket, 'connect');
  socket.destroy();
}

function isForPage({ headers }: IncomingMessage): boolean {
  const destination = headers['sec-fetch-dest'];
  return destination ? /^(document|i?frame)$/.test(destination) : /text\/html|\*\/\*/.test(headers.accept ?? '*/*');
}

/** The target sees only its own host name, so its own check of who opens a socket has to be made here. */
function isOwnSocket(request: IncomingMessage): boolean {
  try {
    const own = `http://${checkHost(request, {})}`;
    return (request.headers.origin ?? own) === own;
  } catch {
    return false;
  }
}

/** Makes the requests of the proxy's own pages look like those of the target's. Other origins stay as they are. */
function speakAsTarget({ headers }: IncomingMessage, target: URL): void {
  const own = `http://${headers.host}`;
  if (headers.origin === own) headers.origin = target.origin;
  if (headers.referer?.startsWith(`${own}/`)) headers.referer = target.origin + headers.referer.slice(own.length);
}

async function passPage(
  answer: IncomingMessage,
  response: ServerResponse,
  tags: readonly Tag[],
  target: URL,
): Promise<void> {
  const { statusCode = 502, headers } = answer;
  const { location, 'content-encoding': encoding } = headers;
  if (location?.startsWith(`${target.origin}/`)) {
    headers.location = `http://${response.req.headers.host}${location.slice(target.origin.length)}`;
  }
  delete headers['transfer-encoding'];
  if (!/^text\/html\b/i.test(headers['content-type'] ?? '') || response.req.method === 'HEAD' || statusCode === 206) {
    answer.on('error', () => response.destroy());
    return void answer.pipe(response.writeHead(statusCode, headers));
  }
  const sent = await buffer(answer);
  const isPacked = encoding !== undefined && encoding !== 'identity';
  const page = withTags(isPacked ? (encoding === 'br' ? brotliDecompressSync : unzipSync)(sent) : sent, tags);
  for (const name of ['content-encoding', 'etag', 'last-modified']) delete headers[name];
  response.writeHead(statusCode, { ...headers, 'content-length': page.length, 'cache-control': 'no-store' }).end(page);
}
