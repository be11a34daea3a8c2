import NAMES from 'color-name';

type Channels = readonly [number, number, number];

const NAMED = new Map(Object.entries(NAMES).map(([name, channels]) => [name, pack(channels)]));
const HEX = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;
const CALL = /^((rgb|hsl)a?\(\s*)([\d.]+)(%?[\s,]+)([\d.]+)(%?[\s,]+)([\d.]+)((%?)\s*(?:[,/]\s*[\d.]+%?\s*)?\))$/i;

/** The 24-bit sRGB value of a CSS colour: `#f80`, `orange`, `rgb(…)` or `hsl(…)`, if the text is one. */
export function readColor(text: string): number | undefined {
  const hex = HEX.exec(text)?.[1];
  if (hex) return parseInt(widened(hex).slice(0, 6), 16);
  const call = CALL.exec(text);
  if (!call) return NAMED.get(text.toLowerCase());
  const numbers: Channels = [Number(call[3]), Number(call[5]), Number(call[7])];
  if (numbers.some(Number.isNaN)) return undefined;
  if (call[2]!.toLowerCase() === 'hsl') return fromHsl(numbers);
  return pack(numbers.map((number) => (call[9] ? number * 2.55 : number)));
}

/** Spells a 24-bit colour in the style of the CSS colour `like`, whose opacity it keeps. */
export function spellColor(color: number, like: string): string {
  if (!Number.isInteger(color) || color < 0 || color > 0xffffff) throw new RangeError(`${color} is not a colour`);
  const call = CALL.exec(like);
  if (call) return spellCall(color, call);
  const old = HEX.exec(like)?.[1];
  const name = old ? undefined : [...NAMED].find(([, value]) => value === color)?.[0];
  if (name) return name;
  let hex = color.toString(16).padStart(6, '0') + widened(old ?? '').slice(6);
  if (old && old.length <= 4 && /^(?:(.)\1)+$/.test(hex)) hex = hex.replace(/(.)./g, '$1');
  return `#${/[A-F]/.test(old ?? '') ? hex.toUpperCase() : hex}`;
}

// Takes the fewest decimals that read back as the same colour.
function spellCall(color: number, call: RegExpExecArray): string {
  const channels: Channels = [color >> 16, (color >> 8) & 255, color & 255];
  const numbers = call[2]!.toLowerCase() === 'hsl' ? toHsl(channels) : channels.map((it) => (call[9] ? it / 2.55 : it));
  for (let decimals = 0; ; decimals++) {
    const [a, b, c] = numbers.map((number) => Number(number.toFixed(decimals)));
    const text = `${call[1]}${a}${call[4]}${b}${call[6]}${c}${call[8]}`;
    if (decimals === 3 || readColor(text) === color) return text;
  }
}

function fromHsl([hue, saturation, lightness]: Channels): number {
  const light = lightness / 100;
  const reach = (saturation / 100) * Math.min(light, 1 - light);
  const channel = (phase: number): number => {
    const sector = (phase + hue / 30) % 12;
    return 255 * (light - reach * Math.max(-1, Math.min(sector - 3, 9 - sector, 1)));
  };
  return pack([channel(0), channel(8), channel(4)]);
}

function toHsl([red, green, blue]: Channels): Channels {
  const [max, min] = [Math.max(red, green, blue), Math.min(red, green, blue)];
  const [range, sum] = [max - min, max + min];
  if (range === 0) return [0, 0, sum / 5.1];
  const sector =
    max === red ? (green - blue) / range + 6 : max === green ? (blue - red) / range + 2 : (red - green) / range + 4;
  return [(sector % 6) * 60, (100 * range) / Math.min(sum, 510 - sum), sum / 5.1];
}

function widened(hex: string): string {
  return hex.length <= 4 ? hex.replace(/./g, '$&$&') : hex;
}

function pack(channels: readonly number[]): number {
  return channels.reduce((color, channel) => (color << 8) | Math.max(0, Math.min(255, Math.round(channel))), 0);
}
