import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmdirSync,
} from 'node:fs';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Vite from 'vite';
import { hashText } from '../../../src/world/hash.js';
import { messageOf } from '../../../src/world/values.js';
import { findPackage } from '../packages.js';
import { createPlugin } from '../plugin.js';
import { freePort, LOOPBACK } from './listen.js';
import { DevError, type DevServer, type ServerSettings } from './options.js';
import { guardHost } from './own-server.js';
import { missingPackages, notInstalled, type Project, type ViteArguments } from './project.js';

const OLDEST_VITE = 4;

/** Runs a project on its own Vite and its own config, plus the plugin. It changes the working directory, as npm would. */
export async function serveVite(settings: ServerSettings, project: Project, given: ViteArguments): Promise<DevServer> {
  const { folder, dependencies } = project;
  const missing = missingPackages(folder, ['vite', ...dependencies]);
  if (missing.includes('vite') || missing.includes('three')) throw new DevError(notInstalled(folder, missing));
  if (missing.length > 0) settings.say(notInstalled(folder, missing));
  const port = settings.port === undefined ? undefined : await freePort(settings.port);

  process.chdir(folder);
  const home = findPackage('vite', folder)!;
  const { version } = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8')) as { version: string };
  const isOld = parseInt(version) < OLDEST_VITE;
  if (isOld) {
    settings.say(
      `Scrim is tested on Vite ${OLDEST_VITE} and later, and this game has ${version}. ` +
        `If it does not work, start the game's own server, and give its address with --proxy.`,
    );
  }
  const vite = (await import(pathToFileURL(join(home, 'dist/node/index.js')).href)) as typeof Vite;
  const { scrim, unseen } = settings;
  const maps = scrim.maps?.map((pattern) => pattern.replace(/^(!?)(.*)/, (_, not, path) => not + resolve(path)));
  const dev = { project: folder, admitsLoaded: !maps, unseen };
  const plugin = createPlugin({ ...scrim, ...(maps && { maps }) }, dev);
  // Early versions take a hook only as a function, and its order only from the plugin.
  if (isOld && typeof plugin.transform === 'object')
    Object.assign(plugin, { enforce: 'pre', transform: plugin.transform.handler });
  const config: Vite.InlineConfig = {
    ...given,
    clearScreen: false,
    cacheDir: join(cacheFolder(), hashText(folder), 'node_modules/.vite'),
    plugins: [confined(), plugin],
    server: { host: LOOPBACK, strictPort: port !== undefined, port },
  };

  // Vite compiles the config into this folder, and leaves the folder behind.
  const scratch = join(dirname(home), '.vite-temp');
  const isScratchNew = !existsSync(scratch);
  let server: Vite.ViteDevServer | undefined;
  try {
    server = await vite.createServer(config);
    await server.listen();
  } catch (cause) {
    await server?.close();
    const isMissing = /Cannot find (package|module) '[^./]/.test(messageOf(cause));
    const advice = isMissing ? 'Install the dependencies first' : 'See that the game starts without Scrim';
    throw new DevError(`The game's Vite did not start. ${advice}.\n${messageOf(cause)}`, { cause });
  } finally {
    if (isScratchNew && existsSync(scratch) && readdirSync(scratch).length === 0) rmdirSync(scratch);
  }
  const { address, port: taken } = server.httpServer!.address() as AddressInfo;
  const url = `${server.config.server.https ? 'https' : 'http'}://${address}:${taken}${server.config.base}`;
  return { url, how: `on its own Vite ${version}`, close: () => server.close() };
}

/** Keeps the server to this machine whatever the config says, and lets its cache lie outside the project. */
function confined(): Vite.Plugin {
  let config: Vite.ResolvedConfig;
  return {
    name: 'three-scrim:dev',
    enforce: 'post',
    config({ server }) {
      // A socket with a port of its own would listen on every address.
      const sockets = Object.entries(server ?? {}).filter(
        ([name, value]) => /^(hmr|ws)$/.test(name) && (value as { port?: number } | undefined)?.port,
      );
      return { server: { host: LOOPBACK, ...Object.fromEntries(sockets.map(([name]) => [name, { host: LOOPBACK }])) } };
    },
    configResolved: (resolved) => void (config = resolved),
    configureServer: ({ middlewares }) => void middlewares.use(guardHost),
    // An optimised dependency may import one that is left out of that, which is found only from the project.
    resolveId(id, importer) {
      if (!importer?.startsWith(config.cacheDir.replaceAll('\\', '/')) || !/^[\w@]/.test(id)) return undefined;
      return this.resolve(id, join(config.root, 'index.html'), { skipSelf: true });
    },
  };
}

/** A folder that lasts between runs. The temporary folder is shared, so one that is another user's is passed over. */
function cacheFolder(): string {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `three-scrim-${user ?? 'cache'}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = lstatSync(folder);
  const isOwn = stats.isDirectory() && (user === undefined || stats.uid === user);
  return realpathSync.native(isOwn ? folder : mkdtempSync(`${folder}-`));
}
