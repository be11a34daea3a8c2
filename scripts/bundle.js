// Bundles the entry points. The build ships the result, and the browser tests and benchmarks run on it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { leanClasses } from './lean-libraries.js';
import { leanMethods } from './lean-methods.js';
import { leanPixi } from './lean-pixi.js';
import { privateThree } from './private-three.js';
import { shortPrivates } from './short-privates.js';

const ENTRIES = {
  index: 'overlay/package.ts',
  world: 'src/world/index.ts',
  // A file of its own, so that a game that needs only `applyOverrides` ships nothing else.
  'chunks/overrides': 'src/world/overrides.ts',
  vite: 'overlay/node/index.ts',
  cli: 'overlay/node/cli.ts',
};
/** Classic scripts for a page, each whole in one file that imports nothing. They are written to `page/`. */
const PAGE_SCRIPTS = {
  apply: 'overlay/apply-script.ts',
  auto: 'overlay/auto-script.ts',
  trace: 'src/source/install.ts',
  physics: 'overlay/physics-script.ts',
};
const NOTICES = 'THIRD-PARTY-NOTICES.md';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const installedByUsers = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
export const isExternal = (id) => id.startsWith('node:') || installedByUsers.includes(id.split('/')[0]);

/** One build for all entry points, so that they share one copy of the map code, and `instanceof MapError` holds. */
export async function bundle(outDir, { minify = true } = {}) {
  const chunks = await bundleEntries(ENTRIES, { outDir, minify, emptyOutDir: true, license: { fileName: NOTICES } });
  return new Map([...chunks, ...(await bundlePageScripts(outDir, { minify }))]);
}

/** Writes the classic scripts, or those of them that `wants` picks by name. */
export async function bundlePageScripts(outDir, { minify = true, wants = () => true } = {}) {
  const scripts = new Map();
  for (const [name, entry] of Object.entries(PAGE_SCRIPTS).filter(([each]) => wants(each))) {
    const [script] = await bundleEntries({ [`page/${name}`]: entry }, { outDir, minify, emptyOutDir: false }, 'iife');
    if (script[1].imports.length > 0) throw new Error(`${entry} must import nothing, not ${script[1].imports.join()}.`);
    scripts.set(...script);
  }
  return scripts;
}

/** Adds the overlay once more as one file, for pages that have an import map and no bundler. */
export function bundleSingleFile(outDir) {
  return bundleEntries({ 'three-scrim': ENTRIES.index }, { outDir, minify: true, emptyOutDir: false });
}

async function bundleEntries(entry, options, format = 'es') {
  const [{ output }] = await build({
    root,
    configFile: false,
    logLevel: 'warn',
    plugins: [
      privateThree(),
      privateHotkeys(),
      leanPixi(),
      leanClasses(),
      leanMethods(),
      options.minify && format === 'es' && shortPrivates(),
    ],
    build: {
      ...options,
      lib: { entry, formats: [format], name: 'scrim' },
      target: 'es2022',
      rolldownOptions: {
        external: (id) => id !== 'three' && isExternal(id),
        output: {
          minify: options.minify,
          strict: true,
          entryFileNames: '[name].js',
          chunkFileNames: 'chunks/[name].js',
          postBanner: bannerOf,
        },
      },
    },
  });
  return new Map(output.filter((file) => file.type === 'chunk').map((chunk) => [chunk.fileName, chunk]));
}

function bannerOf({ name, moduleIds }) {
  // A traced start-up calls most of the runtime. This has Chromium compile it as it arrives, off the main thread.
  if (name === 'page/trace') return '//# allFunctionsCalledOnLoad';
  const hasLibraries = moduleIds.some((id) => id.includes('/node_modules/'));
  return hasLibraries
    ? `/*! ${manifest.name}, MIT. The licences of the libraries in this file are in dist/${NOTICES} */`
    : '';
}

/** hotkeys-js makes itself a global on import, which would replace the game's own. */
function privateHotkeys() {
  const GLOBAL = 'window.hotkeys = hotkeys;';
  return {
    name: 'private-hotkeys',
    transform: {
      filter: { id: /node_modules\/hotkeys-js\// },
      handler(code) {
        if (!code.includes(GLOBAL)) this.error(`hotkeys-js no longer says "${GLOBAL}". See what it sets now.`);
        return code.replace(GLOBAL, '');
      },
    },
  };
}
