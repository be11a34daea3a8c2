import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runCommand } from '../../../overlay/node/command.js';
import { readProject } from '../../../overlay/node/dev/project.js';
import scrim from '../../../overlay/node/index.js';
import { editsOn, folderWith, listen } from '../maps/support.js';
import { dev, LEVEL, moveCrate, PAGE } from './support.js';

const manifest = (fields: object) => ({ 'package.json': JSON.stringify(fields) });

test.each([
  ['vite', {}],
  ['cross-env A=1 vite --host 0.0.0.0 --open --port 3000', {}],
  [
    'tsc && vite dev client -c "my config.js" --mode=play',
    { root: 'client', configFile: 'my config.js', mode: 'play' },
  ],
  ['concurrently "vite --base /g/" "node server.js"', { base: '/g/' }],
  ['vite build && vite preview', undefined],
  ['vitest', undefined],
])('the script %j starts Vite with %j', (script, vite) => {
  expect(readProject(folderWith(manifest({ scripts: { dev: script } })).root).vite).toEqual(vite);
});

test('a project runs on Vite if it has a config or names it, unless that is only for its tests', () => {
  const isVite = (files: Record<string, string>) => readProject(folderWith(files).root).vite !== undefined;
  expect(isVite({ 'vite.config.mts': '' })).toBe(true);
  expect(isVite(manifest({ devDependencies: { vite: '5' } }))).toBe(true);
  expect(isVite(manifest({ devDependencies: { vite: '5', next: '15' } }))).toBe(false);
});

describe('says what to do about', () => {
  const needsThree = { dependencies: { three: '*' } };
  test.each([
    ['no page', {}, /no HTML page.*--proxy/],
    ['a broken package.json', { 'package.json': '{' }, /package\.json cannot be read/],
    [
      'Vite not installed',
      { ...manifest({ devDependencies: { vite: '5' } }), 'yarn.lock': '' },
      /vite\. Run "yarn install"/,
    ],
    [
      'an import map into nothing',
      { ...manifest(needsThree), 'index.html': '"./node_modules/three/build/three.module.js"' },
      /not installed: three\. Run "npm install"/,
    ],
  ])('%s', async (_, files, message) => {
    await expect(dev(folderWith(files).root)).rejects.toThrow(message);
  });

  test('a missing folder, a file, and a busy port', async () => {
    const { root } = folderWith({ 'index.html': PAGE });
    await expect(dev(join(root, 'none'))).rejects.toThrow(/There is no folder .*none\. Name the game's folder/);
    await expect(dev(join(root, 'index.html'))).rejects.toThrow(/is a file/);
    const port = await listen(() => {});
    await expect(dev(root, '--port', `${port}`)).rejects.toThrow(new RegExp(`Port ${port} is in use.*--port`));
  });

  test('a project that needs its bundler', async () => {
    const files = { ...manifest({ devDependencies: { webpack: '5' } }), 'src/index.html': PAGE };
    expect((await dev(folderWith(files).root)).printed()).toMatch(/names webpack.*--proxy/);
  });

  test.each([
    [['--port', 'x'], /--port takes a number/],
    [['--port', '70000'], /--port takes a number/],
    [['a', 'b'], /name one folder/],
    [['--json'], /Unknown option/],
    [['--proxy', 'https://elsewhere.example'], /server on this machine/],
    [['--proxy', 'ftp://localhost'], /server on this machine/],
  ])('the arguments %j', (args, message) => {
    expect(runCommand(['dev', ...args])).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });
});

test('--proxy takes a port or a host as a server prints them', () => {
  const urls = ['8080', 'localhost:8080', 'http://0.0.0.0:8080/'].map(
    (url) => runCommand(['dev', '--proxy', url]).dev!.proxy!.href,
  );
  expect(new Set(urls)).toEqual(new Set(['http://localhost:8080/']));
});

describe('a Vite project', () => {
  function viteProject(config: string) {
    const files = {
      'src/index.html': PAGE,
      'src/own.json': LEVEL,
      'static/level.json': LEVEL,
      'node_modules/keep': '',
    };
    const game = folderWith({ ...files, 'vite.config.mjs': config });
    symlinkSync(
      join(import.meta.dirname, '../../../node_modules/vite'),
      join(game.root, 'node_modules/vite'),
      'junction',
    );
    vi.stubEnv('TMPDIR', folderWith({}).root);
    onTestFinished(() => void vi.unstubAllEnvs());
    return game;
  }
  const SETTINGS = `root: 'src', publicDir: '../static', base: '/play/', logLevel: 'silent'`;

  test('runs on its own config, on loopback only, with its level files as maps, and is left as it was', async () => {
    const { root, read } = viteProject(`export default { ${SETTINGS}, server: { host: true, allowedHosts: true } };`);
    const before = readdirSync(root, { recursive: true });
    const { url, get, post, locate, close } = await dev(root);
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/play\/$/);
    expect((await get('/play/')).text).toMatch(/\/play\/@scrim\/auto\.js/);
    expect((await get('/play/', { host: 'elsewhere.example' })).status).toBe(403);
    const paths = [await locate('/play/level.json'), await locate('/play/own.json?import')];
    expect(paths).toEqual(['../static/level.json', 'own.json']);
    expect((await post('save', { files: [editsOn(LEVEL, paths[0], moveCrate)] })).status).toBe(200);
    expect(read('static/level.json')).toContain('[2,');
    await close();
    expect(readdirSync(root, { recursive: true })).toEqual(before);
  });

  test('that has the plugin already gets one overlay, with the options of its config', async () => {
    vi.stubGlobal('ownPlugin', scrim({ overrides: 'edits.json', auto: { theme: 'light' } }));
    onTestFinished(() => void vi.unstubAllGlobals());
    const { get, post } = await dev(viteProject(`export default { ${SETTINGS}, plugins: [ownPlugin] };`).root);
    expect((await get('/play/')).text.match(/auto\.js[^>]*/g)).toEqual([expect.stringContaining('light')]);
    expect(JSON.parse((await post('hello', {})).text).overrides).toBe('edits.json');
  });

  test('whose config needs a missing package says so', async () => {
    const { root } = viteProject(`import 'vite-plugin-absent'; export default {};`);
    await expect(dev(root)).rejects.toThrow(/Install the dependencies first[^]*vite-plugin-absent/);
  });
});
