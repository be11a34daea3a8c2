import { type Object3D, Vector3 } from 'three';
import type { Wire } from '../../../src/handles/wire.js';
import { fade, type Rgba } from '../../../src/paint/color.js';
import { ICONS, type IconName } from '../../../src/paint/icons.js';
import { contains } from '../../../src/paint/rect.js';
import type { InspectedItem, Surface } from '../../../src/ui/surface.js';
import { hasSurface } from '../../scene/picking/bounds.js';
import { has, isShown } from '../../scene/flags.js';
import { Revision, watch } from '../../scene/revision.js';
import type { Target } from '../../scene/targets/target.js';
import type { Needs } from '../parts.js';
import { drawVolume } from './outlines.js';

export type MarkerNeeds = Needs<
  | 'view'
  | 'catalogue'
  | 'settings'
  | 'states'
  | 'targets'
  | 'selection'
  | 'sceneRevision'
  | 'places'
  | 'projection'
  | 'sweep'
  | 'pickable'
>;

export const MARKER_RADIUS_PX = 11;
/** Of more markers than this, the nearest are shown. */
const MAX_MARKERS = 120;
/** How many things a frame looks at to find those that need a marker, and how many a frame after a change does. */
const LOOKS_PER_FRAME = 100;
const LOOKS_AFTER_CHANGE = 5000;
/** The fewest frames between two searches. */
const SEARCH_FRAMES = 15;
const BACKING: Rgba = 0x14171ccc;

/** Where a marker was last drawn. */
export interface Marker {
  target: Target;
  x: number;
  y: number;
}

const point = new Vector3();
const pixel = { x: 0, y: 0 };

/** Icons for what the game does not draw: lights, cameras, particles, colliders and entities with no object. */
export class Markers {
  /** The kinds that have been seen to need one. */
  readonly kinds = new Set<string>();
  /** Those in range, whether or not their centre is on screen. */
  near: Target[] = [];
  private found: Target[] = [];
  private foundCount = 0;
  private readonly drawn: Marker[] = [];
  private count = 0;
  private cursor = 0;
  private framesToSearch = 0;
  private readonly restarts = new Revision();
  private readonly hasChanged = watch(() => {
    const { sceneRevision, states, settings } = this.parts;
    return [sceneRevision.track(), states.track(), settings.unmarkedKinds.value, this.restarts.track()];
  });

  constructor(
    private readonly parts: MarkerNeeds,
    private readonly wire: Wire,
  ) {}

  /** The markers on screen. */
  get shown(): Marker[] {
    return this.drawn.slice(0, this.count);
  }

  /** How far from the camera markers show. */
  get distance(): number {
    const { settings, view, projection } = this.parts;
    const { far = Infinity } = view.camera as { far?: number };
    return settings.markerDistance ?? (projection.isPerspective ? far / 2 : Infinity);
  }

  /** Looks again in the next frame, and quickly. */
  restart(): void {
    this.restarts.bump();
  }

  draw(surface: Surface): void {
    const { settings, selection, places, projection } = this.parts;
    const { painter } = surface;
    this.count = 0;
    this.search();
    if (!settings.showsMarkers) return;
    const { near, distance } = this;
    for (let index = 0; index < near.length; index++) {
      const target = near[index]!;
      if (!target.exists) continue;
      const { matrix, volume } = places.of(target);
      const isSelected = selection.has(target);
      const away = point.setFromMatrixPosition(matrix).distanceTo(projection.eye);
      const opacity = isSelected ? 1 : Math.min(1, 5 * (1 - away / distance));
      if (opacity <= 0) continue;
      const color = fade(colorOf(target), opacity);
      // From inside, a wall is only a line across the whole view.
      if (volume && !isSelected && away > Math.max(volume.size[0], volume.size[2]) / 2) {
        this.wire.pen(painter, fade(color, 0.5), 1).matrix.copy(matrix);
        drawVolume(this.wire, volume, false);
      }
      if (away === 0 || !projection.project(point, pixel) || !contains(projection.viewport, pixel.x, pixel.y)) continue;
      const marker = (this.drawn[this.count++] ??= { target, x: 0, y: 0 });
      marker.target = target;
      const x = (marker.x = Math.round(pixel.x));
      const y = (marker.y = Math.round(pixel.y));
      const ring = isSelected ? '--selection' : selection.hovered.includes(target) ? '--hover-outline' : undefined;
      painter.circle(x, y, MARKER_RADIUS_PX, fade(BACKING, opacity));
      if (ring) painter.circle(x, y, MARKER_RADIUS_PX + 1, surface.color(ring), 1.5);
      painter.icon(iconOf(target), x, y, color, 14);
    }
    if (this.count > 0) surface.describe(this.describe);
  }

