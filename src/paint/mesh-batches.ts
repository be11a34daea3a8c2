import { Bounds } from './bounds.js';
import { DirtyRegions } from './dirty-regions.js';
import type { Texture } from './graphics.js';
import type { Piece } from './piece.js';
import { QUAD_WORDS } from './quads.js';
import { Stream } from './stream.js';

/** Per vertex: the piece's x and y as floats, then its clip as four 16-bit edges. */
export const PLACE_WORDS = 4;

/**
 * A piece that has changed this often moves in with others that do. One range then uploads them all, without the
 * labels that lay between them.
 */
const RESTLESS_CHANGES = 8;

/** One draw call: a range of the index buffer. */
export interface Batch {
  /** Undefined for the glyph atlas. */
  readonly texture: Texture | undefined;
  readonly start: number;
  count: number;
}

/** Where a piece is in the buffers and on the screen. */
class Slot {
  firstQuad = 0;
  capacity = 0;
  version = -1;
  texture: Texture | undefined = undefined;
  depth = -1;
  frame = 0;
  isRestless = false;
  x = 0;
  y = 0;
  readonly clip = new Bounds();
  readonly shown = new Bounds();

  constructor(readonly piece: Piece) {}
}

/**
 * Merges the pieces of a frame into as few draw calls as paint order allows, and works out what changed.
 * Content, place and depth each have a buffer of their own, so a change of one leaves the other two alone.
 */
export class MeshBatches {
  readonly vertices = new Stream(1024 * QUAD_WORDS);
  readonly places = new Stream(1024 * 4 * PLACE_WORDS);
  readonly indices = new Stream(1024 * 6);
  readonly dirty = new DirtyRegions();
  batches: readonly Batch[] = [];
  /** The quads that are drawn, spare ones included. */
  quadCount = 0;

  private readonly slots = new Map<Piece, Slot>();
  private readonly free = new Map<number, number[]>();
  private readonly order: Slot[] = [];
  private readonly scratch = new Bounds();
  private allocatedQuads = 0;
  private frame = 0;
  private depth = 0;
  private deepestBefore = -1;
  private isReordered = false;

  /** Starts a frame. Every piece of it is then added, back to front. */
  begin(): void {
    this.frame++;
    this.depth = 0;
    this.deepestBefore = -1;
  }

  /** Shows a piece, once a frame, with its origin at (x, y). One that `clip` hides entirely costs nothing. */
  add(piece: Piece, x: number, y: number, clip: Bounds): void {
    const { bounds } = piece;
    const shown = this.scratch.set(bounds.left + x, bounds.top + y, bounds.right + x, bounds.bottom + y);
    if (shown.intersect(clip).isEmpty) return;

    let slot = this.depth < this.order.length ? this.order[this.depth] : undefined;
    if (slot?.piece !== piece) {
      slot = this.slotOf(piece);
      this.order[this.depth] = slot;
      this.isReordered = true;
    }
    // Of any two pieces that swapped depths, the one that is now in front is caught here.
    const overtook = slot.depth < this.deepestBefore;
    if (!overtook) this.deepestBefore = slot.depth;
    slot.depth = this.depth++;
    slot.frame = this.frame;

    const isNewRoom = slot.capacity !== piece.capacity || slot.isRestless !== isRestless(piece);
    const changed = slot.version !== piece.version;
    const moved = slot.x !== x || slot.y !== y || !slot.clip.equals(clip);
    if (!changed && !moved && !overtook) return;

    if (isNewRoom) this.allocate(slot, piece.capacity);
    if (changed) this.writeContent(slot);
    if (moved || isNewRoom) this.writePlace(slot, x, y, clip);
    this.dirty.add(slot.shown);
    this.dirty.add(slot.shown.copy(shown));
  }

  /** Between frames, takes a piece's new content where it stands. Says false if that needs a whole frame. */
  refresh(piece: Piece): boolean {
    if (!piece.isIn(this.vertices)) return false;
    const slot = piece.slot as Slot;
    if (slot.texture !== piece.texture) return false;
    if (slot.version === piece.version) return true;
    if (slot.isRestless !== isRestless(piece)) return false;
    const { bounds } = piece;
    const { x, y, shown } = slot;
    this.writeContent(slot);
    this.dirty.add(shown);
    this.dirty.add(
      shown.set(bounds.left + x, bounds.top + y, bounds.right + x, bounds.bottom + y).intersect(slot.clip),
    );
    return true;
  }

  /** Ends the frame. What was not added is taken off the screen. */
  end(): void {
    if (!this.isReordered && this.depth === this.order.length) return;
    this.isReordered = false;
    this.order.length = this.depth;
    for (const slot of this.slots.values()) {
      if (slot.frame === this.frame) continue;
      this.dirty.add(slot.shown);
      if (slot.piece.isIn(this.vertices)) slot.piece.moveTo();
      this.release(slot);
      this.slots.delete(slot.piece);
    }
    this.writeIndices();
  }

  private slotOf(piece: Piece): Slot {
    let slot = this.slots.get(piece);
    if (!slot) this.slots.set(piece, (slot = new Slot(piece)));
    return slot;
  }

  private allocate(slot: Slot, capacity: number): void {
    this.release(slot);
    if (slot.piece.isIn(this.vertices)) slot.piece.moveTo();
    slot.isRestless = isRestless(slot.piece);
    const freed = this.freeRooms(slot.isRestless, capacity).pop();
    slot.firstQuad = freed ?? this.allocatedQuads;
    slot.capacity = capacity;
    if (freed === undefined) this.allocatedQuads += capacity;
    this.isReordered = true;
  }

  private release({ capacity, firstQuad, isRestless }: Slot): void {
    if (capacity > 0) this.freeRooms(isRestless, capacity).push(firstQuad);
  }

  private freeRooms(isRestless: boolean, capacity: number): number[] {
    const key = isRestless ? -capacity : capacity;
    if (!this.free.has(key)) this.free.set(key, []);
    return this.free.get(key)!;
  }

  private writeContent(slot: Slot): void {
    const { piece } = slot;
    const start = slot.firstQuad * QUAD_WORDS;
    this.vertices.touch(start, start + slot.capacity * QUAD_WORDS);
    if (!piece.isIn(this.vertices)) piece.moveTo(this.vertices, start, slot);
    if (slot.texture !== piece.texture) this.isReordered = true;
    slot.texture = piece.texture;
    slot.version = piece.version;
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

function isRestless(piece: Piece): boolean {
  return piece.version >= RESTLESS_CHANGES;
}
