import { Bounds } from './bounds.js';
import { DirtyRegions } from './dirty-regions.js';
import type { Texture } from './graphics.js';
import type { QuadMesh } from './quad-mesh.js';
import { QUAD_WORDS } from './quads.js';
import { Stream } from './stream.js';

/** Per vertex: the mesh's x and y as floats, then its clip as four 16-bit edges. */
export const PLACE_WORDS = 4;

/**
 * A mesh that has changed this often counts as dynamic, and is moved next to the other dynamic ones in the
 * stream of quads. One range then uploads them all, without the static meshes that lay between them.
 */
const DYNAMIC_AFTER_CHANGES = 8;

/** One draw call: a range of the index buffer. */
export interface Batch {
  /** Undefined for the glyph atlas. */
  readonly texture: Texture | undefined;
  readonly start: number;
  count: number;
}

/** Where a mesh is in the buffers and on the screen. Its bounds are the part of the screen that it covers. */
class Slot extends Bounds {
  firstQuad = 0;
  capacity = 0;
  version = -1;
  texture: Texture | undefined = undefined;
  depth = -1;
  frame = 0;
  isDynamic = false;
  x = 0;
  y = 0;
  readonly clip = new Bounds();

  constructor(readonly mesh: QuadMesh) {
    super();
  }
}

/**
 * Merges the meshes of a frame into as few draw calls as paint order allows, and works out what changed.
 * Content, place and depth each have a buffer of their own, so a change of one leaves the other two alone.
 */
export class MeshBatches {
  readonly quads = new Stream(1024 * QUAD_WORDS);
  readonly places = new Stream(1024 * 4 * PLACE_WORDS);
  readonly indices = new Stream(1024 * 6);
  readonly dirty = new DirtyRegions();
  batches: readonly Batch[] = [];
  /** The quads that are drawn, spare ones included. */
  quadCount = 0;

  private readonly slots = new Map<QuadMesh, Slot>();
  private readonly free = new Map<number, number[]>();
  private readonly order: Slot[] = [];
  private readonly scratch = new Bounds();
  private allocatedQuads = 0;
  private frame = 0;
  private depth = 0;
  private deepestBefore = -1;
  private isReordered = false;

  /** Starts a frame. Every mesh of it is then added, back to front. */
  begin(): void {
    this.frame++;
    this.depth = 0;
    this.deepestBefore = -1;
  }

  /** Shows a mesh, once a frame, with its origin at (x, y). One that `clip` hides entirely costs nothing. */
  add(mesh: QuadMesh, x: number, y: number, clip: Bounds): void {
    const shown = this.scratch.set(mesh.left + x, mesh.top + y, mesh.right + x, mesh.bottom + y);
    if (shown.intersect(clip).isEmpty) return;

    let slot = this.depth < this.order.length ? this.order[this.depth] : undefined;
    if (slot?.mesh !== mesh) {
      slot = this.slotOf(mesh);
      this.order[this.depth] = slot;
      this.isReordered = true;
    }
    // When two meshes swap depths, this is true for the one that is now in front, whose area is then repainted.
    const movedInFront = slot.depth < this.deepestBefore;
    if (!movedInFront) this.deepestBefore = slot.depth;
    slot.depth = mesh.depth = this.depth++;
    slot.frame = this.frame;

    const needsNewRange = slot.capacity !== mesh.capacity || slot.isDynamic !== isDynamic(mesh);
    const changed = slot.version !== mesh.version;
    const moved = slot.x !== x || slot.y !== y || !slot.clip.equals(clip);
    if (!changed && !moved && !movedInFront) return;

    if (needsNewRange) this.allocate(slot, mesh.capacity);
    if (changed) this.writeContent(slot);
    if (moved || needsNewRange) this.writePlace(slot, x, y, clip);
    this.dirty.add(slot);
    this.dirty.add(slot.copy(shown));
  }

