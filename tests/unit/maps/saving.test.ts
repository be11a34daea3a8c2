import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scrimMiddleware } from 'three-scrim/vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { EMPTY_OVERRIDES } from '../../../src/world/overrides-file.js';
import { clientOf, editsOn, folderWith, listen, moveBox, WORLD } from './support.js';

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, fsyncSync: vi.fn(real.fsyncSync), renameSync: vi.fn(real.renameSync) };
});

const TREES = '[oak.mesh]\n1 2;1;0\n#';
const FILES = { 'A.world': WORLD, 'trees.CFG': TREES };
const moveTree = [{ op: 'set', id: 'Tree/0', field: 'position', value: [5, 0, 2] }];
const BOTH = { files: [editsOn(WORLD, 'A.world', moveBox(11)), editsOn(TREES, 'A.world', moveTree, 'Trees.cfg')] };

const SAVED = { 'A.world': WORLD.replace('10 0', '11 0'), 'trees.CFG': TREES.replace('1 2', '5 2') };

async function start(files: Record<string, string> = FILES) {
  const folder = folderWith(files);
  const { post } = await clientOf(await listen(scrimMiddleware({ root: folder.root, maps: ['*.world'] })));
  const contents = () => Object.fromEntries(fs.readdirSync(folder.root).map((name) => [name, folder.read(name)]));
  return { ...folder, post, contents };
}

/** Makes the calls fail for which `isFailing` holds, given the call's number from 1 and its first argument. */
function fail(call: typeof fs.fsyncSync | typeof fs.renameSync, code: string, isFailing: (...args: any[]) => boolean) {
  const mock = vi.mocked(call as (...args: unknown[]) => void);
  const real = mock.getMockImplementation()!;
  let count = 0;
  mock.mockImplementation((...args) => {
    if (isFailing(++count, args[0])) throw Object.assign(new Error(code), { code });
    real(...args);
  });
  onTestFinished(() => void mock.mockImplementation(real));
}

test('one save writes a map and its side file, which keep their modes', async () => {
  const { root, post, contents } = await start();
  fs.chmodSync(join(root, 'A.world'), 0o640);
  expect((await post('save', BOTH)).status).toBe(200);
  expect(contents()).toEqual(SAVED);
  expect(fs.statSync(join(root, 'A.world')).mode & 0o777).toBe(0o640);
});

test('writes nothing when nothing changed, and the original bytes after an undo', async () => {
  const { root, post, read } = await start();
  const { ino } = fs.statSync(join(root, 'A.world'));
  await post('save', { files: [editsOn(WORLD, 'A.world', moveBox(10))] });
  expect(fs.statSync(join(root, 'A.world')).ino).toBe(ino);
  const lift = [{ op: 'set', id: 'CollBox/0', field: 'position', value: [10, 7, 30] }];
  const [disk] = JSON.parse((await post('save', { files: [editsOn(WORLD, 'A.world', lift)] })).text).hashes;
  expect(read('A.world')).toContain('10 7 30');
  await post('save', { files: [{ ...editsOn(WORLD, 'A.world', []), disk }] });
  expect(read('A.world')).toBe(WORLD);
});

test.each<[string, (root: string) => void, string]>([
  [
    'a read-only file',
    (root) => fs.chmodSync(join(root, 'trees.CFG'), 0o444),
    'trees.CFG cannot be written: it is read-only',
  ],
  [
    'a full disk',
    () => fail(fs.fsyncSync, 'ENOSPC', (count) => count === 3),
    'trees.CFG cannot be written: the disk is full',
  ],
  [
    'a file that another program holds',
    () => fail(fs.renameSync, 'EBUSY', (_, from) => from.includes('trees')),
    'another program holds it',
  ],
])('%s leaves every file as it was', async (_, spoil, cause) => {
  const { root, post, contents } = await start();
  spoil(root);
  expect(await post('save', BOTH)).toMatchObject({ status: 422, text: expect.stringContaining(cause) });
  expect(contents()).toEqual(FILES);
});

test.each(['EPERM', 'EBUSY', 'EACCES'])('a rename that fails for a moment with %s is tried again', async (code) => {
  const { post, contents } = await start();
  fail(fs.renameSync, code, (count) => [1, 3, 4].includes(count));
  expect((await post('save', BOTH)).status).toBe(200);
  expect(contents()).toEqual(SAVED);
});

test('a file that its holder changes between two tries is not overwritten', async () => {
  const { post, write, contents } = await start();
  fail(fs.renameSync, 'EPERM', (count) => count === 2 && (write('trees.CFG', '#'), true));
  expect((await post('save', BOTH)).text).toContain('another program changed it');
  expect(contents()).toEqual({ ...FILES, 'trees.CFG': '#' });
});

