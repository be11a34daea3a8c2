import { readdirSync, readFileSync } from 'node:fs';
import { get } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import scrim from 'three-scrim/vite';
import { build, createServer } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { TRACER_GLOBAL } from '../../../src/source/types.js';
import { hashText } from '../../../src/world/hash.js';
import { clientOf, folderWith } from '../maps/support.js';

const FILES = {
  'index.html':
    '<script src="/old.js"></script><script>f(1)</script><script type="module">\r\nimport "/src/main.ts";\r\nf(2)</script>',
  'public/old.js': 'function f(x) { globalThis.x = x * 3 }',
  'src/main.ts':
    "\ufeffimport level from './level.json';\nimport more from '@/more.json';\nconst x: number = 7.5;\nf(x, level, more);\n",
  'src/level.json': '{ "x": 1 }',
  'src/more.json': '{ "x": 1 }',
  'src/other.json': '{ "x": 1 }',
};

function configOf(root: string, plugins = [scrim({ source: true })]) {
  return {
    root,
    configFile: false,
    logLevel: 'silent',
    plugins,
    resolve: { alias: { '@': join(root, 'src') } },
  } as const;
}

async function serve() {
  const folder = folderWith(FILES);
  const server = await createServer({
    ...configOf(folder.root),
    optimizeDeps: { noDiscovery: true },
    server: { host: '127.0.0.1', port: 0, watch: null },
  });
  await server.listen();
  onTestFinished(() => server.close());
  const { port } = server.httpServer!.address() as AddressInfo;
  const load = (path: string, headers = {}) =>
    new Promise<string>((resolve) => {
      get({ host: '127.0.0.1', port, path, headers, agent: false }, async (response) =>
        resolve((await response.toArray()).join('')),
      );
    });
  const { post } = await clientOf(port);
  const set = (path: keyof typeof FILES, token: string, value: number) => {
    const [hash, start] = [hashText(FILES[path]), FILES[path].indexOf(token)];
    const wanted = [{ op: 'set', start, end: start + token.length, token, value }];
    return post('save', { files: [{ path, isSource: true, disk: hash, versions: [{ hash, saved: [], wanted }] }] });
  };
  return { ...folder, server, load, post, set };
}

test('traces modules, classic scripts and inline scripts, and nothing that is read as text or runs elsewhere', async () => {
  const { server, load } = await serve();
  const page = await load('/');
  expect(page.indexOf('/@scrim/trace.js')).toBeLessThan(page.indexOf('/old.js'));
  expect(page).toContain(TRACER_GLOBAL);
  expect(await load('/index.html?html-proxy&index=0.js')).toContain(TRACER_GLOBAL);
  expect(await load('/src/main.ts')).toContain(hashText(FILES['src/main.ts']));
  expect(await load('/old.js', { 'sec-fetch-dest': 'script', 'sec-fetch-mode': 'no-cors' })).toContain(TRACER_GLOBAL);
  expect(await load('/old.js')).toBe(FILES['public/old.js']);
  for (const url of ['/src/main.ts?raw', '/src/main.ts?worker_file&type=module']) {
    expect(await load(url), url).not.toContain(TRACER_GLOBAL);
  }
  expect((await server.environments.ssr!.transformRequest('/src/main.ts'))!.code).not.toContain(TRACER_GLOBAL);
});

test('JSON that a traced module imports may be edited, and other JSON may not', async () => {
  const { load, post } = await serve();
  await load('/src/main.ts');
  const locate = async (url: string) => JSON.parse((await post('locate', { url })).text).path;
  const urls = ['/src/level.json', '/@/more.json', '/src/other.json?import'];
  expect(await Promise.all(urls.map(locate))).toEqual(['src/level.json', 'src/more.json', undefined]);
});

test('an export sends no update, and the next load has the new text', async () => {
  const { root, server, load, set, read, write } = await serve();
  for (const url of ['/', '/index.html?html-proxy&index=0.js', '/src/main.ts']) await load(url);
  const send = vi.spyOn(server.environments.client.hot, 'send');
  const notice = async (path: string) => {
    server.watcher.emit('change', join(root, path));
    await new Promise((resolve) => setTimeout(resolve, 100));
  };
  await set('src/main.ts', '7.5', 8.25);
  await set('index.html', '2', 9.25);
  expect(await load('/src/main.ts')).toContain('8.25');
  await load('/');
  expect(await load('/index.html?html-proxy&index=0.js')).toContain('9.25');
  for (const path of ['src/main.ts', 'index.html']) await notice(path);
  expect(send).not.toHaveBeenCalled();

  write('src/main.ts', `${read('src/main.ts')}more();`);
  await notice('src/main.ts');
  await expect.poll(() => send.mock.calls.flat()).toMatchObject([{ type: 'full-reload' }]);
});

test('a production build is the same byte for byte', async () => {
  const { root } = folderWith(FILES);
  const built = async (plugins?: []) => {
    await build(configOf(root, plugins));
    const files = readdirSync(join(root, 'dist'), { recursive: true, withFileTypes: true }).filter((it) => it.isFile());
    return files.map(({ name, parentPath }) => [name, readFileSync(join(parentPath, name), 'latin1')]);
  };
  const plain = await built([]);
  expect(plain).toHaveLength(3);
  expect(await built()).toEqual(plain);
});
