import { Box3, Matrix4, type Object3D, Vector3 } from 'three';
import { has } from '../flags.js';
import type { GameView } from '../game-view.js';
import { geometryBox } from '../geometry-box.js';
import { geometryOf } from '../old-three.js';
import { derived, Revision } from '../revision.js';
import type { Catalogue } from './catalogue.js';
import { hasInstance, instanceBox, instanceLimit, readInstance } from './instances.js';
import type { Provenance } from './provenance.js';
import { skeletonRootOf } from './rig.js';

/** Of a group with more parts than this, an even sample is measured. */
const MAX_PARTS = 128;
/** Two parts touch if the gap between them is under this share of their two sizes. */
const TOUCHING = 0.05;
/** Something that is this many times as wide as it is high, both ways, lies on the ground like a level. */
const SPRAWLING = 2.5;

/** What was found out about an object with children. */
interface Verdict {
  readonly isContainer: boolean;
  readonly holdsEntities: boolean;
  /** The bounds of the things that it holds, or of itself if it is one thing, in its own space. */
  readonly things: readonly Box3[];
  readonly isSampled: boolean;
  readonly version: unknown;
  readonly childCount: number;
}

const [a, b] = [new Vector3(), new Vector3()];
const matrix = new Matrix4();

/**
 * Tells models, which are one thing made of parts, from containers, which hold things that are placed one by one.
 * A verdict stands until the group gains or loses children, so that moving a thing does not change what a click takes.
 */
export class Models {
  private readonly verdicts = new WeakMap<Object3D, Verdict>();
  private readonly revision = new Revision();
  private readonly version = derived(() => [this.revision.track(), this.catalogue.revision.track()]);

  constructor(
    private readonly view: Pick<GameView, 'scene' | 'gameCamera' | 'up'>,
    private readonly catalogue: Pick<Catalogue, 'entityOf' | 'revision'>,
    private readonly provenance: Provenance | undefined,
  ) {}

  /** Says that the game may have rearranged anything. */
  forgetAll(): void {
    this.revision.bump();
  }

  isContainer(object: Object3D): boolean {
    return object === this.view.scene || (object.children.length > 0 && this.verdictOn(object).isContainer);
  }

  private verdictOn(group: Object3D): Verdict {
    const { children } = group;
    const version = this.version.track();
    let childCount = children.length;
    for (let index = 0; index < children.length && index < MAX_PARTS; index++)
      childCount += children[index]!.children.length;
    const known = this.verdicts.get(group);
    if (known?.version === version && known?.childCount === childCount) return known;

    const parts = ownBoxes(group);
    let isSampled = children.length > MAX_PARTS || instanceLimit(group) > MAX_PARTS;
    let holdsEntities = false;
    for (const child of sample(children)) {
      const inner = child.children.length > 0 && !has(child, 'isBone') ? this.verdictOn(child) : undefined;
      holdsEntities ||= this.catalogue.entityOf(child) !== undefined || inner?.holdsEntities === true;
      if (!child.visible) continue;
      isSampled ||= (inner?.isContainer === true && inner.isSampled) || instanceLimit(child) > MAX_PARTS;
      if (child.matrixAutoUpdate) child.updateMatrix();
      for (const box of inner?.things ?? ownBoxes(child)) parts.push(box.clone().applyMatrix4(child.matrix));
    }
    isSampled ||= parts.length > MAX_PARTS;
    const things = sample(parts);
    const isModel =
      this.provenance?.isModel(group) ?? (!holdsEntities && this.looksLikeModel(group, things, isSampled));
    const verdict = {
      isContainer: !isModel,
      holdsEntities,
      things: isModel && parts.length > 0 ? [boundsOf(parts)] : things,
      isSampled,
      version,
      childCount,
    };
    this.verdicts.set(group, verdict);
    return verdict;
  }

