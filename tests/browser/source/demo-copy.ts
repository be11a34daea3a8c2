import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import scrim from 'three-scrim/vite';
import { findLevels, serveLevels } from '../../../game-demo/serve-levels.js';
import { projectRoot, scratchFolder, serve } from '../support/server.js';

/** Serves a copy of the demo with its code traced, so that an export leaves the repository alone. */
export async function serveDemoCopy() {
  const { path, remove } = scratchFolder();
  for (const name of ['game-demo', 'index.html'])
    cpSync(join(projectRoot, name), join(path, name), { recursive: true });
  symlinkSync(join(projectRoot, 'node_modules'), join(path, 'node_modules'), 'junction');
  const levels = findLevels(join(path, 'game-demo/levels/Meadow/Meadow.world'));
  const { url, close } = await serve({
    root: path,
    cacheDir: join(projectRoot, '.cache/vite-keep'),
    plugins: [scrim({ source: true }), serveLevels(levels)],
    optimizeDeps: { include: ['three/addons/utils/BufferGeometryUtils.js', 'fast-png'] },
    server: { fs: { allow: [projectRoot, path] } },
  });
  return { url, path, close: () => close().then(remove) };
}
