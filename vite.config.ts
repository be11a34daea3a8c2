import { join } from 'node:path';
import { defineConfig } from 'vite';
import { browserDependencies, entryAliases } from './entries.config.js';
import { findLevels, serveLevels } from './game-demo/serve-levels.js';
import scrim from './overlay/node/index.js';

export default defineConfig(() => {
  // `npm start -- path/to/Some.world` sets this.
  const levels = findLevels(process.env.SCRIM_DEMO_MAP);
  const maps = levels.map(({ folder, file }) => join(folder, file));
  return {
    plugins: [scrim({ maps }), serveLevels(levels)],
    resolve: { alias: entryAliases },
    optimizeDeps: { include: [...browserDependencies, 'three/addons/utils/BufferGeometryUtils.js', 'fast-png'] },
    cacheDir: '.cache/vite',
    build: { outDir: '.cache/demo', chunkSizeWarningLimit: 1000 },
  };
});
