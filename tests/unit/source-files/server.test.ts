import { chmodSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { scrimMiddleware } from 'three-scrim/vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { hashText } from '../../../src/world/hash.js';
import { clientOf, editsOn, folderWith, listen, moveBox, WORLD } from '../maps/support.js';
import { loadPage, startServer } from './project.js';

const GAME = 'slab(7.5);\n';
const SET = { op: 'set', start: 5, end: 8, token: '7.5', value: 2 };
const part = (wanted: unknown[] = [SET], path = 'game.js', more = {}) => {
  const hash = hashText(GAME);
  return { path, isSource: true, disk: hash, versions: [{ hash, saved: [], wanted, ...more }] };
};

async function start(files: Record<string, string | Uint8Array> = {}) {
  const server = await startServer(folderWith({ 'game.js': GAME, ...files }));
  server.serve('game.js');
  return server;
}

test('instruments only the code of the game itself, once for each text', async () => {
  const three = `/** Copyright 2010-2021 Three.js Authors */\n${'f();\n'.repeat(5000)}`;
  const others = {
    'node_modules/a/a.js': GAME,
    '.cache/a.js': GAME,
    'vendor/a.js': GAME,
    'a.min.js': GAME,
    'a.css': '',
    'three.js': three,
  };
  const { root, serve, instrument, hello } = await start(others);
  symlinkSync(join(folderWith({ 'far.js': GAME }).root, 'far.js'), join(root, 'far.js'));
  symlinkSync(join(root, 'node_modules/a/a.js'), join(root, 'linked.js'));
  expect([...Object.keys(others), 'far.js', 'linked.js'].filter(serve)).toEqual([]);
  expect(serve('game.js')).toBe(`/* traced */${GAME}`);
  expect(instrument).toHaveBeenCalledOnce();
  expect(JSON.parse(hello.text).source).toBe(true);
});

test('a file that does not parse is served as it is with one notice, and cannot be edited', async () => {
  const { serve, write, notify, post } = await start({ 'bad.js': '@@' });
  expect([serve('bad.js'), serve('bad.js'), write('bad.js', '@@@'), serve('bad.js')].filter(Boolean)).toEqual([]);
  expect(notify.mock.calls).toEqual([['bad.js does not parse. It is served as it is.']]);
  expect((await post('save', { files: [part([], 'bad.js')] })).status).toBe(403);
});

test.each<[string, object, number, string]>([
  ['a file that was not served', part([SET], 'other.js'), 403, 'not a file that this server has traced'],
  ['another spelling of the path', part([SET], './game.js'), 403, 'not a file that this server has traced'],
  ['text as a value', part([{ ...SET, value: '1); run(' }]), 400, 'must be a number or a boolean'],
  ['NaN', part([{ ...SET, value: NaN }]), 400, 'must be a number or a boolean'],
  ['a value of another type', part([{ ...SET, value: true }]), 422, 'true is not a number'],
  ['another token', part([{ ...SET, token: '7.6' }]), 422, 'is not a piece of code'],
  ['part of a token', part([{ ...SET, end: 6, token: '7' }]), 422, 'is not a piece of code'],
  ['an insertion', part([{ ...SET, op: 'insert', text: 'run()' }]), 400, 'op must be'],
  ['text as an axis', part([{ ...SET, op: 'assign', axis: 'x; run()' }]), 400, 'takes an axis'],
  [
    'text as the value of an axis',
    part([{ ...SET, op: 'assign', axis: 'scale.x', value: 'run()' }]),
    400,
    'and a number',
  ],
  ['two values for one site', part([SET, SET]), 400, 'same site'],
  ['a copy inside itself', part([{ ...SET, op: 'copy', id: 'a', copy: 'a' }]), 400, 'must come after'],
])('refuses %s', async (_, file, status, cause) => {
  const { post, read } = await start({ 'other.js': GAME });
  expect(await post('save', { files: [file] })).toMatchObject({ status, text: expect.stringContaining(cause) });
  expect([read('game.js'), read('other.js')]).toEqual([GAME, GAME]);
});

test('a text that the page supplies finds places, and is never written', async () => {
  const { post, read } = await start();
  const text = 'slab(7.5);\nrun();\n';
  const saved = [{ op: 'remove', start: 11, end: 16, token: 'run()' }];
  expect((await post('save', { files: [part([], 'game.js', { hash: 'x', text, saved })] })).text).toBe('{"stale":[0]}');
  const copy = { ...saved[0], op: 'copy', id: 'a' };
  await post('save', { files: [part([copy], 'game.js', { hash: 'x', text })] });
  await post('save', { files: [part([SET], 'game.js', { text })] });
  expect(read('game.js')).toBe('slab(2);\n');
});

test('a file that has become a link is not written through', async () => {
  const { root, post } = await start();
  const far = folderWith({ 'far.js': GAME });
  rmSync(join(root, 'game.js'));
  symlinkSync(join(far.root, 'far.js'), join(root, 'game.js'));
  expect((await post('save', { files: [part()] })).status).toBe(404);
  expect(far.read('far.js')).toBe(GAME);
});

test('no code is edited without the option', async () => {
  const { post } = await clientOf(await listen(scrimMiddleware({ root: folderWith({ 'game.js': GAME }).root })));
  expect(await post('save', { files: [part()] })).toMatchObject({
    status: 403,
    text: expect.stringContaining('source: true'),
  });
});

test('code and maps are saved together or not at all', async () => {
  const { root, post, read } = await start({ 'A.world': WORLD });
  const body = { files: [part(), editsOn(WORLD, 'A.world', moveBox(11))] };
  chmodSync(join(root, 'game.js'), 0o444);
  expect((await post('save', body)).text).toContain('game.js cannot be written');
  expect([read('game.js'), read('A.world')]).toEqual([GAME, WORLD]);
  chmodSync(join(root, 'game.js'), 0o644);
  expect(JSON.parse((await post('save', body)).text).hashes[0]).toBe(hashText('slab(2);\n'));
  expect([read('game.js'), read('A.world')]).toEqual(['slab(2);\n', WORLD.replace('10 0', '11 0')]);
});

test('bytes that are not UTF-8 stay, and an edit that would repeat them is refused', async () => {
  const bytes = (value: string) => Buffer.from(`// caf\xe9 \xf0\x9f \xc3\xa9\nsign('\xb5', ${value});\n`, 'latin1');
  const server = await start({ 'game.js': bytes('1') });
  const { files, at, save } = await loadPage(server);
  files.set(at('1'), 2);
  await save();
  files.setCopy(at('sign'), 'a', true);
  await expect(save()).rejects.toThrow('not valid UTF-8');
  expect(readFileSync(join(server.root, 'game.js'))).toEqual(bytes('2'));
});

test('scripts inside a page are instrumented and edited', async () => {
  const html =
    '<p>é 1</p>\r\n<script type="importmap">{}</script><script>a(1)</script>\r\n<!-- <script>a(1)</script> -->\r\n<script type=module>\r\nb(1)</script>';
  const server = await start({ 'index.html': html });
  expect(server.serve('index.html')).toBe(html.replace('a(1)', '/* traced */$&').replace('\r\nb(', '/* traced */$&'));
  expect(server.instrument.mock.calls[1]![1]).toMatchObject({
    kind: 'module',
    offset: html.indexOf('\r\nb('),
    lineOffset: 3,
  });
  const { files, at, save, edit } = await loadPage(server, 'index.html');
  files.set(at('1', 'b('), 2);
  expect(await edit(html.replace('é', 'other words'))).toBe(false);
  await save();
  expect(server.read('index.html')).toBe(html.replace('é', 'other words').replace('b(1', 'b(2'));
});

test.skipIf(process.platform === 'win32')('opens the editor at the line where the code is now', async () => {
  const { root, post, write, read } = await start({ code: '#!/bin/sh\necho "$@" > "$0.txt"', 'code.txt': '' });
  chmodSync(join(root, 'code'), 0o755);
  vi.stubEnv('LAUNCH_EDITOR', join(root, 'code'));
  onTestFinished(() => void vi.unstubAllEnvs());
  write('game.js', `\n\n${GAME}`);
  const request = { path: 'game.js', hash: hashText(GAME), start: 5, end: 8 };
  expect((await post('source/open', { ...request, path: 'code' })).status).toBe(403);
  expect((await post('source/open', request, { origin: 'http://localhost:1' })).status).toBe(403);
  expect(read('code.txt')).toBe('');
  expect((await post('source/open', request)).status).toBe(200);
  await expect.poll(() => read('code.txt')).toContain(`${join(root, 'game.js')}:3:6`);
});
