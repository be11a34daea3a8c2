import { Box3, Matrix4, type Quaternion, Vector3 } from 'three';
import type { Gizmo, Snap } from '../../../src/handles/gizmo.js';
import type { HandleSet } from '../../../src/handles/handle-set.js';
import { Motion } from '../../../src/handles/motion.js';
import { MoveGizmo } from '../../../src/handles/move-gizmo.js';
import { RotateGizmo } from '../../../src/handles/rotate-gizmo.js';
import { ScaleGizmo } from '../../../src/handles/scale-gizmo.js';
import type { HandleSlider } from '../../../src/handles/slider.js';
import { computed } from '../../scene/revision.js';
import type { Target } from '../../scene/targets/target.js';
import { nameOf } from '../edits.js';
import type { MovingGroup } from '../mover.js';
import type { Needs } from '../parts.js';
import type { ToolName } from '../settings.js';

export type TransformToolNeeds = Needs<
  'view' | 'settings' | 'states' | 'selection' | 'edits' | 'sceneRevision' | 'places' | 'mover'
>;

/** The centre of a larger selection is worked out after edits only, and not in each frame. */
const FOLLOWED = 64;

const box = new Box3();
const x = new Vector3();
const y = new Vector3();
const z = new Vector3();
const basis = new Matrix4();

/** Puts the chosen gizmo on the selection, and carries its drags out. */
export class TransformTool {
  /** The total of the drag so far. */
  readonly motion = new Motion();
  private readonly gizmos: Record<ToolName, Gizmo> = {
    move: new MoveGizmo(),
    rotate: new RotateGizmo(),
    scale: new ScaleGizmo(),
  };
  private readonly snap: Snap;
  private tool: ToolName = 'move';
  private group: MovingGroup | undefined;
  private targets: readonly Target[] = [];
  private readonly movable = computed(() => {
    // Whether a target exists is read from the scene, which signals nothing by itself.
    this.parts.sceneRevision.track();
    return this.parts.mover.movable(this.parts.selection.targets);
  });
  private readonly cachedCenter = computed(() => this.centerOf(this.movable.value, new Vector3()));
  private readonly center = new Vector3();

  constructor(private readonly parts: TransformToolNeeds) {
    this.snap = { ...parts.settings.snap };
  }

  get isDragging(): boolean {
    return this.group !== undefined;
  }

  /** `invertsSnap` is true while the key is held that turns snapping the other way. */
  update(handles: HandleSet, invertsSnap: boolean): void {
    const { edits, settings } = this.parts;
    if (this.group && edits.owner !== this) handles.letGo();
    if (!handles.active) this.stop();
    const isHeld = this.isHeld(handles);
    if (!isHeld && !this.pose()) return;

    Object.assign(this.snap, settings.snap).enabled = settings.snap.enabled !== invertsSnap;
    const slider = this.gizmos[this.tool].update(handles, this.snap, this.motion);
    if (!slider) return;
    if (slider.phase === 'cancelled') return this.stop();
    if (!this.group && !this.motion.isIdentity) this.start(slider);
    this.motion.inPlace = settings.pivot === 'each' || this.targets.length === 1;
    this.group?.apply(this.motion);
    if (this.group) this.parts.view.invalidate();
    if (slider.phase !== 'committed') return;
    if (this.group) edits.commit();
    this.group = undefined;
  }

  /** Puts the gizmo where the selection is now. False if there is nothing that it could change. */
  private pose(): boolean {
    const { settings, places } = this.parts;
    const targets = (this.targets = this.movable.value);
    const center = targets.length <= FOLLOWED ? this.centerOf(targets, this.center) : this.cachedCenter.value;
    const primary = targets[targets.length - 1];
    if (!primary) return false;
    this.tool = settings.tool;
    if (targets.length === 1 && this.tool !== 'move') {
      if (!primary.placement?.[this.tool === 'rotate' ? 'turns' : 'scales']) return false;
    }
    const { position, rotation } = this.gizmos[this.tool];
    const { matrix } = places.of(primary);
    if (settings.pivot === 'each') position.setFromMatrixPosition(matrix);
    else position.copy(center);
    // A thing can only be stretched along its own axes.
    if (settings.space === 'local' || (this.tool === 'scale' && targets.length === 1)) axesOf(matrix, rotation);
    else rotation.identity();
    return true;
  }

  private centerOf(targets: readonly Target[], out: Vector3): Vector3 {
    box.makeEmpty();
    for (let index = 0; index < targets.length; index++)
      box.expandByPoint(this.parts.places.origin(targets[index]!, x));
    return box.getCenter(out);
  }

  private isHeld({ active }: HandleSet): boolean {
    return active !== undefined && this.gizmos[this.tool].sliders.includes(active);
  }

  private start(slider: HandleSlider): void {
    const { parts, targets, tool } = this;
    const gizmo = this.gizmos[tool];
    parts.edits.begin(`${gizmo.verb} ${nameOf(targets)}`, this);
    const lifts = gizmo instanceof MoveGizmo && gizmo.lifts(slider);
    if (lifts) for (const target of targets) parts.states.setYLocked(target, true);
    this.group = parts.mover.start(targets, tool);
  }

  private stop(): void {
    if (this.parts.edits.owner === this) this.parts.edits.cancel();
    this.group = undefined;
  }
}

/** The rotation nearest to a matrix's axes, whatever its scale, shear or mirroring. */
export function axesOf(matrix: Matrix4, out: Quaternion): Quaternion {
  x.setFromMatrixColumn(matrix, 0).normalize();
  z.crossVectors(x, y.setFromMatrixColumn(matrix, 1)).normalize();
  if (!(z.lengthSq() > 0.5)) return out.identity();
  return out.setFromRotationMatrix(basis.makeBasis(x, y.crossVectors(z, x), z));
}
