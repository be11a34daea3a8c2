import { rgba, type Rgba } from './color.js';

/** Hue, saturation, value and alpha, each from 0 to 1, of an sRGB colour. */
export interface Hsva {
  hue: number;
  saturation: number;
  value: number;
  alpha: number;
}

/** Packs the colour, with eight bits a channel. */
export function fromHsva({ hue, saturation, value, alpha }: Hsva): Rgba {
  const channel = (offset: number): number => {
    const sector = (offset + hue * 6) % 6;
    return value * (1 - saturation * Math.max(0, Math.min(sector, 4 - sector, 1)));
  };
  return rgba(channel(5), channel(3), channel(1), alpha);
}

/** A grey has no hue and black no saturation, so those are kept from `before`. */
export function toHsva(color: Rgba, before: Hsva): Hsva {
  const [red, green, blue] = [color >>> 24, (color >>> 16) & 255, (color >>> 8) & 255];
  const most = Math.max(red, green, blue);
  const spread = most - Math.min(red, green, blue);
  const sector =
    most === red
      ? (green - blue) / spread + 6
      : most === green
        ? (blue - red) / spread + 2
        : (red - green) / spread + 4;
  return {
    hue: spread === 0 ? before.hue : (sector % 6) / 6,
    saturation: most === 0 ? before.saturation : spread / most,
    value: most / 255,
    alpha: (color & 255) / 255,
  };
}
