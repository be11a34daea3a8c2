import { join } from 'node:path';
import { defineConfig } from 'vite';
import { browserDependencies, entryAliases } from './entries.config.js';
import { findLevels, serveLevels } from './game-demo/serve-levels.js';
import scrim from './overlay/node/index.js';

export default defineConfig(() => {
  // scripts/start.js sets these from its arguments.
  const overrides = process.env.SCRIM_DEMO_OVERRIDES ?? 'game-demo/overrides.json';
  const levels = findLevels(process.env.SCRIM_DEMO_MAP);
  const maps = levels.map(({ folder, file }) => join(folder, file));
  // Someone who gives files of their own wants their edits there, and not in the demo's code.
  const source = !process.env.SCRIM_DEMO_MAP && !process.env.SCRIM_DEMO_OVERRIDES;
  return {
    plugins: [scrim({ maps, overrides, source }), serveLevels(levels)],
    resolve: { alias: entryAliases },
    // Without `entries`, Vite would also bundle what the pages of the tests import.
    optimizeDeps: {
      entries: ['index.html'],
      include: [...browserDependencies, 'three/addons/utils/BufferGeometryUtils.js', 'fast-png'],
    },
    cacheDir: '.cache/vite',
    build: { outDir: '.cache/demo', chunkSizeWarningLimit: 1000 },
  };
});
