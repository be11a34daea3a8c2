import { MathUtils, Quaternion, Vector3 } from 'three';
import { AXES, formatReadout, type Gizmo, GIZMO_SIZE_PX, isActive, roundTo, type Snap, useAll } from './gizmo.js';
import type { HandleSet } from './handle-set.js';
import type { Motion } from './motion.js';
import { HandleSliderDisc } from './slider-disc.js';
import { HandleSliderSphere } from './slider-sphere.js';
import type { HandleSlider } from './slider.js';

const RADIUS = 0.85;
const FINEST_ANGLE_DEG = 0.01;

const inverse = new Quaternion();

/** The near half of a ring for each axis, a ring that faces the view, and a ball inside them. */
export class RotateGizmo implements Gizmo {
  readonly verb = 'Rotate';
  readonly position = new Vector3();
  readonly rotation = new Quaternion();
  private readonly common = { sizePx: GIZMO_SIZE_PX, color: '--handle-view', radius: RADIUS };
  private readonly ball = new HandleSliderSphere({ ...this.common, label: 'Rotate freely' });
  private readonly viewRing = new HandleSliderDisc({ ...this.common, label: 'Rotate in view', radius: 1.04 });
  private readonly rings = AXES.map(
    ({ name, color, direction: normal }) =>
      new HandleSliderDisc({ ...this.common, label: `Rotate ${name}`, color, normal, cutOff: 'view' }),
  );
  readonly sliders = [this.ball, this.viewRing, ...this.rings];

  update(handles: HandleSet, snap: Snap, motion: Motion): HandleSlider | undefined {
    handles.view.toViewer(this.position, this.viewRing.normal).applyQuaternion(inverse.copy(this.rotation).invert());
    // The other rings would only clutter the pie slice.
    const held = this.sliders.find(isActive);
    const dragged = useAll(handles, held ? [held] : this.sliders, this);
    if (!dragged) return undefined;

    const step = MathUtils.degToRad(snap.enabled ? snap.angleDeg : FINEST_ANGLE_DEG);
    motion.reset('rotate');
    motion.pivot.copy(dragged.startPosition);
    if (dragged instanceof HandleSliderDisc) {
      dragged.snapAngle = step;
      motion.axis.copy(dragged.axis);
      motion.angle = roundTo(dragged.deltaAngle, step);
    } else {
      const { x, y, z, w } = dragged.deltaRotation;
      motion.angle = roundTo(2 * Math.atan2(Math.hypot(x, y, z), w), step);
      if (motion.angle !== 0) motion.axis.set(x, y, z).normalize();
    }
    handles.readout = `${formatReadout(MathUtils.radToDeg(motion.angle), 1)}°`;
    return dragged;
  }
}
