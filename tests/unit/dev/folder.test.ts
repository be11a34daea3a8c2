import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withTags } from '../../../overlay/node/dev/html.js';
import { editsOn, folderWith } from '../maps/support.js';
import { dev, LEVEL, moveCrate, PAGE, withoutScrim } from './support.js';

test('serves files as they are, puts Scrim first in pages, and adds nothing to the folder', async () => {
  const files = { 'index.html': PAGE, 'sounds/C#4 (50%).ogg': 'tone', 'a/index.html': PAGE, 'x.mjs': '', 'x.wasm': '' };
  const { root } = folderWith(files);
  const before = readdirSync(root, { recursive: true });
  const { get, url, printed, close } = await dev(root);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(printed()).toContain(url);

  const { text } = await get('/?level=2');
  expect(text).toMatch(/<head><meta name="three-scrim".*auto\.js.*<\/script>\n<title>/);
  expect(withoutScrim(text)).toBe(PAGE);
  expect((await get('/index.html', { 'sec-fetch-dest': 'empty' })).text).toBe(PAGE);
  expect((await get('/a?b=c')).headers.location).toBe('/a/?b=c');
  expect((await get('//a')).headers.location).toBe('/a/');
  const sound = `/sounds/${encodeURIComponent('C#4 (50%).ogg')}`;
  expect(await get(sound, { range: 'bytes=1-2' })).toMatchObject({ status: 206, text: 'on' });
  expect((await get('/x.mjs')).headers['content-type']).toContain('javascript');
  expect((await get('/x.wasm')).headers['content-type']).toBe('application/wasm');
  expect([(await get('/none.js')).status, (await get('/x.mjs/y')).status]).toEqual([404, 404]);
  expect([(await get('/%E0')).status, (await get('/x.mjs', {}, 'PUT')).status]).toEqual([400, 405]);
  await close();
  expect(readdirSync(root, { recursive: true })).toEqual(before);
});

test('keeps back dot files, what lies outside, and everything from a strange host name', async () => {
  const files = { 'game/index.html': PAGE, 'game/.env': 'secret', 'game/.git/config': 'secret', 'other.txt': 'secret' };
  const { root, write } = folderWith({ ...files, 'game/real/a.txt': 'open', 'store/lib/a.txt': 'open' });
  write('game/node_modules/keep', '');
  const links = { out: '..', 'env.txt': '.env', in: 'real', 'node_modules/lib': '../../store/lib' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, 'game', name));
  const { get } = await dev(join(root, 'game'));

  const paths = ['/.env', '/%2eenv', '/.git/config', '/../other.txt', '/..%2fother.txt', '/..%5cother.txt'];
  for (const path of [...paths, '/out/other.txt', '/env.txt']) expect((await get(path)).status, path).toBe(404);
  for (const path of ['/in/a.txt', '/node_modules/lib/a.txt']) expect((await get(path)).text, path).toBe('open');
  expect((await get('/real/a.txt', { host: 'elsewhere.example' })).status).toBe(403);
  const foreign = await get('/real/a.txt', { origin: 'https://elsewhere.example' });
  expect(foreign.headers['access-control-allow-origin']).toBeUndefined();
});

test("a game's service worker is replaced by one that caches nothing", async () => {
  const { get } = await dev(folderWith({ 'index.html': PAGE, 'sw.js': 'onfetch = fromCache;' }).root);
  expect((await get('/sw.js', { 'service-worker': 'script' })).text).not.toContain('fetch');
});

