import { Quaternion, Vector3 } from 'three';
import {
  AXES,
  formatReadout,
  finestStep,
  type Gizmo,
  GIZMO_SIZE_PX,
  isActive,
  roundTo,
  type Snap,
  useAll,
} from './gizmo.js';
import type { HandleSet } from './handle-set.js';
import type { Motion } from './motion.js';
import { HandleSlider2D } from './slider-2d.js';
import { HandleSliderLine } from './slider-line.js';
import { HandleSliderPlane } from './slider-plane.js';
import type { HandleSlider } from './slider.js';

const PLANE_NAMES = ['YZ', 'XZ', 'XY'];
const PLANE_OFFSET = 0.38;

const axis = new Vector3();
const facing = new Vector3();
const inverse = new Quaternion();

/** Arrows for the axes, squares for the planes, and a knob that moves across the view. */
export class MoveGizmo implements Gizmo {
  readonly verb = 'Move';
  readonly position = new Vector3();
  readonly rotation = new Quaternion();
  /** From the gizmo to the point that should land on the grid, when it does not stand on that point. */
  readonly offset = new Vector3();
  /** May change the total of a drag, along the axes that are free, after the steps have been applied. */
  attract: ((translation: Vector3, isFree: (axisIndex: number) => boolean) => void) | undefined;
  private readonly lines = AXES.map(
    ({ name, color, direction }) =>
      new HandleSliderLine({ label: `Move ${name}`, color, direction, from: 0.16, sizePx: GIZMO_SIZE_PX }),
  );
  private readonly planes = AXES.map(
    ({ color, direction: normal }, index) =>
      new HandleSliderPlane({ label: `Move ${PLANE_NAMES[index]}`, color, normal, size: 0.22, sizePx: GIZMO_SIZE_PX }),
  );
  private readonly knob = new HandleSlider2D({ label: 'Move in view', color: '--handle-view' });
  readonly sliders: HandleSlider[] = [...this.planes, ...this.lines, this.knob];

  update(handles: HandleSet, snap: Snap, motion: Motion): HandleSlider | undefined {
    const dragged = this.sliders.find(isActive);
    if (dragged) this.follow(dragged, handles, snap, motion);
    else {
      // Each square sits in the quadrant nearest to the viewer, where no arrow crosses it.
      handles.view.toViewer(this.position, facing).applyQuaternion(inverse.copy(this.rotation).invert());
      for (let index = 0; index < 3; index++) {
        const u = facing.getComponent((index + 1) % 3) < -0.01 ? -PLANE_OFFSET : PLANE_OFFSET;
        const v = facing.getComponent((index + 2) % 3) < -0.01 ? -PLANE_OFFSET : PLANE_OFFSET;
        this.planes[index]!.offset.set(u, v);
      }
    }
    return useAll(handles, this.sliders, this);
  }

  /** Whether a drag of one of its sliders sets the height on purpose, in a world whose up is this axis. */
  lifts(slider: HandleSlider, upIndex: number): boolean {
    return slider !== this.knob && this.movesAlong(slider, upIndex);
  }

  private movesAlong(slider: HandleSlider, index: number): boolean {
    return slider instanceof HandleSliderLine ? slider === this.lines[index] : slider !== this.planes[index];
  }

  private follow(slider: HandleSlider, handles: HandleSet, snap: Snap, motion: Motion): void {
    const step = snap.enabled ? snap.distance : finestStep(handles.view.unitsPerPixel(slider.startPosition));
    const free = slider.delta.lengthSq() > 0 ? [0, 1, 2].filter((index) => this.movesAlong(slider, index)) : [];
    motion.reset('move');
    for (const index of free) {
      axis.copy(AXES[index]!.direction).applyQuaternion(this.rotation);
      const start = snap.enabled && snap.mode === 'grid' ? slider.startPosition.dot(axis) + this.offset.dot(axis) : 0;
      const distance = roundTo(start + slider.delta.dot(axis), step) - start;
      motion.translation.addScaledVector(axis, distance);
    }
    if (free.length > 0) this.attract?.(motion.translation, (index) => free.includes(index));
    axis.copy(motion.translation).applyQuaternion(inverse.copy(this.rotation).invert());
    const parts = free.map((index) => `${AXES[index]!.name} ${formatReadout(axis.getComponent(index))}`);
    handles.readout = parts.join('   ');
    this.position.copy(slider.startPosition).add(motion.translation);
  }
}
