import { Matrix3, Vector3 } from 'three';
import { AXES, formatReadout, finestStep, GIZMO_SIZE_PX, roundTo } from '../../../src/handles/gizmo.js';
import type { HandleSet } from '../../../src/handles/handle-set.js';
import { ParentSpace, shifted, withoutNoise } from '../../../src/handles/motion.js';
import { HandleSliderLine } from '../../../src/handles/slider-line.js';
import type { Fields, Shape, Vec3 } from '../../../src/world/types.js';
import { eachAxis } from '../../../src/world/values.js';
import { computed } from '../../scene/revision.js';
import { GEOMETRY_SIZE, sizeParametersOf } from '../../scene/targets/geometry-size.js';
import type { Target } from '../../scene/targets/target.js';
import { spaceOf } from '../../scene/targets/targets.js';
import type { Needs } from '../parts.js';
import { editByDrag, isClearOf } from './drags.js';
import { axesOf } from './transform-tool.js';

export type ShapeHandleNeeds = Needs<'stores' | 'settings' | 'selection' | 'edits' | 'places'>;

/** The axes that a shape can be resized along, and those of them that stay round about its centre. */
interface Grips {
  readonly axes: readonly number[];
  readonly round: readonly number[];
}

const GRIPS: Record<Shape['type'], Grips> = {
  point: { axes: [], round: [] },
  box: { axes: [0, 1, 2], round: [] },
  plane: { axes: [0, 2], round: [] },
  wall: { axes: [0, 2], round: [] },
  billboard: { axes: [0, 1], round: [] },
  sphere: { axes: [0, 1, 2], round: [0, 1, 2] },
  column: { axes: [0, 2], round: [0, 2] },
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
  /** The grips of the selected mesh's geometry, if a store would keep its size. */
  private readonly geometryGrips = computed((): Grips | undefined => {
    const { primary } = this.parts.selection;
    const shape = primary?.type === 'object' && sizeParametersOf(primary.object!);
    if (!shape || !this.parts.stores.routeOf(primary, GEOMETRY_SIZE).home) return undefined;
    const axes = [0, 1, 2].filter((axis) => shape[axis]!.length > 0);
    return { axes, round: axes.filter((axis) => shape[axis]![0]!.startsWith('radius')) };
  });
  /** At the press: the size, the world length of a unit along the dragged axis, and what gives the fields to set. */
  private start: { size: Vec3; unit: number; fieldsFor(size: Vec3, centerShift: Vector3): Fields } | undefined;

  constructor(private readonly parts: ShapeHandleNeeds) {}

  /** `target` is the only thing that is selected. */
  update(handles: HandleSet, target: Target): void {
    const { matrix, volume } = this.parts.places.of(target);
    const grips = volume ? target.placement?.resize && GRIPS[volume.type] : this.geometryGrips.value;
    const size = grips && (volume?.size ?? (target.get(GEOMETRY_SIZE) as Vec3 | undefined));
    if (!size) return;
    center.setFromMatrixPosition(matrix);
    for (let index = 0; index < this.faces.length; index++) {
      const face = this.faces[index]!;
      const { slider, axis } = face;
      if (!grips.axes.includes(axis)) continue;
      const isRound = grips.round.includes(axis);
      slider.label = face.labels[isRound ? 1 : 0];
      slider.position.copy(slider.direction).multiplyScalar(size[axis]! / 2);
      slider.position.applyMatrix4(matrix);
      axesOf(matrix, slider.rotation);
      // On an arrow of the move gizmo it would be grabbed by mistake.
      const lengthPx = slider.position.distanceTo(center) / handles.view.unitsPerPixel(center);
      if (this.parts.settings.tool === 'move' && face.sign > 0 && lengthPx < ARROW_PX && !handles.active) continue;
      if (!isClearOf(handles, slider, center) || !handles.use(slider)) continue;
      if (slider.phase === 'began') {
        const unit = new Vector3().setFromMatrixColumn(matrix, axis).length();
        this.start = { size, unit, fieldsFor: volume ? volumeFields(target) : this.geometryFields(target, handles) };
      }
      this.resize(handles, target, face, isRound ? grips.round : undefined);
    }
  }

  private geometryFields(target: Target, { view }: HandleSet): (size: Vec3, centerShift: Vector3) => Fields {
    const placement = target.placement!;
    const [{ position }, from] = [placement.pose(), placement.start()];
    const toWorld = new Matrix3().setFromMatrix4(this.parts.places.of(target).matrix);
    const parent = new ParentSpace(spaceOf(target)?.matrixWorld);
    const precision = finestStep(view.unitsPerPixel(center)) / 10;
    return (size, centerShift) => ({
      [GEOMETRY_SIZE]: size,
      ...placement.place({ position: shifted(position, centerShift.applyMatrix3(toWorld), parent, precision) }, from),
    });
  }

  private resize(handles: HandleSet, target: Target, face: ShapeHandles['faces'][0], round?: readonly number[]): void {
    const { parts, start } = this;
    const { slider, axis, sign } = face;
    if (!start) return;
    editByDrag(parts, handles, slider, `Resize ${target.label}`, () => {
      const { snap } = parts.settings;
      const finest = finestStep(handles.view.unitsPerPixel(slider.startPosition));
      // A geometry's size goes into the game's code, where a digit that shows no difference is clutter.
      const step = parts.places.of(target).volume ? finest : finest * 10;
      const pulled = roundTo(slider.distance, snap.enabled ? snap.distance : step) / start.unit;
      const before = start.size[axis]!;
      const extent = withoutNoise(Math.max(before + pulled * (round ? 2 : 1), finest * 10), before);
      const size = eachAxis((index) => ((round ?? [axis]).includes(index) ? extent : start.size[index]));
      const centerShift = new Vector3().setComponent(axis, round ? 0 : (sign * (extent - before)) / 2);
      parts.edits.setAll(target, start.fieldsFor(size, centerShift));
      handles.readout = round ? `Radius ${formatReadout(extent / 2)}` : `Size ${face.name} ${formatReadout(extent)}`;
    });
  }
}

function volumeFields({ placement }: Target): (size: Vec3, centerShift: Vector3) => Fields {
  const middle = new Vector3(...placement!.pose().position);
  return (size, centerShift) => placement!.resize!(size, centerShift.add(middle).toArray());
}