test('a file that changed meanwhile stops the whole save', async () => {
  const { post, write, contents } = await start();
  write('trees.CFG', '#');
  expect(JSON.parse((await post('save', BOTH)).text)).toEqual({ stale: [1] });
  expect(contents()).toEqual({ ...FILES, 'trees.CFG': '#' });
});

test.each<[unknown, number, string]>([
  ['{"files":', 400, 'a JSON object'],
  [{ files: [{ path: 'A.world', text: 'anything' }] }, 400, 'base must be text'],
  [{ files: [editsOn(WORLD, 'A.world', [{ op: 'write' }])] }, 400, 'op must be'],
  [{ files: [editsOn(WORLD, 'A.world', [{ op: 'remove', id: 'Light/4' }])] }, 422, 'there is no entity'],
  [
    { files: [editsOn(WORLD, 'A.world', [{ op: 'set', id: 'CollBox/0', field: 'size', value: '#' }])] },
    422,
    'it takes 3 numbers',
  ],
])('refuses the request %j', async (body, status, cause) => {
  const { post, contents } = await start();
  expect(await post('save', body)).toMatchObject({ status, text: expect.stringContaining(cause) });
  expect(contents()).toEqual(FILES);
});

test('makes the overrides file on its first save', async () => {
  const { post, read } = await start();
  const add = { op: 'add', kind: 'values', fields: { $key: 'Player', speed: 2 } };
  await post('save', { files: [editsOn(EMPTY_OVERRIDES, 'scrim.overrides.json', [add])] });
  expect(read('scrim.overrides.json')).toBe(
    EMPTY_OVERRIDES.replace('"values": {}', '"values": {\n    "Player": { "speed": 2 }\n  }'),
  );
});

/** What the folder holds just before each rename and flush of a save: all that a killed server can leave. */
async function momentsOfSave(body = BOTH) {
  const { post, contents } = await start();
  const moments: Record<string, string>[] = [];
  let isSaving = true;
  for (const call of [fs.fsyncSync, fs.renameSync]) fail(call, '', () => isSaving && moments.push(contents()) < 0);
  await post('save', body);
  isSaving = false;
  return moments;
}

test('wherever a save is cut short, the next start leaves all of it or none, and nothing else', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const outcomes = [];
  for (const moment of await momentsOfSave()) outcomes.push((await start(moment)).contents());
  expect(outcomes).toEqual([FILES, FILES, FILES, FILES, FILES, SAVED]);
  expect(warn.mock.calls).toEqual([['Scrim: An export was cut short, and is now finished: A.world, trees.CFG.']]);
  warn.mockRestore();
});

test.each([
  [{ 'trees.CFG': '#' }, { ...FILES, 'trees.CFG': '#' }],
  [{ 'A.world': '#' }, { ...SAVED, 'A.world': '#' }],
  [
    { 'A.world': '#', 'trees.CFG': '#' },
    { 'A.world': '#', 'trees.CFG': '#' },
  ],
  [{ 'A.world': WORLD }, FILES],
])('after half an export, the change %j is never overwritten', async (change, outcome) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const half = (await momentsOfSave()).at(-1);
  expect((await start({ ...half, ...change })).contents()).toEqual(outcome);
  warn.mockRestore();
});

test('a server killed between two renames leaves every file whole, and the next one finishes', async () => {
  const { root, contents } = await start();
  const entry = fileURLToPath(new URL('../../../overlay/node/index.ts', import.meta.url));
  const script = `
    import fs from 'node:fs';
    import { createServer } from 'node:http';
    import { syncBuiltinESMExports } from 'node:module';
    import { runnerImport } from 'vite';
    const { renameSync } = fs;
    fs.renameSync = (from, to) => (to.endsWith('trees.CFG') ? process.kill(process.pid, 'SIGKILL') : renameSync(from, to));
    syncBuiltinESMExports();
    const { module } = await runnerImport(${JSON.stringify(entry)}, { configFile: false, logLevel: 'silent' });
    const server = createServer(module.scrimMiddleware({ root: ${JSON.stringify(root)}, maps: ['*.world'] }));
    server.listen(0, '127.0.0.1', () => process.send(server.address().port));`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script], {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  onTestFinished(() => void child.kill());
  const doomed = await clientOf((await once(child, 'message'))[0]);
  await expect(doomed.post('save', BOTH)).rejects.toThrow(/socket hang up|ECONNRESET/);
  expect(contents()).toMatchObject({ ...FILES, 'A.world': SAVED['A.world'] });

  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  scrimMiddleware({ root });
  warn.mockRestore();
  expect(contents()).toEqual(SAVED);
});
