// Pages load the package as it ships: a few bundled files, which is also far quicker than hundreds of modules.
import { join } from 'node:path';
import type { Plugin } from 'vite';
import { bundle, root } from '../../../scripts/bundle.js';

const FOLDER = join(root, '.cache/bundle');

export const bundleAliases = [
  { find: /^three-scrim$/, replacement: join(FOLDER, 'index.js') },
  { find: /^three-scrim\/world$/, replacement: join(FOLDER, 'world.js') },
];

/** Vitest's global set-up. Set SCRIM_READABLE=1 for names in stack traces and profiles. */
export async function setup() {
  await bundle(FOLDER, { minify: !process.env.SCRIM_READABLE });
  process.env.SCRIM_BUNDLE = FOLDER;
}

/** Vite would make source maps and inline them, ten megabytes for each page. */
export const noSourceMaps: Plugin = {
  name: 'no-source-maps',
  enforce: 'post',
  // Vite ignores the map of a transform that changes nothing.
  transform: (code) => ({ code: `${code}\n`, map: { mappings: '' } }),
};
