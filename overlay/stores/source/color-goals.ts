import { SRGBColorSpace, type Color } from 'three';
import type { Goal } from '../../../src/source/solve/solve.js';
import type { Tracer, Value } from '../../../src/source/types.js';
import type { Refusal } from '../../saving/store.js';
import { srgbOf } from '../../scene/old-three.js';

const CHANNELS = ['r', 'g', 'b'] as const;
/** The inspector's channels are rounded to three decimals. */
const TOLERANCE = 2e-3;

/** The goals that give a colour other sRGB channels, unless the code does not set it. */
export function colorGoals(
  tracer: Tracer,
  color: Color,
  before: readonly number[],
  after: readonly number[],
): Goal[] | Refusal | undefined {
  const from = ([r = 0, g = 0, b = 0]: readonly number[]): Color => color.clone().setRGB(r, g, b, SRGBColorSpace);
  const [was, wanted] = [from(before), from(after)];
  const trace = tracer.lastTraceOf(color, 'hex');
  if (!trace) {
    const goals = CHANNELS.map((key) => {
      const channel = tracer.lastTraceOf(color, key);
      const isAsCoded = channel && Math.abs((channel.value as number) - was[key]) < TOLERANCE;
      return isAsCoded
        ? { holder: color, key, trace: channel, value: wanted[key], tolerance: TOLERANCE / 4 }
        : undefined;
    });
    return goals.includes(undefined)
      ? undefined
      : (goals.filter((goal) => Math.abs(goal!.value - was[goal!.key]) > TOLERANCE / 4) as Goal[]);
  }
  // Before three managed colours, games converted theirs by hand.
  const coded = color.clone().set(trace.value as number | string);
  const isConverted = !isAlike(coded, was);
  if (isConverted && !isAlike(coded.convertSRGBToLinear(), was))
    return { whyNot: 'The game changes this colour after the code has set it' };
  if (after.some((channel) => channel > 1 + TOLERANCE))
    return { whyNot: 'The colour in the code cannot be brighter than white' };
  const hex = hexOf(isConverted ? wanted.convertLinearToSRGB() : wanted);
  return [{ holder: color, key: 'hex', trace, value: colorLike(hex, trace.value) }];
}

/** A 24-bit colour as a value of the same type as a literal's. */
export function colorLike(hex: number, like: Value): Value {
  return typeof like === 'string' ? `#${hex.toString(16).padStart(6, '0')}` : hex;
}

/** `getHex` rounds down in old versions of three. */
function hexOf(color: Color): number {
  const channels = { r: 0, g: 0, b: 0 };
  srgbOf(color, channels);
  return CHANNELS.reduce((hex, key) => hex * 256 + Math.round(Math.min(Math.max(channels[key], 0), 1) * 255), 0);
}

function isAlike(a: Color, b: Color): boolean {
  return CHANNELS.every((key) => Math.abs(a[key] - b[key]) < TOLERANCE);
}
