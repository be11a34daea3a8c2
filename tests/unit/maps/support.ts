import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, request, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { hashBytes } from '../../../src/world/hash.js';

export const WORLD = '[Initialize]\nt.cfg\n500\n500\n1 1 0\n[CollBox]\n10 0.50 30\n4 4 4\n[Trees]\nTrees.cfg\n#';
export const moveBox = (x: number) => [{ op: 'set', id: 'CollBox/0', field: 'position', value: [x, 0.5, 30] }];

/** A temporary folder with these files, gone when the test ends. */
export function folderWith(files: Record<string, string | Uint8Array>) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'scrim-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const write = (name: string, content: string | Uint8Array) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { root, write, read: (name: string) => readFileSync(join(root, name), 'utf8') };
}

/** Serves a handler on a free loopback port until the test ends. */
export async function listen(handler: RequestListener) {
  const server = createServer(handler);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return (server.address() as AddressInfo).port;
}

/** Speaks to the endpoint as its own page does. A header given as `undefined` is left out. */
export async function clientOf(port: number, prefix = '/__scrim/') {
  let token: string | undefined;
  function post(action: string, body: unknown, extra: Record<string, string | undefined> = {}, method = 'POST') {
    const all = { origin: `http://127.0.0.1:${port}`, 'content-type': 'application/json', 'x-scrim-token': token };
    const headers = Object.fromEntries(Object.entries({ ...all, ...extra }).filter(([, value]) => value !== undefined));
    return new Promise<{ status: number; text: string; headers: any }>((resolve, reject) => {
      const options = { host: '127.0.0.1', port, path: prefix + action, method, headers, agent: false };
      const sent = request(options, (response) => {
        let text = '';
        response.on('data', (chunk) => (text += chunk));
        response.on('end', () => resolve({ status: response.statusCode!, text, headers: response.headers }));
      });
      sent.on('error', reject).end(typeof body === 'string' ? body : JSON.stringify(body));
    });
  }
  const hello = await post('hello', {});
  if (hello.status === 200) token = JSON.parse(hello.text).token;
  return { post, hello };
}

/** One file's part of a save, made on this content. */
export function editsOn(content: string, path: string, edits: unknown[], side?: string) {
  const hash = hashBytes(new TextEncoder().encode(content));
  return { path, side, base: hash, disk: hash, edits };
}
