import { gzipSync } from 'node:zlib';
import { bundle, overlayBytes } from '../../scripts/bundle.js';
import { scratchFolder } from '../browser/support/server.js';
import { bundleOf } from './maps.js';
import type { Row } from './meter.js';

/** What a page downloads in development, and what a shipped game carries. */
export async function benchDownload(): Promise<Row[]> {
  const { path, remove } = scratchFolder();
  try {
    const overlay: number = overlayBytes(path, await bundle(path));
    const runtime = gzipSync(await bundleOf('applyOverrides', path)).length;
    return [
      {
        work: 'Download, gzipped',
        target: 'the overlay with Pixi at most 260 kB; the overrides runtime under 2 kB',
        measured: `${(overlay / 1000).toFixed(1)} kB; ${(runtime / 1000).toFixed(2)} kB`,
        met: overlay <= 260_000 && runtime < 2000,
      },
    ];
  } finally {
    remove();
  }
}
