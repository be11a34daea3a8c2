import { MathUtils } from 'three';
import { readLevelFile, type LevelEntry } from '../level-files.js';
import type { Relief } from './terrain.js';
import { VALLEY } from './valley.js';

const MAX_CELLS = 512;

/** Level ground, for a map whose own is missing. */
export function flat(height: number): Relief {
  return { cells: 48, bands: [-100, 1e6], heightAt: () => height };
}

/** The ground that a map names: the built-in `valley`, or a `.cfg` and its heightmap. Throws if a file is missing. */
export async function loadRelief(level: LevelEntry, name: string, width: number, depth: number): Promise<Relief> {
  if (name === 'valley') return VALLEY;
  const read = async (file: string): Promise<Uint8Array<ArrayBuffer>> => {
    const bytes = await readLevelFile(level, file);
    if (!bytes) throw new Error(`${file} is not in the map's folder`);
    return bytes;
  };
  const lines = new TextDecoder().decode(await read(name)).matchAll(/^ *([\w.]+) *[=:\t](.*)$/gm);
  const settings = new Map(Array.from(lines, ([, key, value]) => [key, value?.trim()]));
  const image = settings.get('Heightmap.image');
  if (!image) throw new Error(`${name} names no heightmap`);
  const bytes = await read(image);
  const { side, valueAt } = await decodeHeights(bytes).catch(() => {
    throw new Error(`${image} is not an image that the browser can read`);
  });

  const setting = (key: string, fallback: number): number => parseFloat(settings.get(key) ?? '') || fallback;
  const [top, sizeX, sizeZ] = [setting('MaxHeight', 0), setting('PageWorldX', width), setting('PageWorldZ', depth)];
  const pixel = (share: number): number => MathUtils.clamp(Math.round(share * (side - 1)), 0, side - 1);
  return {
    cells: MathUtils.clamp(side - 1, 1, MAX_CELLS),
    bands: [-100, top * 0.9],
    heightAt: (x, z) => top * valueAt(pixel(z / sizeZ) * side + pixel(x / sizeX)),
  };
}

interface Heights {
  readonly side: number;
  /** From 0 for black to 1 for white. */
  readonly valueAt: (pixel: number) => number;
}

async function decodeHeights(bytes: Uint8Array<ArrayBuffer>): Promise<Heights> {
  // A canvas keeps only 8 bits, which would turn the slopes of a 16-bit PNG into stairs.
  if (bytes[0] === 0x89 && bytes[24] === 16) {
    const { width, channels, data } = (await import('fast-png')).decode(bytes);
    return { side: width, valueAt: (pixel) => (data[pixel * channels] ?? 0) / 0xffff };
  }
  const bitmap = await createImageBitmap(new Blob([bytes]), { colorSpaceConversion: 'none' });
  const pen = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d')!;
  pen.drawImage(bitmap, 0, 0);
  const { data } = pen.getImageData(0, 0, bitmap.width, bitmap.height);
  return { side: bitmap.width, valueAt: (pixel) => (data[pixel * 4] ?? 0) / 0xff };
}
