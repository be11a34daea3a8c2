import { once } from 'node:events';
import { createServer, request, type RequestListener } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../maps/support.js';
import { dev, LEVEL, PAGE, withoutScrim } from './support.js';

/** A development server with this handler, whose sockets echo, and the proxy in front of it. */
async function behindProxy(handler: RequestListener, files: Record<string, string> = {}) {
  const server = createServer(handler).on('upgrade', ({ headers }, socket) => {
    socket.write(`HTTP/1.1 101 OK\r\nconnection: upgrade\r\nupgrade: websocket\r\nx-origin: ${headers.origin}\r\n\r\n`);
    socket.on('error', () => {}).pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  const target = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { target, stop, ...(await dev(folderWith(files).root, '--proxy', target)) };
}

test('puts Scrim in pages, packed or not, and passes all else through', async () => {
  const { get, port } = await behindProxy(({ url, headers, method }, response) => {
    const html = { 'content-type': 'text/html; charset=utf-8', etag: '"1"' };
    if (url === '/') response.writeHead(200, html).end(PAGE);
    else if (url === '/packed') response.writeHead(200, { ...html, 'content-encoding': 'gzip' }).end(gzipSync(PAGE));
    else if (url === '/old') response.writeHead(302, { location: `http://${headers.host}/new?a` }).end();
    else response.writeHead(418).end(`${method} ${url}`);
  });
  for (const path of ['/', '/packed']) {
    const { text, headers } = await get(path, { 'sec-fetch-dest': 'document' });
    expect([text.includes('@scrim/auto.js'), withoutScrim(text), headers.etag]).toEqual([true, PAGE, undefined]);
  }
  expect((await get('/', { 'sec-fetch-dest': 'empty' })).text).toBe(PAGE);
  for (const destination of ['document', 'empty']) {
    const headers = { 'sec-fetch-dest': destination };
    expect((await get('/old', headers)).headers.location).toBe(`http://127.0.0.1:${port}/new?a`);
    expect(await get('/api?b=1', headers, 'POST')).toMatchObject({ status: 418, text: 'POST /api?b=1' });
  }
  expect((await get('/', { host: 'elsewhere.example' })).status).toBe(403);
});

test("carries the sockets of its own pages, and no other's", async () => {
  const { port, target } = await behindProxy(() => {});
  const open = (origin: string) =>
    request({ host: '127.0.0.1', port, headers: { origin, connection: 'upgrade', upgrade: 'websocket' } }).end();

  const [answer, socket] = (await once(open(`http://127.0.0.1:${port}`), 'upgrade')) as [any, Socket];
  expect(answer.headers['x-origin']).toBe(target);
  socket.write('ping');
  expect(String((await once(socket, 'data'))[0])).toBe('ping');
  socket.destroy();
  expect((await once(open('https://elsewhere.example'), 'response'))[0].statusCode).toBe(403);
});

test('outlives a page that resets its socket, as a reload may', async () => {
  const { get, port } = await behindProxy((_, response) => response.end('here'));
  const thrown: unknown[] = [];
  const note = (error: unknown) => thrown.push(error);
  process.on('uncaughtExceptionMonitor', note);
  onTestFinished(() => void process.off('uncaughtExceptionMonitor', note));
  const opening = request({ host: '127.0.0.1', port, headers: { connection: 'upgrade', upgrade: 'websocket' } }).end();
  const [, socket] = (await once(opening, 'upgrade')) as [unknown, Socket];
  socket.resetAndDestroy();
  expect([(await get('/api')).text, thrown]).toEqual(['here', []]);
});

test('finds a level file by its bytes, wherever the bundler has put it', async () => {
  const [moved, twice, other] = [1, 2, 3].map((x) => LEVEL.replace('0', `${x}`)) as [string, string, string];
  const served: Record<string, string> = {
    '/8f3a.json': moved,
    '/b/one.json': twice,
    '/x.json': twice,
    '/api.json': other,
  };
  const files = { 'src/cave.json': moved, 'dist/8f3a.json': moved, 'api.json': LEVEL };
  const { locate } = await behindProxy(({ url }, response) => response.end(served[url!]), {
    ...files,
    'static/a/one.json': twice,
    'static/b/one.json': twice,
  });
  const found = await Promise.all(Object.keys(served).map(locate));
  expect(found).toEqual(['src/cave.json', 'static/b/one.json', undefined, undefined]);
});

test('says what to do when the server stops, and when it is not there at the start', async () => {
  const { get, stop, target, printed } = await behindProxy((_, response) => response.end());
  stop();
  const advice = `Nothing answers at ${target}. Start the game's own server`;
  for (const destination of ['document', 'script']) {
    const answer = await get('/', { 'sec-fetch-dest': destination });
    expect(answer).toMatchObject({ status: 502, text: expect.stringContaining(advice) });
  }
  expect(printed().split(advice)).toHaveLength(2);
  await expect(dev(folderWith({}).root, '--proxy', target)).rejects.toThrow(advice);
});
