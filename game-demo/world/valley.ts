import { MathUtils } from 'three';
import { hash } from '../look/painted.js';
import type { Relief } from './terrain.js';

const MIDDLE = 800;
const { lerp, smoothstep } = MathUtils;

/** Smooth noise from 0 to 1, with features about 1 apart. */
function noise(x: number, z: number): number {
  const [i, j] = [Math.floor(x), Math.floor(z)];
  const row = (at: number): number => lerp(hash(i, at), hash(i + 1, at), smoothstep(x - i, 0, 1));
  return lerp(row(j), row(j + 1), smoothstep(z - j, 0, 1));
}

/** The ground of the demo's own level, 1600 across: a pond and a camp among hills, in a ring of mountains. */
export const VALLEY: Relief = {
  cells: 64,
  bands: [23, 205],
  heightAt(x, z) {
    const from = (centerX: number, centerZ: number): number => Math.hypot(x - centerX, z - centerZ);
    const out = from(MIDDLE, MIDDLE);
    const hills = 25 + 34 * noise(x / 150, z / 150) + 7 * noise(x / 55, z / 55);
    const lookout = 75 * (1 - smoothstep(from(450, 640), 25, 190));
    const peaks =
      smoothstep(out, 470, 760) * (40 + 220 * noise(x / 170 + 9, z / 170) ** 1.5 + 45 * noise(x / 60, z / 60));
    const withCamp = lerp(34, hills + lookout + peaks, smoothstep(from(800, 1010), 70, 170));
    return lerp(2, withCamp, smoothstep(from(810, 750) + 50 * noise(x / 90, z / 90), 130, 250));
  },
  isWild: (x, z) => Math.hypot(x - MIDDLE, z - MIDDLE) > 440,
};
