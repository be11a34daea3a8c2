import { Box3, Matrix4, type Quaternion, Vector3 } from 'three';
import { finestStep, type Gizmo, type Snap } from '../../../src/handles/gizmo.js';
import type { HandleSet } from '../../../src/handles/handle-set.js';
import { Motion } from '../../../src/handles/motion.js';
import { MoveGizmo } from '../../../src/handles/move-gizmo.js';
import { RotateGizmo } from '../../../src/handles/rotate-gizmo.js';
import { ScaleGizmo } from '../../../src/handles/scale-gizmo.js';
import type { HandleSlider } from '../../../src/handles/slider.js';
import type { Wire } from '../../../src/handles/wire.js';
import { fade } from '../../../src/paint/color.js';
import type { Surface } from '../../../src/ui/surface.js';
import { computed } from '../../scene/revision.js';
import type { Target } from '../../scene/targets/target.js';
import { nameOf } from '../edits.js';
import type { MovingGroup } from '../mover.js';
import type { Needs } from '../parts.js';
import type { ToolName } from '../settings.js';
import { AXIS_NAMES, upAxisOf } from '../up-axis.js';
import { bringIntoReach, isReachable } from './gizmo-place.js';
import { NeighborSnap, type NeighborSnapNeeds } from './neighbor-snap.js';

export type TransformToolNeeds = Needs<
  | 'view'
  | 'settings'
  | 'states'
  | 'targets'
  | 'selection'
  | 'edits'
  | 'sceneRevision'
  | 'places'
  | 'projection'
  | 'mover'
> &
  NeighborSnapNeeds;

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
  private readonly moveGizmo = new MoveGizmo();
  private readonly gizmos: Record<ToolName, Gizmo> = {
    move: this.moveGizmo,
    rotate: new RotateGizmo(),
    scale: new ScaleGizmo(),
  };
  private readonly snap: Snap;
  private tool: ToolName = 'move';
  private group: MovingGroup | undefined;
  /** Made when a drag first needs it, since it searches the scene. */
  private neighbors: NeighborSnap | undefined;
  /** How far the group has been moved by the drag so far. */
  private readonly applied = new Vector3();
  private targets: readonly Target[] = [];
  private readonly movable = computed(() => {
    // Whether a target exists is read from the scene, which signals nothing by itself.
    this.parts.sceneRevision.track();
    return this.parts.mover.movable(this.parts.selection.targets);
  });
  private readonly cachedCenter = computed(() => this.centerOf(this.movable.value, new Vector3()));
  private readonly bounds = computed(() => this.parts.places.worldBox(this.movable.value, new Box3()));
  private readonly isAssembly = computed(() => this.parts.targets.isAssembly(this.movable.value));
  /** The point that the selection turns and scales about. The gizmo stands there if the user can reach that. */
  private readonly pivot = new Vector3();

  constructor(private readonly parts: TransformToolNeeds) {
    this.snap = { ...parts.settings.snap };
  }

  get isDragging(): boolean {
    return this.group !== undefined;
  }

  update(handles: HandleSet, surface: Surface, wire: Wire): void {
    const { edits, settings } = this.parts;
    if (this.group && edits.owner !== this) handles.cancelDrag();
    if (!handles.active) this.stop();
    const isHeld = this.isHeld(handles);
    if (!isHeld && !this.pose(surface)) return;
    this.drawLeader(surface, wire);

    Object.assign(this.snap, settings.snap).enabled = settings.snap.enabled !== surface.pointer.mod;
    const attracts = this.tool === 'move' && settings.snapsToNeighbors !== surface.pointer.shift;
    this.moveGizmo.attract = attracts ? this.attract : undefined;
    const slider = this.gizmos[this.tool].update(handles, this.snap, this.motion);
    if (!slider) return;
    if (slider.phase === 'cancelled') return this.stop();
    if (!this.group && !this.motion.isIdentity) this.start(slider);
    this.motion.inPlace = this.pivotsAtEach || this.targets.length === 1;
    this.motion.pivot.copy(this.pivot);
    const isExact = this.snap.enabled || (attracts && this.neighbors?.isSnapped);
    this.group?.apply(this.motion, isExact ? 0 : finestStep(handles.view.unitsPerPixel(slider.startPosition)));
    this.applied.copy(this.motion.translation);
    if (attracts) this.neighbors?.draw(surface, wire);
    if (this.group) this.parts.view.invalidate();
    if (slider.phase !== 'committed') return;
    if (this.group) edits.commit();
    this.stop();
  }

  private readonly attract: NeighborSnap['attract'] = (translation, isFree) => {
    this.neighbors ??= new NeighborSnap(this.parts, this.targets, this.moveGizmo.rotation, this.pivot, this.applied);
    this.neighbors.attract(translation, isFree);
  };

  /** An assembly is one thing, so it has one pivot. */
  private get pivotsAtEach(): boolean {
    return this.parts.settings.pivot === 'each' && !this.isAssembly.value;
  }

  /** Draws a line from a gizmo that was brought into reach to the pivot that it stands for. */
  private drawLeader(surface: Surface, wire: Wire): void {
    const { offset } = this.moveGizmo;
    if (offset.lengthSq() === 0) return;
    const { position } = this.gizmos[this.tool];
    wire
      .pen(surface.painter, fade(surface.color('--selection'), 0.5), 1)
      .line(position, x.addVectors(position, offset));
  }

  /** Puts the gizmo where the selection is now. False if there is nothing that it could change. */
  private pose(surface: Surface): boolean {
    const { settings, places, projection } = this.parts;
    const targets = (this.targets = this.movable.value);
    const primary = targets[targets.length - 1];
    if (!primary) return false;
    this.tool = settings.tool;
    if (targets.length === 1 && this.tool !== 'move') {
      if (!primary.placement?.[this.tool === 'rotate' ? 'turns' : 'scales']) return false;
    }
    const { position, rotation } = this.gizmos[this.tool];
    const isFollowed = targets.length <= FOLLOWED;
    if (this.pivotsAtEach) places.origin(primary, this.pivot);
    else if (isFollowed) this.centerOf(targets, this.pivot);
    else this.pivot.copy(this.cachedCenter.value);
    if (!isReachable(position.copy(this.pivot), projection, surface)) {
      bringIntoReach(position, isFollowed ? places.worldBox(targets, box) : this.bounds.value, projection, surface);
    }
    this.moveGizmo.offset.subVectors(this.pivot, position);
    const { matrix } = places.of(primary);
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
    const lifts = tool === 'move' && this.moveGizmo.lifts(slider, AXIS_NAMES.indexOf(upAxisOf(parts.view.up)));
    if (lifts) for (const target of targets) parts.states.setYLocked(target, true);
    this.group = parts.mover.start(targets, tool);
  }

  private stop(): void {
    if (this.parts.edits.owner === this) this.parts.edits.cancel();
    this.group = this.neighbors = undefined;
    this.applied.set(0, 0, 0);
  }
}

/** The rotation nearest to a matrix's axes, whatever its scale, shear or mirroring. */
export function axesOf(matrix: Matrix4, out: Quaternion): Quaternion {
  x.setFromMatrixColumn(matrix, 0).normalize();
  z.crossVectors(x, y.setFromMatrixColumn(matrix, 1)).normalize();
  if (!(z.lengthSq() > 0.5)) return out.identity();
  return out.setFromRotationMatrix(basis.makeBasis(x, y.crossVectors(z, x), z));
}
