// Measures what a page downloads, for the build's limits and for the benchmarks.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { root } from './bundle.js';

/** The most that a page may download for the overlay, Pixi included, gzipped. */
export const MAX_OVERLAY_BYTES = 320_000;
/** `applyOverrides`, gzipped, stays under this. */
export const RUNTIME_BYTES_LIMIT = 3000;

/** The gzipped size of the overlay and all that it loads, given what `bundle` wrote to a folder. */
export function overlayBytes(folder, chunks) {
  const loaded = new Set([chunks.get('index.js')]);
  let bytes = 0;
  for (const { fileName, imports, dynamicImports } of loaded) {
    bytes += gzipSync(readFileSync(join(folder, fileName))).length;
    for (const name of [...imports, ...dynamicImports]) if (chunks.has(name)) loaded.add(chunks.get(name));
  }
  return bytes;
}

/** The gzipped size of what a shipped game carries when it imports only `applyOverrides`. */
export async function runtimeBytes() {
  return gzipSync(await bundleOf('applyOverrides')).length;
}

/** The minified code that a game's bundler keeps for these exports of `three-scrim/world`. */
export async function bundleOf(names) {
  const folder = mkdtempSync(join(tmpdir(), 'scrim-size-'));
  try {
    const entry = join(folder, 'entry.js');
    writeFileSync(entry, `export { ${names} } from ${JSON.stringify(join(root, 'src/world/index.ts'))};`);
    const [{ output }] = await build({
      configFile: false,
      logLevel: 'error',
      build: { write: false, lib: { entry, formats: ['es'] }, rolldownOptions: { output: { minify: true } } },
    });
    return output[0].code;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
