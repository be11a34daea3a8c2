import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import scrim, { scrimMiddleware, type PluginOptions } from 'three-scrim/vite';
import { build, createServer, preview, type InlineConfig } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { clientOf, editsOn, folderWith, listen, moveBox, WORLD } from './support.js';

const FILES = { 'index.html': '<!doctype html><title>Game</title>', 'maps/A.world': WORLD, 'other/B.world': WORLD };
const save = (path = 'maps/A.world') => ({ files: [editsOn(WORLD, path, moveBox(11))] });
const configOf = (root: string, options: PluginOptions): InlineConfig => ({
  root,
  configFile: false,
  logLevel: 'silent',
  plugins: [scrim(options)],
});

async function serve(root: string, options: PluginOptions = { maps: ['maps/*.world'] }, base = '/') {
  const server = await createServer({
    ...configOf(root, options),
    base,
    optimizeDeps: { noDiscovery: true },
    server: { host: '127.0.0.1', port: 0, cors: true, allowedHosts: true, hmr: false, watch: null },
  });
  await server.listen();
  onTestFinished(() => server.close());
  const { port } = server.httpServer!.address() as AddressInfo;
  return { port, ...(await clientOf(port, `${base}__scrim/`)) };
}

test('saves under a base path with HMR off, and tells the page where', async () => {
  const { root, read } = folderWith(FILES);
  const { port, post } = await serve(root, undefined, '/my/game/');
  const page = await (await fetch(`http://127.0.0.1:${port}/my/game/`)).text();
  expect(page).toContain('<meta name="three-scrim" content="/my/game/__scrim/">');
  expect((await post('save', save())).status).toBe(200);
  expect(read('maps/A.world')).toBe(WORLD.replace('10 0.50', '11 0.50'));
});

describe('who may save', () => {
  test("refuses foreign callers although Vite's own checks are off", async () => {
    const { root, read } = folderWith(FILES);
    const { port, post } = await serve(root);
    const cases: [Record<string, string | undefined>, number, string][] = [
      [{ origin: 'https://elsewhere.example' }, 403, 'only pages of'],
      [{ origin: `http://127.0.0.1:${port + 1}` }, 403, 'only pages of'],
      [{ origin: 'null' }, 403, 'only pages of'],
      [{ origin: undefined }, 403, 'only pages of'],
      [{ 'sec-fetch-site': 'same-site' }, 403, 'only pages of'],
      [{ host: 'elsewhere.example', origin: 'http://elsewhere.example' }, 403, 'is not known'],
      [{ host: 'localhost.example', origin: 'http://localhost.example' }, 403, 'is not known'],
      [{ 'x-scrim-token': undefined }, 403, 'token'],
      [{ 'x-scrim-token': 'f'.repeat(48) }, 403, 'token'],
      [{ 'content-type': 'text/plain' }, 415, 'application/json'],
    ];
    for (const [headers, status, cause] of cases) {
      const answer = await post('save', save(), headers);
      expect(answer, JSON.stringify(headers)).toMatchObject({ status, text: expect.stringContaining(cause) });
      expect(answer.headers['access-control-allow-origin']).toBeUndefined();
    }
    expect((await post('hello', {}, { origin: `http://localhost:${port + 1}` })).status).toBe(403);
    expect((await post('events?token=guess', '', {}, 'GET')).status).toBe(403);
    expect(read('maps/A.world')).toBe(WORLD);
  });

  test('takes a host name that the user lists', async () => {
    const { post } = await serve(folderWith(FILES).root, { maps: ['maps/*.world'], allowedHosts: ['game.test'] });
    expect((await post('save', save(), { host: 'game.test:80', origin: 'http://game.test:80' })).status).toBe(200);
  });

  test.each([
    [false, 403],
    [true, 200],
  ])('with allowRemote %s, answers another machine with %i', async (allowRemote, status) => {
    const middleware = scrimMiddleware({ root: folderWith(FILES).root, allowRemote });
    const port = await listen((request, response) => {
      Object.defineProperty(request.socket, 'remoteAddress', { value: '192.0.2.7' });
      middleware(request, response);
    });
    expect((await clientOf(port)).hello.status).toBe(status);
  });
});