  private search(): void {
    const { catalogue, sweep, targets } = this.parts;
    const hasChanged = this.hasChanged();
    if (hasChanged) this.cursor = this.foundCount = this.framesToSearch = 0;
    if (this.framesToSearch-- > 0) return;
    const entities = catalogue.entities;
    const { needingMarkers } = sweep;
    const total = needingMarkers.length + entities.length;
    const end = Math.min(total, this.cursor + (hasChanged ? LOOKS_AFTER_CHANGE : LOOKS_PER_FRAME));
    for (; this.cursor < end; this.cursor++) {
      const object = needingMarkers[this.cursor];
      if (!object) this.consider(entities[this.cursor - needingMarkers.length]!);
      else if (this.hasNoEntity(object)) this.consider(targets.own(object));
    }
    if (end < total) return;
    const { found } = this;
    if (found.length !== this.foundCount) found.length = this.foundCount;
    if (found.length > MAX_MARKERS) keepNearest(found, this.parts);
    this.found = this.near;
    this.near = found;
    this.cursor = this.foundCount = 0;
    this.framesToSearch = SEARCH_FRAMES;
  }

  /** Whether a light, camera or cloud of points has a place of its own that no entity stands for. */
  private hasNoEntity(object: Object3D): boolean {
    const { view, catalogue } = this.parts;
    if (has(object, 'isAmbientLight') || has(object, 'isHemisphereLight') || object === view.camera) return false;
    for (let above: Object3D | null = object; above; above = above.parent) if (catalogue.entityOf(above)) return false;
    return isShown(object) && object.layers.test(view.camera.layers) && this.parts.pickable.has(object);
  }

  private consider(target: Target): void {
    const { states, settings, places, projection } = this.parts;
    const { object } = target;
    if (!target.placement || !target.exists || states.isHidden(target)) return;
    if (object && target.type === 'entity' && hasSurface(object)) return;
    this.kinds.add(target.kind);
    if (settings.unmarkedKinds.value.includes(target.kind)) return;
    if (places.origin(target, point).distanceTo(projection.eye) < this.distance) this.found[this.foundCount++] = target;
  }

  private readonly describe = (): InspectedItem[] =>
    this.shown.map(({ target, x, y }) => ({
      role: 'img',
      label: target.label,
      value: target.kind,
      rect: {
        x: x - MARKER_RADIUS_PX,
        y: y - MARKER_RADIUS_PX,
        width: 2 * MARKER_RADIUS_PX,
        height: 2 * MARKER_RADIUS_PX,
      },
      point: { x, y },
    }));
}

/** A target's icon, or a plain one if it names none that is built in. */
export function iconOf({ icon }: { readonly icon: string }): IconName {
  return ICONS.has(icon) ? (icon as IconName) : 'circle-dot';
}

function colorOf({ placement, object }: Target): Rgba {
  const color = placement?.color ?? (object && has(object, 'isLight') ? 0xffd866 : 0xd5dbe5);
  return ((color << 8) | 0xff) >>> 0;
}

function keepNearest(targets: Target[], { places, projection }: Needs<'places' | 'projection'>): void {
  const distances = Float64Array.from(targets, (target) => places.origin(target, point).distanceTo(projection.eye));
  const limit = distances.toSorted()[MAX_MARKERS - 1]!;
  let kept = 0;
  for (let index = 0; index < targets.length && kept < MAX_MARKERS; index++) {
    if (distances[index]! <= limit) targets[kept++] = targets[index]!;
  }
  targets.length = kept;
}
