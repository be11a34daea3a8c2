// Builds the package into dist/: the entry points, their types, and the licences of the libraries bundled into them.
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { bundle, bundleSingleFile, isExternal, manifest, root } from './bundle.js';
import { MAX_OVERLAY_BYTES, overlayBytes, RUNTIME_BYTES_LIMIT, runtimeBytes } from './sizes.js';

const chunks = await bundle('dist');
await bundleSingleFile('dist');
chmodSync(join(root, manifest.bin['three-scrim']), 0o755);
writeTypes();
writeCommonJs();
await checkSizes();
await checkPackage();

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

/**
 * Vite compiles the config of a CommonJS project to `require` calls, and refuses to point those at an ES module. Node
 * itself can load one so. The export is the plugin and holds itself as `default`, since compilers differ on that.
 */
function writeCommonJs() {
  const { require: files, types } = manifest.exports['./vite'];
  const code = `const entry = require('./vite.js');

module.exports = Object.assign((options) => entry.default(options), entry);
`;
  const declarations = `import type * as entry from '${types.replace('./dist', '.').replace('.d.ts', '.js')}' with { 'resolution-mode': 'import' };

declare const scrim: typeof entry.default & typeof entry;
declare namespace scrim {
  type Middleware = entry.Middleware;
  type MiddlewareOptions = entry.MiddlewareOptions;
  type PluginOptions = entry.PluginOptions;
}
export = scrim;
`;
  writeFileSync(join(root, files.default), code);
  writeFileSync(join(root, files.types), declarations);
}

async function checkSizes() {
  const [overlay, runtime] = [overlayBytes(join(root, 'dist'), chunks), await runtimeBytes()];
  console.log(`The overlay is ${(overlay / 1000).toFixed(1)} kB gzipped.`);
  if (overlay > MAX_OVERLAY_BYTES) fail(`That is over the limit of ${MAX_OVERLAY_BYTES / 1000} kB.`);
  console.log(`applyOverrides is ${(runtime / 1000).toFixed(2)} kB gzipped.`);
  if (runtime >= RUNTIME_BYTES_LIMIT) fail(`It must stay under ${RUNTIME_BYTES_LIMIT / 1000} kB.`);
}

async function checkPackage() {
  const { messages, pkg } = await publint({ pkgDir: root, pack: false });
  for (const message of messages) fail(`publint: ${formatMessage(message, pkg)}`);
}

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}