describe('what may be saved', () => {
  test('only configured files, whatever path or link leads elsewhere', async () => {
    const { root, read } = folderWith({ ...FILES, 'maps/notes.txt': WORLD });
    symlinkSync(join(root, 'other/B.world'), join(root, 'maps/Link.world'));
    symlinkSync(join(root, 'other'), join(root, 'maps/linked'));
    symlinkSync(join(root, 'other/B.world'), join(root, 'maps/Trees.cfg'));
    const { post } = await serve(root, { maps: ['maps/**/*.world'] });
    const outside = ['other/B.world', 'maps/../other/B.world', join(root, 'other/B.world'), 'maps/New.world'];
    for (const path of [...outside, 'maps/Link.world', 'maps/linked/B.world', 'maps/notes.txt', 'maps/A.world\0']) {
      expect((await post('save', save(path))).status, path).toBe(403);
      expect((await post('read', { path })).status, path).toBe(403);
    }
    expect((await post('read', { path: 'maps/A.world', side: 'notes.txt' })).status).toBe(403);
    expect((await post('read', { path: 'maps/A.world', side: 'Trees.cfg' })).status).toBe(204);
    expect([read('other/B.world'), read('maps/notes.txt')]).toEqual([WORLD, WORLD]);
  });

  test('no file that a map is made to name, unless it is a .cfg beside it', async () => {
    const { root } = folderWith({
      'maps/A.world': WORLD.replace('Trees.cfg', 'game.js\n../up.cfg'),
      'maps/game.js': '',
      'up.cfg': '',
    });
    const { post } = await serve(root);
    expect((await post('read', { path: 'maps/A.world', side: 'game.js' })).status).toBe(403);
    expect((await post('read', { path: 'maps/A.world', side: '../up.cfg' })).status).toBe(204);
  });

  test('not what a pattern with ! leaves out', async () => {
    const { post } = await serve(folderWith(FILES).root, { maps: ['**/*.world', '!other/*'] });
    expect([(await post('save', save())).status, (await post('save', save('other/B.world'))).status]).toEqual([
      200, 403,
    ]);
  });

  test('awkward names, outside the root and in another letter case', async () => {
    const folder = "Serpent's Pass;3 (é)!";
    const { root, read } = folderWith({ 'game/index.html': '', [`${folder}/A [1].World`]: WORLD });
    for (const pattern of [join(root, folder, 'A [1].World'), `../${folder}/*.world`, join(root, '**/*.world')]) {
      const { post } = await serve(join(root, 'game'), { maps: [pattern] });
      expect((await post('read', { path: `../${folder}/a [1].world` })).text, pattern).toBe(WORLD);
    }
    const { post } = await serve(join(root, 'game'), { maps: [`../${folder}/*.world`] });
    await post('save', save(`../${folder}/a [1].world`));
    expect(read(`${folder}/A [1].World`)).toContain('11 0.50');
    expect(readdirSync(join(root, folder))).toEqual(['A [1].World']);
  });

  test('nothing in a build or a preview', async () => {
    const { root, read } = folderWith(FILES);
    const config = () => configOf(root, { maps: ['maps/*.world'] });
    await build(config());
    expect(readFileSync(join(root, 'dist/index.html'), 'utf8')).not.toContain('scrim');
    const server = await preview({ ...config(), preview: { host: '127.0.0.1', port: 0 } });
    onTestFinished(() => server.close());
    const { hello, post } = await clientOf((server.httpServer.address() as AddressInfo).port);
    expect([hello.status, (await post('save', save())).status]).toEqual([404, 404]);
    expect(read('maps/A.world')).toBe(WORLD);
  });
});
