import type { Vector3 } from 'three';
import type { HandleSet } from '../../../src/handles/handle-set.js';
import type { HandleSlider } from '../../../src/handles/slider.js';
import type { Needs } from '../parts.js';

/** A dot nearer than this to the gizmo's centre would cover its knob. */
const CLEARANCE_PX = 20;

const a = { x: 0, y: 0 };
const b = { x: 0, y: 0 };

/** Makes one undo step of a handle's drag. Call it in each frame of the drag; `edit` sets the fields. */
export function editByDrag(
  { edits }: Needs<'edits'>,
  handles: HandleSet,
  slider: HandleSlider,
  label: string,
  edit: () => void,
): void {
  if (slider.phase === 'began') return edits.begin(label, slider);
  // Undo in mid-drag has cancelled it.
  if (edits.owner !== slider) return handles.cancelDrag();
  if (slider.phase === 'cancelled') return edits.cancel();
  if (handles.hasMoved) edit();
  if (slider.phase === 'committed') edits.commit();
}

/** Whether a small handle shows far enough from a point to be told apart from it. One that is dragged always is. */
export function isClearOf({ view, active }: HandleSet, slider: HandleSlider, point: Vector3): boolean {
  if (active) return slider === active;
  return (
    view.project(slider.position, a) &&
    (!view.project(point, b) || (a.x - b.x) ** 2 + (a.y - b.y) ** 2 > CLEARANCE_PX ** 2)
  );
}
