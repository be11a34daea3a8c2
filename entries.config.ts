import { fileURLToPath } from 'node:url';

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Points the package's entry points at their source, so that the demo and the tests import them as a game does. */
export const entryAliases = [
  { find: /^three-scrim$/, replacement: source('overlay/package.ts') },
  { find: /^three-scrim\/world$/, replacement: source('src/world/index.ts') },
  { find: /^three-scrim\/vite$/, replacement: source('overlay/node/index.ts') },
];

/** What the source imports in the browser. Naming them up front keeps Vite from reloading when it finds one late. */
export const browserDependencies = [
  'three',
  'three-mesh-bvh',
  'pixi.js',
  '@pixi/mesh-extras',
  '@pixi/unsafe-eval',
  'hotkeys-js',
  'lucide',
  'jsonc-parser',
  '@preact/signals-core',
];
