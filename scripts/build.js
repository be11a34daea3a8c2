// Builds the package into dist/: the entry points, their types, and the licences of the libraries bundled into them.
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { build } from 'vite';

const ENTRIES = {
  index: 'overlay/index.ts',
  world: 'src/world/index.ts',
  // A file of its own, so that a game that needs only `applyOverrides` ships nothing else.
  'chunks/overrides': 'src/world/overrides.ts',
  vite: 'overlay/node/index.ts',
  cli: 'overlay/node/cli.ts',
};
const NOTICES = 'THIRD-PARTY-NOTICES.md';
/** What a page downloads for the overlay, Pixi included. */
const MAX_GZIPPED_BYTES = 260_000;

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const installedByUsers = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
const isExternal = (id) => id.startsWith('node:') || installedByUsers.includes(id.split('/')[0]);

const chunks = await bundle();
chmodSync(join(root, manifest.bin['three-scrim']), 0o755);
writeTypes();
checkSize();
await checkPackage();

/** One build for all entry points, so that they share one copy of the map code, and `instanceof MapError` holds. */
async function bundle() {
  const [{ output }] = await build({
    root,
    configFile: false,
    logLevel: 'warn',
    plugins: [privateHotkeys(), leanPixi()],
    build: {
      lib: { entry: ENTRIES, formats: ['es'] },
      target: 'es2022',
      license: { fileName: NOTICES },
      rolldownOptions: {
        external: isExternal,
        output: {
          minify: true,
          entryFileNames: '[name].js',
          chunkFileNames: 'chunks/[name].js',
          postBanner: ({ moduleIds }) =>
            moduleIds.some((id) => id.includes('/node_modules/'))
              ? `/*! ${manifest.name}, MIT. The licences of the libraries in this file are in dist/${NOTICES} */`
              : '',
        },
      },
    },
  });
  return new Map(output.filter((file) => file.type === 'chunk').map((chunk) => [chunk.fileName, chunk]));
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

/** `pixi.js` brings in every Pixi package, and each registers itself on import, which keeps a bundler from dropping it. */
function leanPixi() {
  const KEPT_ONLY_IF_USED =
    /node_modules\/(pixi\.js\/lib\/filters|@pixi\/(app|assets|compressed-|extract|filter-|graphics|mixin-|particle-|prepare|sprite|text))/;
  const NO_URL = '\0no-url';
  return {
    name: 'lean-pixi',
    enforce: 'pre',
    // Pixi imports this polyfill only to offer it again, as the deprecated `utils.url`.
    resolveId: (id, importer) => (id === 'url' && importer?.includes('/@pixi/utils/') ? NO_URL : null),
    load: (id) => (id === NO_URL ? 'export let parse, format, resolve;' : null),
    transform: { filter: { id: KEPT_ONLY_IF_USED }, handler: () => ({ moduleSideEffects: false }) },
  };
}

/** Keeps only the declarations that the entry points reach, which must not name a library that users lack. */
function writeTypes() {
  const { status } = spawnSync('npx tsc -p tsconfig.build.json', { cwd: root, stdio: 'inherit', shell: true });
  if (status !== 0) process.exit(status ?? 1);

  const reached = new Set(Object.values(manifest.exports).flatMap(({ types }) => (types ? join(root, types) : [])));
  for (const file of reached) {
    const code = readFileSync(file, 'utf8').replaceAll(/\/\*\*[^]*?\*\//g, '');
    for (const [, id] of code.matchAll(/(?:from |import\(|import )['"]([^'"]+)/g)) {
      if (id.startsWith('.')) reached.add(join(dirname(file), id.replace(/\.js$/, '.d.ts')));
      else if (!isExternal(id)) fail(`${relative(root, file)} needs the types of ${id}, which users do not install.`);
    }
  }
  const folder = join(root, 'dist/types');
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  const isNeeded = (path) => [...reached].some((file) => file.startsWith(path));
  for (const path of paths) if (!isNeeded(path)) rmSync(path, { recursive: true, force: true });
}

function checkSize() {
  const loaded = new Set([chunks.get('index.js')]);
  let bytes = 0;
  for (const { fileName, imports, dynamicImports } of loaded) {
    bytes += gzipSync(readFileSync(join(root, 'dist', fileName))).length;
    for (const name of [...imports, ...dynamicImports]) if (chunks.has(name)) loaded.add(chunks.get(name));
  }
  console.log(`The overlay is ${(bytes / 1000).toFixed(1)} kB gzipped.`);
  if (bytes > MAX_GZIPPED_BYTES) fail(`That is over the limit of ${MAX_GZIPPED_BYTES / 1000} kB.`);
}

async function checkPackage() {
  const { messages, pkg } = await publint({ pkgDir: root, pack: false });
  for (const message of messages) fail(`publint: ${formatMessage(message, pkg)}`);
}

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}
