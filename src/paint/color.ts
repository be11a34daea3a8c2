/** An sRGB colour with straight alpha, packed as `0xRRGGBBAA`. */
export type Rgba = number;

/** No colour at all. */
export const TRANSPARENT: Rgba = 0;
/** Opaque white, which leaves a texture as it is. */
export const WHITE: Rgba = 0xffffffff;

/** Packs channels from 0 to 1. */
export function rgba(red: number, green: number, blue: number, alpha = 1): Rgba {
  return ((toByte(red) << 24) | (toByte(green) << 16) | (toByte(blue) << 8) | toByte(alpha)) >>> 0;
}

/** The colour with its alpha multiplied by `factor`. */
export function fade(color: Rgba, factor: number): Rgba {
  if (factor === 1) return color;
  return ((color & 0xffffff00) | toByte(((color & 0xff) / 255) * factor)) >>> 0;
}

/** Reads `#rgb`, `#rgba`, `#rrggbb` or `#rrggbbaa`, with or without the `#`. */
export function parseHex(text: string): Rgba | undefined {
  const digits = /^#?([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.exec(text.trim())?.[1];
  if (digits === undefined) return undefined;
  const long = digits.length <= 4 ? digits.replace(/./g, '$&$&') : digits;
  return Number.parseInt(long.padEnd(8, 'f'), 16);
}

/** Writes `#rrggbb`, or `#rrggbbaa` when asked for alpha. */
export function formatHex(color: Rgba, withAlpha = false): string {
  const digits = color.toString(16).padStart(8, '0');
  return `#${withAlpha ? digits : digits.slice(0, 6)}`;
}

function toByte(unit: number): number {
  return unit > 0 ? Math.min(255, Math.round(unit * 255)) : 0;
}