test('with no index.html, the address is that of the one page, or of a list of them', async () => {
  expect((await dev(folderWith({ 'my game/play.html': PAGE }).root)).url).toMatch(/\/my%20game\/play\.html$/);
  const { get } = await dev(folderWith({ 'a.html': PAGE, 'b/<c>.html': PAGE }).root);
  expect((await get('/')).text).toMatch(/href=".\/a.html".*href=".\/b\/%3Cc%3E.html">b\/&#60;c/);
});

test.each([
  ['|<canvas></canvas>'],
  ['\uFEFF<!DOCTYPE html>|\n<header>'],
  ['<!-- <head> -->\n<!doctype html>\n<HTML lang="a>b">\n<HEAD profile=x>|\n<script type="importmap">'],
  ['<?xml version="1.0"?><html>|<body><script>"<head>"</script>'],
])('tags go where the bar is in %j', (marked) => {
  const page = withTags(Buffer.from(marked.replace('|', '')), [{ tag: 'meta', attrs: { name: '"' } }]);
  expect(String(page)).toBe(marked.replace('|', '<meta name="&#34;">'));
});

test('a page keeps its encoding, and lends its nonce', async () => {
  const latin = Buffer.from('<head><meta charset="latin1"><script nonce="a+1">"é"</script>', 'latin1');
  const { get } = await dev(
    folderWith({ 'index.html': latin, 'wide.html': Buffer.from('\uFEFF<p>é', 'utf16le') }).root,
  );
  const { bytes, headers } = await get('/');
  expect([withoutScrim(bytes.toString('latin1')), headers['content-type']]).toEqual([
    latin.toString('latin1'),
    'text/html',
  ]);
  expect(bytes.toString()).toMatch(/auto\.js"[^>]* nonce="a\+1"/);
  expect(withoutScrim((await get('/wide.html')).text)).toBe('\uFEFF<p>é');
});

describe('tracing', () => {
  const CODE = 'const x = 7.5;\nmesh.position.set(x, 1, 2);\n';
  const AS_SCRIPT = { 'sec-fetch-dest': 'script', 'sec-fetch-mode': 'no-cors' };
  const FILES = {
    'index.html': `<script src="a.js"></script><script src="b.js" integrity="sha256-x"></script><script>${CODE}</script>`,
    'strict.html': `<meta http-equiv="Content-Security-Policy" content="script-src 'sha256-x'"><script>${CODE}</script>`,
    'a.js': CODE,
    'b.js': CODE,
    'broken.js': 'const = 1;',
  };

  test('changes the scripts that a page runs, but not those that it reads or checks by a hash', async () => {
    const { get, printed } = await dev(folderWith(FILES).root);
    expect((await get('/')).text).not.toContain(CODE);
    expect((await get('/a.js', AS_SCRIPT)).text).toContain('sourceMappingURL');
    expect((await get('/a.js', { 'sec-fetch-dest': 'empty' })).text).toBe(CODE);
    expect((await get('/b.js', AS_SCRIPT)).text).toBe(CODE);
    expect(withoutScrim((await get('/strict.html')).text)).toBe(FILES['strict.html']);
    expect([(await get('/broken.js', AS_SCRIPT)).text, printed()]).toEqual([
      'const = 1;',
      expect.stringContaining('broken.js'),
    ]);
  });

  test('is turned off by --no-source', async () => {
    const { get } = await dev(folderWith(FILES).root, '--no-source');
    const { text } = await get('/');
    expect([text.includes('trace.js'), withoutScrim(text)]).toEqual([false, FILES['index.html']]);
    expect((await get('/a.js', AS_SCRIPT)).text).toBe(CODE);
  });
});

describe('level files', () => {
  const LEVELS = { 'index.html': PAGE, 'levels/a b.json': LEVEL, 'levels/c.json': LEVEL };
  const save = (path: string) => ({ files: [editsOn(LEVEL, path, moveCrate)] });

  test('are maps once a page has loaded them, behind every guard of the endpoint', async () => {
    const { root, read } = folderWith(LEVELS);
    const { get, post, locate } = await dev(root);
    await get('/levels/c.json', { 'sec-fetch-site': 'cross-site' });
    await get('/levels/a%20b.json?v=3');
    expect((await post('save', save('levels/c.json'))).status).toBe(403);
    for (const headers of [{ origin: 'https://elsewhere.example' }, { 'x-scrim-token': undefined }]) {
      expect((await post('save', save('levels/a b.json'), headers)).status).toBe(403);
    }
    expect(read('levels/a b.json')).toBe(LEVEL);
    expect((await post('save', save('levels/a b.json'))).status).toBe(200);
    expect((await get('/levels/a%20b.json')).text).toBe(LEVEL.replace('[0,', '[2,'));
    expect(await locate('/levels/a%20b.json?v=3')).toBe('levels/a b.json');
  });

  test.each([
    'package.json',
    'tsconfig.app.json',
    'site.manifest.json',
    '.hidden/level.json',
    'node_modules/a/level.json',
    'game.js',
  ])('%s is none, though it is loaded', async (name) => {
    const { get, post, locate } = await dev(folderWith({ ...LEVELS, [name]: LEVEL }).root);
    await get(`/${name}`);
    expect([await locate(`/${name}`), (await post('save', save(name))).status]).toEqual([undefined, 403]);
  });

  test('are narrowed by --maps, which says when it matches nothing', async () => {
    const { root } = folderWith(LEVELS);
    const { locate, printed } = await dev(root, '--maps', 'levels/c*.json');
    expect([await locate('/levels/a%20b.json'), await locate('/levels/c.json')]).toEqual([undefined, 'levels/c.json']);
    expect(printed()).not.toContain('--maps');
    expect((await dev(root, '--maps', 'none/*')).printed()).toContain('--maps matches no file');
  });
});