  private looksLikeModel(group: Object3D, things: readonly Box3[], isSampled: boolean): boolean {
    if (has(group, 'isScene') || has(group, 'isCamera')) return false;
    if (isMadeAsOne(group)) return true;
    // Code gives a thing a position. What only gathers things is left at the origin, or at most turned and scaled.
    const isPlaced = group.position.lengthSq() > 0 || a.setFromMatrixPosition(group.matrix).lengthSq() > 0;
    if (!isPlaced && group.children.some(lightsAll)) return false;
    if (things.length < 2) return true;

    group.updateWorldMatrix(true, false);
    const up = a.copy(this.view.up).transformDirection(matrix.copy(group.matrixWorld).invert()).toArray();
    const upAxis = up.map(Math.abs).indexOf(Math.max(...up.map(Math.abs)));
    const all = boundsOf(things);
    const [height, narrow, wide] = extentsOf(all, upAxis);
    const standing = things.filter((box) => !isGround(box, all, upAxis, up[upAxis]! > 0));
    const spread = sizeOf(all) / Math.max(...standing.map(sizeOf), 0);
    const isFlat = narrow > SPRAWLING * height;
    // A sample cannot show what touches what.
    if (isSampled) return isPlaced && wide <= SPRAWLING * height;

    const pieces = piecesOf(standing);
    const isScattered = Math.max(...pieces) <= standing.length * (isPlaced ? 0.5 : 0.8);
    if (isScattered) return isPlaced && spread < (pieces.length > 2 ? 3 : 6);
    if (isPlaced) return !(isFlat && spread > 6);
    if (wide > SPRAWLING * height && spread > 4) return false;
    // A flat prop, such as an aeroplane, is seen from further away than the level that the player is in.
    const distance = all
      .getCenter(a)
      .distanceTo(b.setFromMatrixPosition(this.view.gameCamera.matrixWorld).applyMatrix4(matrix));
    return !(isFlat && (standing.length < things.length || wide > distance));
  }
}

/** Whether a loader or three itself made the group for what is one thing: a rig, levels of detail, or one glTF mesh. */
function isMadeAsOne(group: Object3D): boolean {
  if (has(group, 'isBone') || has(group, 'isLOD') || has(group, 'isSkinnedMesh')) return true;
  const drawn = group.children.slice(0, MAX_PARTS).filter((child) => 'geometry' in child);
  if (drawn.length > 0 && drawn.every(skeletonRootOf) && drawn.length + 2 >= group.children.length) return true;
  // `GLTFLoader` notes a node's name in its user data, and gives it one bare mesh for each material.
  const isPrimitive = (child: Object3D): boolean =>
    has(child, 'isMesh') && child.userData.name === undefined && child.position.lengthSq() === 0;
  return typeof group.userData.name === 'string' && group.children.every(isPrimitive);
}

function lightsAll(object: Object3D): boolean {
  return has(object, 'isDirectionalLight') || has(object, 'isAmbientLight') || has(object, 'isHemisphereLight');
}

/** The bounds of what an object draws by itself: one box, or one for each instance. */
function ownBoxes(object: Object3D): Box3[] {
  const limit = instanceLimit(object);
  const geometry = has(object, 'isMesh') || has(object, 'isSprite') ? geometryOf(object) : undefined;
  const boxes = geometry && limit === 0 ? [geometryBox(geometry)] : [];
  for (let index = 0; index < limit; index += Math.ceil(limit / MAX_PARTS)) {
    if (!hasInstance(object, index)) continue;
    boxes.push(instanceBox(object, index, new Box3()).applyMatrix4(readInstance(object, index, matrix)));
  }
  return boxes.filter((box) => !box.isEmpty());
}

/** Whether a part is the floor or the terrain that the others stand on, and that would join them all. */
function isGround(box: Box3, all: Box3, upAxis: number, isUpPositive: boolean): boolean {
  const [height, narrow, wide] = extentsOf(box, upAxis);
  const [allHeight, allNarrow, allWide] = extentsOf(all, upAxis);
  const side = isUpPositive ? 'min' : 'max';
  const lift = Math.abs(box[side].getComponent(upAxis) - all[side].getComponent(upAxis));
  return (
    narrow > 4 * height && narrow * wide > 0.6 * allNarrow * allWide && lift <= Math.max(0.1 * allHeight, 0.01 * wide)
  );
}

/** The number of parts in each piece, where a piece is all the parts that touch each other. */
function piecesOf(boxes: readonly Box3[]): number[] {
  let left = boxes.map((box) => box.clone().expandByScalar(TOUCHING * sizeOf(box)));
  const pieces: number[] = [];
  while (left.length > 0) {
    const piece = [left.pop()!];
    for (const box of piece) {
      piece.push(...left.filter((other) => other.intersectsBox(box)));
      left = left.filter((other) => !other.intersectsBox(box));
    }
    pieces.push(piece.length);
  }
  return pieces;
}

/** A box's height, and its smaller and larger width. */
function extentsOf(box: Box3, upAxis: number): [number, number, number] {
  const size = box.getSize(b).toArray();
  const [height] = size.splice(upAxis, 1);
  return [height!, Math.min(...size), Math.max(...size)];
}

function sizeOf({ min, max }: Box3): number {
  return min.distanceTo(max);
}

function boundsOf(boxes: readonly Box3[]): Box3 {
  return boxes.reduce((all, box) => all.union(box), new Box3());
}

function sample<Item>(items: readonly Item[]): readonly Item[] {
  if (items.length <= MAX_PARTS) return items;
  return Array.from({ length: MAX_PARTS }, (_, index) => items[Math.floor((index * items.length) / MAX_PARTS)]!);
}
