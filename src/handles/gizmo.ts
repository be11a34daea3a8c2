import { type Quaternion, Vector3 } from 'three';
import type { HandleSet } from './handle-set.js';
import type { Motion } from './motion.js';
import type { HandleSlider } from './slider.js';

/** The steps that a drag goes in. */
export interface Snap {
  enabled: boolean;
  /** `grid` lands on multiples of `distance`; `increment` moves by multiples of it. */
  mode: 'grid' | 'increment';
  distance: number;
  angleDeg: number;
  scale: number;
}

/** A set of sliders that turns a drag into a {@link Motion}. */
export interface Gizmo {
  /** The verb for what it does. */
  readonly verb: string;
  /** Where it stands and how its axes lie. Set both before `update`, except during a drag. */
  readonly position: Vector3;
  readonly rotation: Quaternion;
  readonly sliders: readonly HandleSlider[];
  /** Shows it for this frame. During a drag it writes the total so far into `motion` and gives the dragged slider. */
  update(handles: HandleSet, snap: Snap, motion: Motion): HandleSlider | undefined;
}

/** The length of a gizmo's axes. */
export const GIZMO_SIZE_PX = 96;

/** The name, colour variable and direction of each axis. */
export const AXES = [
  { name: 'X', color: '--axis-x', direction: new Vector3(1, 0, 0) },
  { name: 'Y', color: '--axis-y', direction: new Vector3(0, 1, 0) },
  { name: 'Z', color: '--axis-z', direction: new Vector3(0, 0, 1) },
] as const;

/** The nearest multiple of `step`, or the value itself if the step is not positive. */
export function roundTo(value: number, step: number): number {
  return step > 0 ? Math.round(value / step) * step : value;
}

/** A power of ten under a tenth of a pixel. Unsnapped drags move in such steps, to keep numbers short in files. */
export function finestStep(unitsPerPixel: number): number {
  return unitsPerPixel > 0 ? 10 ** Math.floor(Math.log10(unitsPerPixel / 10)) : 0;
}

/** A number for a readout. */
export function formatReadout(value: number, decimals = 3): string {
  return String(Number(value.toFixed(decimals)));
}

/** Puts sliders at a gizmo's place and shows them. Gives the one that is dragged. */
export function useAll<Slider extends HandleSlider>(
  handles: HandleSet,
  sliders: readonly Slider[],
  { position, rotation }: Gizmo,
): Slider | undefined {
  let dragged: Slider | undefined;
  for (let index = 0; index < sliders.length; index++) {
    const slider = sliders[index]!;
    slider.position.copy(position);
    slider.rotation.copy(rotation);
    if (handles.use(slider)) dragged = slider;
  }
  return dragged;
}

/** Whether the slider is being dragged. */
export function isActive(slider: HandleSlider): boolean {
  return slider.state === 'active';
}
