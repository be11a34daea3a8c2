import { bundle } from '../../scripts/bundle.js';
import { MAX_OVERLAY_BYTES, overlayBytes, RUNTIME_BYTES_LIMIT, runtimeBytes } from '../../scripts/sizes.js';
import { scratchFolder } from '../browser/support/server.js';
import type { Row } from './meter.js';

/** What a page downloads in development, and what a shipped game carries. */
export async function benchDownload(): Promise<Row[]> {
  const { path, remove } = scratchFolder();
  try {
    const overlay: number = overlayBytes(path, await bundle(path));
    const runtime: number = await runtimeBytes();
    return [
      {
        work: 'Download, gzipped',
        target: `the overlay with Pixi at most ${MAX_OVERLAY_BYTES / 1000} kB; the overrides runtime under ${RUNTIME_BYTES_LIMIT / 1000} kB`,
        measured: `${(overlay / 1000).toFixed(1)} kB; ${(runtime / 1000).toFixed(2)} kB`,
        met: overlay <= MAX_OVERLAY_BYTES && runtime < RUNTIME_BYTES_LIMIT,
      },
    ];
  } finally {
    remove();
  }
}
