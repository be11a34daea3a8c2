import { Vector3 } from 'three';
import { AXES, brief, finestStep, GIZMO_SIZE_PX, roundTo } from '../../../src/handles/gizmo.js';
import type { HandleSet } from '../../../src/handles/handle-set.js';
import { HandleSliderLine } from '../../../src/handles/slider-line.js';
import type { Shape, Vec3 } from '../../../src/world/types.js';
import type { Target } from '../../scene/targets/target.js';
import type { Needs } from '../parts.js';
import { editByDrag, isClearOf } from './drags.js';
import { axesOf } from './transform-tool.js';

/** The axes that each shape can be resized along, and whether it stays round about its centre. */
const GRIPS: Record<Shape['type'], { axes: readonly number[]; isRound: boolean }> = {
  point: { axes: [], isRound: false },
  box: { axes: [0, 1, 2], isRound: false },
  plane: { axes: [0, 2], isRound: false },
  wall: { axes: [0, 2], isRound: false },
  billboard: { axes: [0, 1], isRound: false },
  sphere: { axes: [0, 1, 2], isRound: true },
  column: { axes: [0, 2], isRound: true },
};

const ARROW_PX = GIZMO_SIZE_PX + 10;

const center = new Vector3();

/** A dot on each face of a box, on the rim of a sphere and on the edges of a plane, which resizes it. */
export class ShapeHandles {
  private readonly faces = AXES.flatMap(({ name, color, direction }, axis) =>
    [1, -1].map((sign) => {
      const side = `${sign > 0 ? '+' : '-'}${name}`;
      const slider = new HandleSliderLine({ label: '', color, cap: 'dot', to: 0 });
      slider.direction.copy(direction).multiplyScalar(sign);
      return { slider, axis, sign, name, labels: [`Resize ${side}`, `Radius ${side}`] as const };
    }),
  );
  private start: { size: Vec3; center: Vec3; unit: number } | undefined;

  constructor(private readonly parts: Needs<'settings' | 'edits' | 'places'>) {}

  update(handles: HandleSet, target: Target): void {
    const { matrix, volume } = this.parts.places.of(target);
    const { placement } = target;
    if (!volume || !placement?.resize) return;
    const { axes, isRound } = GRIPS[volume.type];
    center.setFromMatrixPosition(matrix);
    for (let index = 0; index < this.faces.length; index++) {
      const face = this.faces[index]!;
      const { slider, axis } = face;
      if (!axes.includes(axis)) continue;
      slider.label = face.labels[isRound ? 1 : 0];
      slider.position.copy(slider.direction).multiplyScalar(volume.size[axis]! / 2);
      slider.position.applyMatrix4(matrix);
      axesOf(matrix, slider.rotation);
      // On an arrow of the move gizmo it would be grabbed by mistake.
      const lengthPx = slider.position.distanceTo(center) / handles.view.unitsPerPixel(center);
      if (this.parts.settings.tool === 'move' && face.sign > 0 && lengthPx < ARROW_PX && !handles.active) continue;
      if (!isClearOf(handles, slider, center) || !handles.use(slider)) continue;
      const unit = new Vector3().setFromMatrixColumn(matrix, axis).length();
      if (slider.phase === 'began') this.start = { size: volume.size, center: placement.pose().position, unit };
      this.resize(handles, target, face, isRound ? axes : undefined);
    }
  }

  private resize(handles: HandleSet, target: Target, face: ShapeHandles['faces'][0], round?: readonly number[]): void {
    const { parts, start } = this;
    const { slider, axis, sign } = face;
    if (!start) return;
    editByDrag(parts, handles, slider, `Resize ${target.label}`, () => {
      const { snap } = parts.settings;
      const finest = finestStep(handles.view.unitsPerPixel(slider.startPosition));
      const pulled = roundTo(slider.distance, snap.enabled ? snap.distance : finest) / start.unit;
      const extent = Math.max(start.size[axis]! + pulled * (round ? 2 : 1), finest * 10);
      const size = start.size.map((part, index) => ((round ?? [axis]).includes(index) ? extent : part));
      const middle = new Vector3(...start.center);
      if (!round) middle.setComponent(axis, start.center[axis]! + (sign * (extent - start.size[axis]!)) / 2);
      parts.edits.setAll(target, target.placement!.resize!([size[0]!, size[1]!, size[2]!], middle.toArray()));
      handles.readout = round ? `Radius ${brief(extent / 2)}` : `Size ${face.name} ${brief(extent)}`;
    });
  }
}
