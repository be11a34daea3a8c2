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

async function start() {
  const folder = folderWith(FILES);
  const { post } = await clientOf(await listen(scrimMiddleware({ root: folder.root, maps: ['*.world'] })));
  const contents = () => Object.fromEntries(fs.readdirSync(folder.root).map((name) => [name, folder.read(name)]));
  return { ...folder, post, contents };
}

function failSecond(call: typeof fs.fsyncSync | typeof fs.renameSync, code: string) {
  const mock = vi.mocked(call as () => void);
  mock.mockImplementationOnce(mock.getMockImplementation()!).mockImplementationOnce(() => {
    throw Object.assign(new Error(code), { code });
  });
}

test('one save writes a map and its side file, which keep their modes', async () => {
  const { root, post, contents } = await start();
  fs.chmodSync(join(root, 'A.world'), 0o640);
  expect((await post('save', BOTH)).status).toBe(200);
  expect(contents()).toEqual({ 'A.world': WORLD.replace('10 0', '11 0'), 'trees.CFG': TREES.replace('1 2', '5 2') });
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
  ['a full disk', () => failSecond(fs.fsyncSync, 'ENOSPC'), 'trees.CFG cannot be written: the disk is full'],
  ['a file that another program holds', () => failSecond(fs.renameSync, 'EBUSY'), 'another program holds it'],
])('%s leaves every file as it was', async (_, spoil, cause) => {
  const { root, post, contents } = await start();
  spoil(root);
  expect(await post('save', BOTH)).toMatchObject({ status: 422, text: expect.stringContaining(cause) });
  expect(contents()).toEqual(FILES);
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

test('a server killed in mid-save leaves every file whole, and the next one tidies up', async () => {
  const { root, post, contents } = await start();
  const entry = fileURLToPath(new URL('../../../overlay/node/index.ts', import.meta.url));
  const script = `
    import fs from 'node:fs';
    import { createServer } from 'node:http';
    import { syncBuiltinESMExports } from 'node:module';
    import { runnerImport } from 'vite';
    let flushes = 0;
    fs.fsyncSync = () => ++flushes === 2 && process.kill(process.pid, 'SIGKILL');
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
  expect(contents()).toMatchObject(FILES);
  expect(Object.keys(contents())).toHaveLength(4);

  expect((await post('save', BOTH)).status).toBe(200);
  expect(Object.keys(contents())).toEqual(Object.keys(FILES));
});
