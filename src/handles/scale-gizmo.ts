import { Quaternion, Vector3 } from 'three';
import { AXES, formatReadout, type Gizmo, GIZMO_SIZE_PX, roundTo, type Snap, useAll } from './gizmo.js';
import type { HandleSet } from './handle-set.js';
import type { Motion } from './motion.js';
import { HandleSlider2D } from './slider-2d.js';
import { HandleSliderLine } from './slider-line.js';
import type { HandleSlider } from './slider.js';

const LENGTH = 0.9;
/** The least factor and the finest step. A scale of zero could never be dragged back. */
const SMALLEST = 0.001;

/** A square-ended line for each axis, and a knob that scales all three. */
export class ScaleGizmo implements Gizmo {
  readonly verb = 'Scale';
  readonly position = new Vector3();
  readonly rotation = new Quaternion();
  private readonly common = { sizePx: GIZMO_SIZE_PX, cap: 'square', from: 0.2, to: LENGTH } as const;
  private readonly lines = AXES.map(
    ({ name, color, direction }) => new HandleSliderLine({ ...this.common, label: `Scale ${name}`, color, direction }),
  );
  private readonly knob = new HandleSlider2D({ label: 'Scale uniformly', color: '--handle-view', shape: 'square' });
  readonly sliders = [...this.lines, this.knob];

  update(handles: HandleSet, snap: Snap, motion: Motion): HandleSlider | undefined {
    const dragged = useAll(handles, this.sliders, this);
    let factor = 1;
    if (dragged) {
      const exact =
        dragged instanceof HandleSliderLine
          ? 1 + dragged.distance / dragged.startDistance
          : 2 ** ((dragged.deltaPx.x - dragged.deltaPx.y) / GIZMO_SIZE_PX);
      const step = snap.enabled && snap.scale > 0 ? snap.scale : SMALLEST;
      factor = Number.isFinite(exact) ? 1 + roundTo(exact - 1, step) : 1;
      if (factor < SMALLEST) factor = Math.min(step, 1);
      motion.reset('scale');
      motion.pivot.copy(dragged.startPosition);
      motion.frame.copy(this.rotation);
      handles.readout = `× ${formatReadout(factor)}`;
    }
    for (let index = 0; index < 3; index++) {
      const line = this.lines[index]!;
      const isScaled = dragged === line || dragged === this.knob;
      line.to = isScaled ? Math.max(LENGTH * factor, line.from) : LENGTH;
      if (isScaled) motion.factors.setComponent(index, factor);
    }
    return dragged;
  }
}
