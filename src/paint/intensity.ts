// A THREE.Color may be brighter than white, as an emissive one for bloom is. It is edited as a colour that a screen can
// show, times an intensity. `getHex` and `setHex` convert between sRGB and the working space of the game's three.
import type { Color } from 'three';
import type { Rgba } from './color.js';

const CHANNELS = [
  ['r', 24],
  ['g', 16],
  ['b', 8],
] as const;

/** The brightest channel of a `THREE.Color`, but at least 1. Numbers and strings have an intensity of 1. */
export function intensityOf(color: Color | number | string): number {
  if (typeof color !== 'object') return 1;
  const brightest = Math.max(color.r, color.g, color.b);
  return brightest > 1.001 && brightest < Infinity ? brightest : 1;
}

/** The colour divided by an intensity, in sRGB. */
export function displayColor(color: Color, intensity: number): Rgba {
  const hex = (intensity === 1 ? color : color.clone().multiplyScalar(1 / intensity)).getHex();
  return ((hex << 8) | 0xff) >>> 0;
}

/** The reverse of `displayColor`. With `keepsSame`, a channel that would show as it does now keeps all its digits. */
export function setDisplayColor(color: Color, shown: Rgba, intensity: number, keepsSame: boolean): void {
  const changedBits = displayColor(color, intensity) ^ shown;
  const wanted = color
    .clone()
    .setHex(shown >>> 8)
    .multiplyScalar(intensity);
  for (const [name, shift] of CHANNELS) if (!keepsSame || (changedBits >>> shift) & 0xff) color[name] = wanted[name];
  // In a working space with other primaries than sRGB, one channel cannot change alone.
  if (displayColor(color, intensity) !== shown) color.copy(wanted);
}

/** Multiplies the channels, without the float noise that the many steps of a drag would add up. */
export function scaleColor(color: Color, factor: number): void {
  for (const [name] of CHANNELS) color[name] = Number((color[name] * factor).toPrecision(12));
}