  /** Takes a mesh's new content without `begin` and `end`. Returns false if all meshes have to be added again. */
  refresh(mesh: QuadMesh): boolean {
    if (!mesh.isIn(this.quads)) return false;
    const slot = this.order[mesh.depth]!;
    if (slot.texture !== mesh.texture) return false;
    if (slot.version === mesh.version) return true;
    if (slot.isDynamic !== isDynamic(mesh)) return false;
    const { x, y } = slot;
    this.dirty.add(slot);
    if (mesh.boundsVersion > slot.version)
      this.dirty.add(slot.set(mesh.left + x, mesh.top + y, mesh.right + x, mesh.bottom + y).intersect(slot.clip));
    this.writeContent(slot);
    return true;
  }

  /** Ends the frame. What was not added is taken off the screen. */
  end(): void {
    if (!this.isReordered && this.depth === this.order.length) return;
    this.isReordered = false;
    this.order.length = this.depth;
    for (const slot of this.slots.values()) {
      if (slot.frame === this.frame) continue;
      this.dirty.add(slot);
      if (slot.mesh.isIn(this.quads)) slot.mesh.moveTo();
      this.release(slot);
      this.slots.delete(slot.mesh);
    }
    this.writeIndices();
  }

  private slotOf(mesh: QuadMesh): Slot {
    let slot = this.slots.get(mesh);
    if (!slot) this.slots.set(mesh, (slot = new Slot(mesh)));
    return slot;
  }

  private allocate(slot: Slot, capacity: number): void {
    this.release(slot);
    if (slot.mesh.isIn(this.quads)) slot.mesh.moveTo();
    slot.isDynamic = isDynamic(slot.mesh);
    const freed = this.freeRanges(slot.isDynamic, capacity).pop();
    slot.firstQuad = freed ?? this.allocatedQuads;
    slot.capacity = capacity;
    if (freed === undefined) this.allocatedQuads += capacity;
    this.isReordered = true;
  }

  private release({ capacity, firstQuad, isDynamic }: Slot): void {
    if (capacity > 0) this.freeRanges(isDynamic, capacity).push(firstQuad);
  }

  private freeRanges(isDynamic: boolean, capacity: number): number[] {
    const key = isDynamic ? -capacity : capacity;
    if (!this.free.has(key)) this.free.set(key, []);
    return this.free.get(key)!;
  }

  private writeContent(slot: Slot): void {
    const { mesh } = slot;
    const start = slot.firstQuad * QUAD_WORDS;
    this.quads.touch(start, start + slot.capacity * QUAD_WORDS);
    if (!mesh.isIn(this.quads)) mesh.moveTo(this.quads, start);
    if (slot.texture !== mesh.texture) this.isReordered = true;
    slot.texture = mesh.texture;
    slot.version = mesh.version;
  }

  private writePlace(slot: Slot, x: number, y: number, clip: Bounds): void {
    slot.x = x;
    slot.y = y;
    slot.clip.copy(clip);
    const start = slot.firstQuad * 4 * PLACE_WORDS;
    const end = start + slot.capacity * 4 * PLACE_WORDS;
    this.places.touch(start, end);
    const { words, floats } = this.places;
    for (let at = start; at < end; at += PLACE_WORDS) {
      floats[at] = x;
      floats[at + 1] = y;
      words[at + 2] = clip.left | (clip.top << 16);
      words[at + 3] = clip.right | (clip.bottom << 16);
    }
  }

  private writeIndices(): void {
    const batches: Batch[] = [];
    this.quadCount = this.order.reduce((sum, slot) => sum + slot.capacity, 0);
    this.indices.touch(0, this.quadCount * 6);
    const { words } = this.indices;
    let at = 0;
    let batch: Batch | undefined;

    for (const { texture, firstQuad, capacity } of this.order) {
      if (!batch || batch.texture !== texture) batches.push((batch = { texture, start: at, count: 0 }));
      batch.count += capacity * 6;
      for (let vertex = firstQuad * 4, end = vertex + capacity * 4; vertex < end; vertex += 4, at += 6) {
        words[at] = words[at + 3] = vertex;
        words[at + 1] = vertex + 1;
        words[at + 2] = words[at + 4] = vertex + 2;
        words[at + 5] = vertex + 3;
      }
    }
    this.batches = batches;
  }
}

function isDynamic(mesh: QuadMesh): boolean {
  return mesh.version >= DYNAMIC_AFTER_CHANGES;
}
