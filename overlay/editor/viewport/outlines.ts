import { Box3, Vector3 } from 'three';
import type { Wire } from '../../../src/handles/wire.js';
import { fade, type Rgba } from '../../../src/paint/color.js';
import type { Painter } from '../../../src/paint/painter.js';
import type { Surface } from '../../../src/ui/surface.js';
import type { Shape } from '../../../src/world/types.js';
import { is } from '../../scene/flags.js';
import { computed } from '../../scene/revision.js';
import type { Target } from '../../scene/targets/target.js';
import type { Needs } from '../parts.js';
import { Silhouettes } from './silhouette/silhouettes.js';
import type { TransformTool } from './transform-tool.js';

export type OutlinesNeeds = Needs<'view' | 'selection' | 'places' | 'pickable'>;

/** A larger selection gets one outline around all of it. */
const MAX_OUTLINED = 64;
/** A camera's frustum is drawn this long. */
const FRUSTUM_PX = 90;
const SHADOW: Rgba = 0x00000030;
const ZERO = new Vector3();
const UP = new Vector3(0, 1, 0);

const center = new Vector3();
const end = new Vector3();
const half = new Vector3();

/** Draws a volume about the origin of `wire.matrix`. */
export function drawVolume(wire: Wire, { type, size }: Shape, isFull: boolean): void {
  half.fromArray(size).multiplyScalar(0.5);
  if (type === 'sphere') return wire.sphere(ZERO, half.x, isFull);
  // Walls have no top or bottom, so a band of them is drawn.
  if (type === 'wall' || type === 'column') half.y = isFull ? Math.min(half.x, half.z || half.x) * 0.15 : 0;
  if (type !== 'column') return wire.box(ZERO, half);
  wire.circle(center.set(0, half.y, 0), UP, half.x);
  if (!isFull) return;
  wire.circle(center.set(0, -half.y, 0), UP, half.x);
  for (let post = 0; post < 12; post++) {
    const x = Math.cos((post * Math.PI) / 6) * half.x;
    const z = Math.sin((post * Math.PI) / 6) * half.x;
    wire.line(center.set(x, -half.y, z), end.set(x, half.y, z));
  }
}

/** Outlines what is hovered and what is selected: by its silhouette, or if it has none, by its volume or its box. */
export class Outlines {
  /** The bounds of the whole selection, as of the last finished edit. */
  private readonly all = computed(() => this.parts.places.worldBox(this.parts.selection.targets, new Box3()));
  private readonly silhouettes: Silhouettes;

  constructor(
    private readonly parts: OutlinesNeeds,
    private readonly wire: Wire,
    private readonly tool: TransformTool,
  ) {
    this.silhouettes = new Silhouettes(parts.view, wire.view, parts.pickable.allows);
  }

  draw(surface: Surface): void {
    const { selection } = this.parts;
    const { painter } = surface;
    const { targets, hovered } = selection;
    const color = surface.color('--selection');
    for (let index = 0; index < hovered.length; index++) {
      const target = hovered[index]!;
      if (target.exists && !selection.has(target))
        this.outline(painter, target, surface.color('--hover-outline'), 1.25, hovered.length);
    }
    if (targets.length > MAX_OUTLINED) this.outlineAll(painter, color);
    for (let index = targets.length > MAX_OUTLINED ? targets.length - 1 : 0; index < targets.length; index++) {
      this.outline(painter, targets[index]!, color, 2, targets.length > MAX_OUTLINED ? 1 : targets.length);
    }
  }

  private outline(painter: Painter, target: Target, color: Rgba, widthPx: number, among: number): void {
    if (!target.placement) return;
    const { wire } = this;
    const place = this.parts.places.of(target);
    const loops = place.volume ? undefined : this.silhouettes.of(target, among);
    if (loops) {
      for (let at = 0; at < loops.length; at++) painter.polyline(loops[at]!, SHADOW, widthPx + 2, true);
      for (let at = 0; at < loops.length; at++) painter.polyline(loops[at]!, color, widthPx, true);
      return;
    }
    const box = this.parts.places.box(target, place);
    for (let pass = 0; pass < 2; pass++) {
      wire.pen(painter, pass ? color : SHADOW, (place.volume ? widthPx * 0.8 : widthPx) + (pass ? 0 : 2));
      wire.matrix.copy(place.matrix);
      if (place.volume) drawVolume(wire, place.volume, true);
      else if (!box.isEmpty()) wire.box(box.getCenter(center), box.getSize(half).multiplyScalar(0.5), 0.2);
      else this.frustum(target);
    }
    if (place.volume || box.isEmpty()) return;
    wire.pen(painter, fade(color, 0.45), 1).matrix.copy(place.matrix);
    wire.box(center, half);
  }

  private outlineAll(painter: Painter, color: Rgba): void {
    const { motion, isDragging } = this.tool;
    const all = this.all.value;
    if (isDragging && motion.type !== 'move') return;
    all.getCenter(center).add(isDragging ? motion.translation : ZERO);
    this.wire.pen(painter, color, 1.5).box(center, all.getSize(half).multiplyScalar(0.5));
  }

  private frustum({ object }: Target): void {
    if (!is(object, 'isCamera') || object === this.parts.view.camera) return;
    const { wire } = this;
    const lens = object.projectionMatrix.elements;
    const depth = FRUSTUM_PX * wire.view.unitsPerPixel(center.setFromMatrixPosition(wire.matrix));
    const spread = lens[11] === 0 ? 0 : 1;
    half.set(1 / lens[0], 1 / lens[5], 0).multiplyScalar(spread ? depth : 1);
    wire.box(center.set(0, 0, -depth), half);
    for (let corner = 0; corner < 4; corner++) {
      const x = corner & 1 ? half.x : -half.x;
      const y = corner & 2 ? half.y : -half.y;
      wire.line(center.set(x * (1 - spread), y * (1 - spread), 0), end.set(x, y, -depth));
    }
  }
}
