import { type DirectionalLight, MathUtils, type PointLight, type SpotLight, Vector3 } from 'three';
import { formatReadout, finestStep, roundTo } from '../../../src/handles/gizmo.js';
import type { HandleSet } from '../../../src/handles/handle-set.js';
import { ParentSpace, withoutNoise, shifted } from '../../../src/handles/motion.js';
import { HandleSlider2D } from '../../../src/handles/slider-2d.js';
import { HandleSliderLine } from '../../../src/handles/slider-line.js';
import { planeAxes } from '../../../src/handles/slider.js';
import type { Wire } from '../../../src/handles/wire.js';
import type { Vec3 } from '../../../src/world/types.js';
import { is } from '../../scene/flags.js';
import type { ObjectTarget } from '../../scene/targets/object-target.js';
import type { Needs } from '../parts.js';
import { editByDrag, isClearOf } from './drags.js';

/** A cone that is nearly flat has no rim to draw. */
const WIDEST_RAD = MathUtils.degToRad(89);

const origin = new Vector3();
const aim = new Vector3();
const axis = new Vector3();
const rim = new Vector3();
const u = new Vector3();
const v = new Vector3();

/** Shows and drags a light's range, its cone and the point that it aims at. */
export class LightHandles {
  private readonly range = new HandleSliderLine({ label: 'Range', color: '--warning', cap: 'dot', to: 0 });
  private readonly cone = new HandleSliderLine({ label: 'Cone', color: '--warning', cap: 'dot', to: 0 });
  private readonly target = new HandleSlider2D({ label: 'Target', color: '--warning', sizePx: 6 });
  private start = 0;
  private startAim: Vec3 = [0, 0, 0];

  constructor(private readonly parts: Needs<'settings' | 'edits'>) {}

  /** `wire` has its pen set. */
  update(handles: HandleSet, wire: Wire, target: ObjectTarget): void {
    const light = target.object;
    origin.setFromMatrixPosition(light.matrixWorld);
    if (is(light, 'isPointLight') && light.distance > 0) {
      this.useRange(handles, target, light, axis.copy(handles.view.right));
      wire.sphere(origin, light.distance, false);
    }
    if (!is(light, 'isSpotLight') && !is(light, 'isDirectionalLight')) return;
    this.useTarget(handles, target, light);
    wire.line(origin, aim);
    if (!is(light, 'isSpotLight') || axis.subVectors(aim, origin).lengthSq() === 0) return;
    const toAim = axis.length();
    axis.normalize();
    if (light.distance > 0) this.useRange(handles, target, light, axis);
    const length = light.distance || toAim;
    rim.copy(origin).addScaledVector(axis, length);
    this.useCone(handles, target, light, length);
    const radius = length * Math.tan(Math.min(light.angle, WIDEST_RAD));
    wire.circle(rim, axis, radius);
    planeAxes(axis, u, v);
    for (let side = 0; side < 4; side++) {
      aim.copy(rim).addScaledVector(side & 1 ? u : v, side & 2 ? radius : -radius);
      wire.line(origin, aim);
    }
  }

  private useRange(handles: HandleSet, target: ObjectTarget, light: PointLight | SpotLight, along: Vector3): void {
    const { range } = this;
    if (range.state !== 'active') range.direction.copy(along);
    range.position.copy(origin).addScaledVector(range.direction, light.distance);
    if (isClearOf(handles, range, origin) && handles.use(range)) this.dragRange(handles, target, light);
  }

  private dragRange(handles: HandleSet, target: ObjectTarget, light: PointLight | SpotLight): void {
    const { range, parts } = this;
    if (range.phase === 'began') this.start = light.distance;
    editByDrag(parts, handles, range, `Set range of ${target.label}`, () => {
      const { snap } = parts.settings;
      const step = snap.enabled ? snap.distance : finestStep(handles.view.unitsPerPixel(range.startPosition));
      const distance = Math.max(this.start + roundTo(range.distance, step), step);
      parts.edits.set(target, 'distance', withoutNoise(distance, this.start));
      handles.readout = `Range ${formatReadout(light.distance)}`;
    });
  }

  private useCone(handles: HandleSet, target: ObjectTarget, light: SpotLight, length: number): void {
    const { cone } = this;
    if (cone.state !== 'active') {
      if (cone.direction.crossVectors(axis, handles.view.forward).lengthSq() < 0.01)
        cone.direction.copy(handles.view.right);
      cone.direction.projectOnPlane(axis).normalize();
    }
    cone.position.copy(rim).addScaledVector(cone.direction, length * Math.tan(Math.min(light.angle, WIDEST_RAD)));
    if (isClearOf(handles, cone, origin) && handles.use(cone)) this.dragCone(handles, target, light, length);
  }

  private dragCone(handles: HandleSet, target: ObjectTarget, light: SpotLight, length: number): void {
    const { cone, parts } = this;
    if (cone.phase === 'began') this.start = length * Math.tan(Math.min(light.angle, WIDEST_RAD));
    editByDrag(parts, handles, cone, `Set cone of ${target.label}`, () => {
      const angle = MathUtils.clamp(Math.atan2(this.start + cone.distance, length), 0.01, WIDEST_RAD);
      parts.edits.set(target, 'angle', Number(angle.toFixed(4)));
      handles.readout = `Cone ${formatReadout(MathUtils.radToDeg(angle), 1)}°`;
    });
  }

  private useTarget(handles: HandleSet, target: ObjectTarget, light: SpotLight | DirectionalLight): void {
    const knob = this.target;
    knob.position.setFromMatrixPosition(light.target.matrixWorld);
    if (isClearOf(handles, knob, origin) && handles.use(knob)) this.dragTarget(handles, target, light);
    aim.copy(knob.position.setFromMatrixPosition(light.target.matrixWorld));
  }

  private dragTarget(handles: HandleSet, target: ObjectTarget, light: SpotLight | DirectionalLight): void {
    const { target: knob, parts } = this;
    if (knob.phase === 'began') this.startAim = light.target.position.toArray();
    editByDrag(parts, handles, knob, `Aim ${target.label}`, () => {
      const step = finestStep(handles.view.unitsPerPixel(knob.startPosition));
      const shift = new Vector3().fromArray(knob.delta.toArray().map((part) => roundTo(part, step)));
      const parent = new ParentSpace(light.target.parent?.matrixWorld);
      parts.edits.set(target, 'target.position', shifted(this.startAim, shift, parent));
    });
  }
}
