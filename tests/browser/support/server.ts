import { cpSync, chmodSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createServer, mergeConfig, type InlineConfig } from 'vite';
import { browserDependencies } from '../../../entries.config.js';
import { bundleAliases, noSourceMaps } from './bundled.js';

export const projectRoot = fileURLToPath(new URL('../../..', import.meta.url));

/** Serves the repository on a free loopback port. Pages are at `${url}/tests/browser/pages/NAME.html`. */
export async function serve(config: InlineConfig = {}) {
  const defaults: InlineConfig = {
    configFile: false,
    root: projectRoot,
    cacheDir: join(projectRoot, '.cache/vite-tests'),
    logLevel: 'error',
    plugins: [noSourceMaps],
    resolve: { alias: bundleAliases },
    optimizeDeps: { include: browserDependencies, noDiscovery: true },
    server: { host: '127.0.0.1', port: 0, forwardConsole: false },
  };
  const server = await createServer(mergeConfig(defaults, config));
  await server.listen();
  return { url: server.resolvedUrls!.local[0]!.replace(/\/$/, ''), server, close: () => server.close() };
}

/** A temporary folder, holding a writable copy of `source` if one is given. Tests never edit the originals. */
export function scratchFolder(source?: string) {
  const path = realpathSync(mkdtempSync(join(tmpdir(), 'scrim-')));
  if (source) cpSync(source, path, { recursive: true });
  chmodSync(path, 0o755);
  for (const entry of readdirSync(path, { recursive: true })) chmodSync(join(path, String(entry)), 0o755);
  return { path, remove: () => rmSync(path, { recursive: true, force: true }) };
}
