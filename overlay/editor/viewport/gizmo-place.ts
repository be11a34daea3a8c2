import { Box3, Ray, Vector3 } from 'three';
import type { Projection } from '../../../src/handles/projection.js';
import type { Point } from '../../../src/paint/rect.js';
import type { Surface } from '../../../src/ui/surface.js';

/** A gizmo nearer than this to the edge of the view or to a panel is too hard to grab. */
const CLEARANCE_PX = 20;
/** One that has to be moved anyway gets room for most of its arrows. */
const ROOM_PX = 80;
/** The view is searched for a free spot on a grid with this many cells each way. */
const GRID = 9;

const pixel = { x: 0, y: 0 };
const free = { x: 0, y: 0 };
const ray = new Ray();
const point = new Vector3();

/** Whether the user could grab a gizmo at a point of the world. */
export function isReachable(at: Vector3, view: Projection, surface: Surface): boolean {
  return view.project(at, pixel) && isFree(pixel, CLEARANCE_PX, view, surface);
}

/**
 * Moves a gizmo that is off screen or under a panel to where it can be grabbed: on the selection, whose world bounds are
 * `box`, if some of that shows, and else at the edge of the view that is nearest to it.
 */
export function bringIntoReach(at: Vector3, box: Box3, view: Projection, surface: Surface): void {
  if (!findFreeSpot(ROOM_PX, view, surface) && !findFreeSpot(CLEARANCE_PX, view, surface)) return;
  if (isReachable(box.getCenter(at), view, surface)) return;
  // The point of the box that is nearest to the middle of the free part of the view.
  view.ray(free.x, free.y, ray);
  if (ray.intersectBox(box, point)) at.copy(point);
  else for (let step = 0; step < 4; step++) box.clampPoint(ray.closestPointToPoint(at, point), at);

  const distance = at.distanceTo(ray.origin) || 1;
  const { x, y, z } = view.homogeneous(at, 1, point);
  const { viewport } = view;
  // What is behind the camera is shown on the side that one would turn to.
  const spread = z > 1e-6 ? 1 / z : (viewport.width + viewport.height) / (Math.hypot(x, y) || 1);
  const wantedX = viewport.x + viewport.width / 2 + x * spread;
  const wantedY = viewport.y + viewport.height / 2 + y * spread;
  let share = 1;
  for (let step = 1, best = 0; step > 1e-5; step /= 2) {
    share = Math.min(1, best + step);
    pixel.x = free.x + (wantedX - free.x) * share;
    pixel.y = free.y + (wantedY - free.y) * share;
    if (isFree(pixel, ROOM_PX, view, surface)) best = share;
    share = best;
  }
  if (share === 1 && z > 1e-6) return;
  view.ray(free.x + (wantedX - free.x) * share, free.y + (wantedY - free.y) * share, ray).at(distance, at);
}

/** Puts the free spot that is nearest to the middle of the view into `free`. */
function findFreeSpot(margin: number, view: Projection, surface: Surface): boolean {
  const { x, y, width, height } = view.viewport;
  let nearest = Infinity;
  for (let cell = 0; cell < GRID * GRID; cell++) {
    const column = (cell % GRID) - (GRID >> 1);
    const row = Math.floor(cell / GRID) - (GRID >> 1);
    pixel.x = x + width * (0.5 + column / GRID);
    pixel.y = y + height * (0.5 + row / GRID);
    if (column * column + row * row >= nearest || !isFree(pixel, margin, view, surface)) continue;
    nearest = column * column + row * row;
    free.x = pixel.x;
    free.y = pixel.y;
  }
  return nearest < Infinity;
}

function isFree(at: Point, margin: number, { viewport }: Projection, surface: Surface): boolean {
  const isAcross =
    at.x >= Math.max(viewport.x, 0) + margin && at.x <= Math.min(viewport.x + viewport.width, surface.width) - margin;
  const isDown =
    at.y >= Math.max(viewport.y, 0) + margin && at.y <= Math.min(viewport.y + viewport.height, surface.height) - margin;
  return isAcross && isDown && !surface.isCovered(at, margin);
}
