import { Box3, Matrix4, type Object3D, Plane, Ray, Sphere, Vector3 } from 'three';
import { contains, type Rect } from '../../../src/paint/rect.js';
import { hasSurface, isSeenFromInside } from '../../scene/picking/bounds.js';
import { has } from '../../scene/flags.js';
import { instanceLimit, isInstanceShown } from '../../scene/targets/instances.js';
import type { Hit } from '../../scene/picking/raycast.js';
import type { Target } from '../../scene/targets/target.js';
import type { Needs } from '../parts.js';
import { setHeight } from '../up-axis.js';
import { MARKER_RADIUS_PX, type Markers } from './markers.js';

export type PickerNeeds = Needs<
  'view' | 'settings' | 'states' | 'targets' | 'places' | 'projection' | 'rays' | 'pickable' | 'ground' | 'sideView'
>;

/** Something under the pointer: the way from the thing that is placed down to the part that was hit. */
export type Chain = readonly Target[];

const ray = new Ray();
const local = new Ray();
const inverse = new Matrix4();
const point = new Vector3();
const box = new Box3();
const pixel = { x: 0, y: 0 };

/** Answers what is at a place on screen. */
export class Picker {
  constructor(
    private readonly parts: PickerNeeds,
    private readonly markers: Markers,
  ) {}

  /** All that is under a pixel, markers first and then from near to far. */
  at(x: number, y: number, isRough = false): Chain[] {
    const { projection, targets, states } = this.parts;
    if (!contains(projection.viewport, x, y)) return [];
    const found = this.hits(x, y, isRough)
      .filter(({ object }) => this.parts.pickable.has(object))
      .map(({ object, instance, distance }) => ({ chain: targets.chain(object, instance), distance }));
    for (const target of this.parts.settings.showsMarkers ? this.markers.near : []) {
      const distance = this.throughVolume(target);
      if (distance !== undefined) found.push({ chain: [target], distance });
    }
    for (const marker of this.markers.shown) {
      const gap = Math.hypot(marker.x - x, marker.y - y);
      if (gap <= MARKER_RADIUS_PX + 1) found.push({ chain: [marker.target], distance: gap - 1e9 });
    }
    return found
      .sort((a, b) => a.distance - b.distance)
      .map(({ chain }) => chain)
      .filter((chain) => chain[0]!.exists && !states.isLocked(chain.at(-1)!));
  }

  /**
   * The point of the world under a pixel: in the plane of a side-on game, or on a surface, or else on the level of
   * zero, or else a little way ahead.
   */
  pointAt(x: number, y: number): Vector3 {
    const hit = this.hits(x, y, false).find(({ object }) => has(object, 'isMesh') && !isSeenFromInside(object));
    const { up } = this.parts.view;
    const side = this.parts.sideView.plane();
    // If the ray hits ground that is not in the map, the game has depth, even though its entities lie in one plane.
    const hasDepth =
      hit &&
      this.parts.projection.isPerspective &&
      this.parts.targets.chain(hit.object, hit.instance)[0]!.type !== 'entity';
    const onSide = side && !hasDepth && ray.intersectPlane(side, new Vector3());
    if (onSide) return onSide;
    if (hit) {
      const at = ray.at(hit.distance, new Vector3());
      // An object that is not pickable may be grass, so the point is put on the game's ground under it.
      const height = this.parts.pickable.has(hit.object) ? undefined : this.parts.ground.givenHeightAt(at);
      return height === undefined ? at : setHeight(at, height, up);
    }
    return ray.intersectPlane(new Plane(up.clone()), new Vector3()) ?? ray.at(10, new Vector3());
  }

  /** The placed things whose centres lie in a rectangle, but for those far larger than it, such as the ground. */
  within(rect: Rect): Target[] {
    const { places, projection, states } = this.parts;
    const sphere = new Sphere();
    const inside = this.everything().filter((target) => {
      const { center, radius } = places.worldBox([target], box).getBoundingSphere(sphere);
      if (!projection.project(center, pixel) || !contains(rect, pixel.x, pixel.y)) return false;
      return radius / projection.unitsPerPixel(center) <= Math.hypot(rect.width, rect.height);
    });
    const marked = this.markers.shown.filter(({ x, y }) => contains(rect, x, y)).map(({ target }) => target);
    return [...inside, ...marked].filter((target) => !states.isLocked(target));
  }

  /** Every placed thing that the game draws. */
  everything(): Target[] {
    const { targets, view, pickable } = this.parts;
    const found: Target[] = [];
    const visit = (object: Object3D): void => {
      if (!object.visible || !pickable.allows(object)) return;
      const target = targets.of(object);
      const instances = target.type === 'entity' ? 0 : instanceLimit(object);
      for (let index = 0; index < instances; index++)
        if (isInstanceShown(object, index)) found.push(targets.of(object, index));
      if (instances > 0) return;
      if (target.type !== 'entity' && targets.models.isContainer(object)) object.children.forEach(visit);
      else if ((hasSurface(object) || 'geometry' in object) && object.layers.test(view.camera.layers))
        found.push(targets.of(targets.carrierOf(object)));
    };
    view.scene.children.forEach(visit);
    return found;
  }

  private hits(x: number, y: number, isRough: boolean): Hit[] {
    const { rays, view, projection } = this.parts;
    projection.ray(x, y, ray);
    return rays.cast(view.scene, { ray, camera: view.camera, view: projection, isRough, accepts: () => true });
  }

  /** How far away a collider's middle is along the ray, so that what it is wrapped around comes before it. */
  private throughVolume(target: Target): number | undefined {
    const { places } = this.parts;
    const place = places.of(target);
    const type = place.volume?.type;
    if (type !== 'box' && type !== 'sphere') return undefined;
    const bounds = places.box(target, place);
    const solid = type === 'box' ? bounds : new Sphere(new Vector3(), bounds.max.x);
    const meet = (): Vector3 | null =>
      solid instanceof Sphere ? local.intersectSphere(solid, new Vector3()) : local.intersectBox(solid, new Vector3());
    local.copy(ray).applyMatrix4(inverse.copy(place.matrix).invert());
    const entry = solid.containsPoint(local.origin) ? null : meet();
    if (!entry) return undefined;
    local.origin.copy(entry).addScaledVector(local.direction, bounds.max.length() * 1e-6);
    return point
      .lerpVectors(entry, meet() ?? entry, 0.5)
      .applyMatrix4(place.matrix)
      .distanceTo(ray.origin);
  }
}
