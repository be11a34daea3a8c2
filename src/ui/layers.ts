import { Bounds } from '../paint/bounds.js';
import { MeshBatches } from '../paint/mesh-batches.js';
import type { QuadMesh } from '../paint/quad-mesh.js';
import { paintBox } from './box-paint.js';
import type { Box } from './box.js';
import type { Resources } from './resources.js';
import type { Root } from './root.js';
import { updateRoot } from './root-layout.js';
import { Thumb } from './scrolling.js';

/** The roots of a frame in paint order: what the pointer is tested against, and what the batches are fed from. */
export class Layers {
  readonly batches = new MeshBatches();
  /** What is drawn on the game's view, under every root. */
  readonly viewMeshes: QuadMesh[] = [];
  /** Back to front, as of the last frame that ended. */
  roots: Root<Box>[] = [];
  /** How many times a root has been laid out. */
  layouts = 0;
  private declared: Root<Box>[] = [];
  private count = 0;
  private readonly screen = new Bounds();
  private isReordered = true;
  private composedViewMeshes = 0;
  private composedPaintVersion = -1;
  private generation = 0;

  constructor(private readonly resources: Resources) {}

  add(root: Root<Box>): void {
    let at = this.count++;
    for (; at > 0 && this.declared[at - 1]!.layer > root.layer; at--) this.declared[at] = this.declared[at - 1]!;
    this.declared[at] = root;
  }

  /** Lays out and places the roots that this frame declared. They replace the last frame's in `roots`. */
  layOut(width: number, height: number): void {
    const before = this.roots;
    const roots = this.declared;
    if (roots.length > this.count) roots.length = this.count;
    if (roots.length !== before.length) this.isReordered = true;
    for (let index = 0; index < before.length; index++) {
      before[index]!.isShown = false;
      if (before[index] !== roots[index]) this.isReordered = true;
    }
    for (let index = 0; index < roots.length; index++) {
      roots[index]!.isShown = true;
      if (updateRoot(roots[index]!, width, height)) this.layouts++;
    }
    this.roots = roots;
    this.declared = before;
    this.count = 0;
    const right = Math.ceil(width * this.resources.pixelRatio) | 0;
    const bottom = Math.ceil(height * this.resources.pixelRatio) | 0;
    if (right !== this.screen.right || bottom !== this.screen.bottom) this.isReordered = true;
    this.screen.set(0, 0, right, bottom);
  }

  /** Paints the boxes that changed. Only if something has moved, come or gone are all meshes handed over again. */
  compose(): void {
    const { resources, roots, batches, viewMeshes } = this;
    let isInPlace = !this.isReordered && viewMeshes.length === this.composedViewMeshes && this.refresh(viewMeshes);
    isInPlace = this.paint() && isInPlace;
    if (resources.atlas.generation !== this.generation) {
      // Boxes that were painted in earlier frames may have lost their glyphs. What this frame paints is never evicted.
      resources.paintVersion++;
      isInPlace = this.paint();
      this.generation = resources.atlas.generation;
    }
    if (isInPlace) return;

    batches.begin();
    for (let index = 0; index < viewMeshes.length; index++) batches.add(viewMeshes[index]!, 0, 0, this.screen);
    for (let index = 0; index < roots.length; index++) this.feed(roots[index]!.shown);
    batches.end();
    this.isReordered = false;
    this.composedViewMeshes = viewMeshes.length;
  }

  /** The frontmost box at a point in CSS pixels. */
  boxAt(x: number, y: number): Box | undefined {
    const { pixelRatio } = this.resources;
    for (let index = this.roots.length - 1; index >= 0; index--) {
      const root = this.roots[index]!;
      if (root.resizeBorderPx > 0 && isOnEdge(root.box, x, y, root.resizeBorderPx)) return root.box;
      const box = deepestAt(root.box, x * pixelRatio, y * pixelRatio, pixelRatio);
      if (box && (!root.isClickThrough || pressTarget(box))) return box;
    }
    return undefined;
  }

  /** Paints the dirty boxes. Returns whether the batches could take every change in place. */
  private paint(): boolean {
    const { resources } = this;
    const repaintsAll = resources.paintVersion !== this.composedPaintVersion || this.isReordered;
    let isInPlace = !repaintsAll;
    this.composedPaintVersion = resources.paintVersion;
    for (let index = 0; index < this.roots.length; index++) {
      const root = this.roots[index]!;
      const isWhole = root.hasMoved || repaintsAll;
      const boxes = isWhole ? root.shown : root.dirtyBoxes;
      isInPlace &&= !isWhole;
      for (let at = 0, count = isWhole ? boxes.length : root.dirtyCount; at < count; at++) {
        const box = boxes[at]!;
        if (box.paintedIn === resources.paintVersion || box.placedIn !== root.placedIn) continue;
        const before = box.meshes.length;
        paintBox(box, resources);
        isInPlace &&= box.meshes.length === before && !box.scrollbars && this.refresh(box.meshes);
      }
      if (root.hasMoved) root.dirtyBoxes.length = 0;
      root.dirtyCount = 0;
      root.hasMoved = false;
    }
    return isInPlace;
  }

  private refresh(meshes: readonly QuadMesh[]): boolean {
    for (let index = 0; index < meshes.length; index++) if (!this.batches.refresh(meshes[index]!)) return false;
    return true;
  }

  private feed(shown: readonly Box[]): void {
    let depth = 0;
    for (let at = 0; at < shown.length; at++) {
      const box = shown[at]!;
      let { meshes } = box;
      if (box.scrollbars) {
        if (depth > 0 && scrolling[depth - 1] === box) {
          meshes = box.scrollbars;
          scrolling[--depth] = undefined;
        } else scrolling[depth++] = box;
      }
      for (let index = 0; index < meshes.length; index++)
        this.batches.add(meshes[index]!, box.bounds.left, box.bounds.top, box.clip);
    }
  }
}

/** The scrolling boxes that `feed` is inside of. */
const scrolling: (Box | undefined)[] = [];

/** The box that a press on `box` belongs to. A disabled one swallows it. */
export function pressTarget(from: Box | undefined): Box | undefined {
  let box = from;
  while (box && !box.takesPresses) box = box.parent;
  return box?.isDisabled ? undefined : box;
}

function deepestAt(box: Box, x: number, y: number, pixelRatio: number): Box | undefined {
  if (!box.isShown || !box.bounds.contains(x, y) || !box.clip.contains(x, y)) return undefined;
  if (Thumb.isAt(box, x / pixelRatio, y / pixelRatio)) return box;
  for (let index = box.laidOut.length - 1; index >= 0; index--) {
    const found = deepestAt(box.laidOut[index]!, x, y, pixelRatio);
    if (found) return found;
  }
  return box;
}

/** Whether a point is on a window's resize border, which lies mostly outside the window so as not to cover a scroll bar. */
function isOnEdge({ x: left, y: top, width, height }: Box, x: number, y: number, reach: number): boolean {
  const outside = Math.max(left - x, x - left - width, top - y, y - top - height);
  const isInCorner = left + width - x + (top + height - y) < reach * 3.5;
  return outside <= reach && (outside >= -2 || isInCorner);
}
