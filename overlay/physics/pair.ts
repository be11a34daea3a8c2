import { Matrix4, type Object3D, type Quaternion, Vector3 } from 'three';
import { updateMatrices } from '../../src/world/update-matrices.js';
import { patch } from '../page/patch.js';
import { isWithin } from '../scene/flags.js';
import type { BodyPair } from '../scene/simulation.js';
import { readInstance, writeInstance } from '../scene/targets/instances.js';
import { extentsOf, isSameMatrix, stretch, worldMatrixOf } from './bounds.js';
import { isBody, partsOf, poseOf, type Collider, type Solid } from './engine.js';
import type { Fit } from './pairing.js';
import type { WatchedWorld } from './worlds.js';

/** A solid with the thing that it stands for. It does to the solid what has been done to the thing. */
export class Pair implements BodyPair {
  readonly object: Object3D;
  readonly instance: number | undefined;
  readonly handle: object;
  readonly isDynamic: boolean;
  readonly isPart: boolean;
  readonly start: Vector3;
  readonly bodyStart: Vector3;
  /** False while the thing is deleted. */
  isEnabled = true;
  /** Set once a collider could not be given the thing's new size. */
  isMisfit = false;
  readonly #isCentered: boolean;
  /** The thing's matrix, with the extents of its geometry in it, and the solid's pose, from before the change. */
  #before: Matrix4;
  #pose: Matrix4;
  /** Whether the change began inside a step, when the pose could not be read. */
  #isPoseDue = false;
  /** Whether it had no size before the change, as a hidden instance has not. Its body is then none of Scrim's business. */
  #wasShrunk = false;
  /** The matrix of the thing's parent when the pair was made, which the game's copying may count on. */
  readonly #space: Matrix4;
  readonly #reach: number;
  #restore: (() => void) | undefined;
  #unpatch: (() => void) | undefined;

  constructor(
    readonly solid: Solid,
    readonly world: WatchedWorld,
    { object, instance, matrix, isCentered, rewind, stray, box }: Fit,
  ) {
    [this.object, this.instance, this.handle, this.#isCentered] = [object, instance, solid.handle, isCentered];
    this.isPart = !isBody(solid) && (solid as Collider).body !== undefined;
    this.isDynamic = solid.type === 'dynamic' && !this.isPart;
    this.#before = matrix.clone().scale(extentsOf(object));
    this.#pose = solid.pose();
    this.#space = this.#spaceNow();
    this.#reach = box.getSize(new Vector3()).length() + distance(matrix, this.#pose);

    const started = this.isDynamic ? world.starts.get(solid.handle) : undefined;
    const start = started ? poseOf(...started) : this.#pose.clone();
    this.bodyStart = new Vector3().setFromMatrixPosition(start);
    if (!isCentered) start.multiply(solid.pose().invert()).multiply(matrix);
    // If the thing has moved with its parent, its place under that parent is as it was.
    if (rewind && (stray !== object || instance !== undefined)) this.#space.premultiply(rewind);
    this.start = new Vector3().setFromMatrixPosition(start).applyMatrix4(this.#space.clone().invert());
  }

  get isHeld(): boolean {
    return this.#restore !== undefined;
  }

  /** Whether the two still go together. A game may take a mesh from a pool for another body. */
  isSound(scene: Object3D): boolean {
    if (!this.isEnabled || this.isHeld) return true;
    const lag = isBody(this.solid) ? this.solid.speed / 10 : 0;
    return isWithin(this.object, scene) && distance(this.#matrixNow(), this.solid.pose()) <= this.#reach + lag;
  }

  /** Notes how both are before a change. */
  note(): void {
    this.show();
    if (!this.isEnabled || this.isHeld) return;
    const now = this.#matrixNow().scale(extentsOf(this.object));
    this.#wasShrunk = now.determinant() === 0;
    if (!this.#wasShrunk) this.#before = now;
    this.#isPoseDue = this.world.isStepping;
    if (!this.#isPoseDue) this.#pose = this.solid.pose();
  }

  /** Says that the solid has been carried along by its body's change. */
  carry(change: Matrix4): void {
    this.#before.premultiply(change);
    this.#pose = this.solid.pose();
  }

  /** Does to the solid what has happened to the thing since `note`. Gives that change, if there is one. */
  follow(scene: Object3D, disturbed: (solid: Solid) => void): Matrix4 | undefined {
    const { solid } = this;
    if (this.#isPoseDue) [this.#pose, this.#isPoseDue] = [solid.pose(), false];
    const now = this.#matrixNow().scale(extentsOf(this.object));
    // A deleted instance is shrunk to nothing.
    const isPresent = isWithin(this.object, scene) && Math.abs(now.determinant()) > 0;
    if (this.#wasShrunk && !isPresent) return undefined;
    const hasMoved = isPresent && !isSameMatrix(now, this.#before);
    if (hasMoved || isPresent !== this.isEnabled) disturbed(solid);
    if (isPresent !== this.isEnabled) solid.setEnabled((this.isEnabled = isPresent));
    if (!isPresent) return undefined;
    if (!isSameMatrix(this.#spaceNow(), this.#space)) this.#correctCopying();
    if (!hasMoved) return undefined;

    const change = now.clone().multiply(this.#before.clone().invert());
    const [[position, rotation, size], [, oldRotation, oldSize]] = [partsOf(now), partsOf(this.#before)];
    const turn = rotation.multiply(oldRotation.invert());
    const carried = (pose: Matrix4): [Vector3, Quaternion] => {
      const [at, quaternion] = partsOf(pose);
      return [at.applyMatrix4(change), quaternion.premultiply(turn)];
    };
    const isScaled = size.distanceTo(oldSize) > 1e-6 * size.length();
    const toBefore = this.#pose.clone().multiply(solid.pose().invert());
    const poses = isScaled ? solid.colliders.map((each) => [each, each.pose().premultiply(toBefore)] as const) : [];

    const [at, quaternion] = carried(this.#pose);
    // The mesh may have lagged behind its body.
    if (this.#isCentered) at.copy(position);
    solid.moveTo(at, quaternion);
    for (const [collider, pose] of poses) {
      const growth = change.clone().multiply(pose);
      if (!stretch(collider, new Vector3().setFromMatrixScale(growth))) this.isMisfit = true;
      if (collider !== solid && distance(pose, this.#pose) > 1e-6) collider.moveTo(...carried(pose));
    }
    [this.#before, this.#pose] = [now, poseOf(at, quaternion)];
    disturbed(solid);
    return change;
  }

  /** Keeps both where they are now, until `release`. */
  hold(): void {
    this.#restore = poseKeeper(this.object, this.instance);
    if (isBody(this.solid)) this.solid.hold(true);
  }

  release(): void {
    this.#restore = undefined;
    if (isBody(this.solid) && this.solid.isValid) this.solid.hold(false);
  }

  /** Gives a held thing the very numbers that it was given. The game's copy of them has only 32 bits, and other angles. */
  show(): void {
    this.#restore?.();
  }

  /** Puts a held body back, whatever the game has done to it. */
  steady(): void {
    const [position, quaternion] = partsOf(this.#pose);
    if (!this.isPart) this.solid.moveTo(position, quaternion);
  }

  /** Takes away what it has put on the game's object. */
  dispose(): void {
    this.#unpatch?.();
    this.#restore = undefined;
  }

  /**
   * Most games copy a body's pose to its mesh as if the mesh's parent never moved. Once Scrim has moved that parent, and
   * the body with it, the mesh would be drawn twice as far. So each such copy is put right before it is drawn.
   */
  #correctCopying(): void {
    const { object, solid } = this;
    if (this.#unpatch || this.instance !== undefined || !this.#isCentered || !isBody(solid)) return;
    this.#unpatch = patch(object, 'updateMatrix', (update) => () => {
      update();
      if (!object.parent || !solid.isValid || this.world.isStepping) return;
      const [pose, space] = [solid.pose(), worldMatrixOf(object.parent)];
      const meant = this.#space.clone().multiply(object.matrix);
      if (distance(meant, pose) >= distance(space.clone().multiply(object.matrix), pose) / 2) return;
      const [position, { x, y, z, w }] = partsOf(meant.premultiply(space.invert()));
      object.position.copy(position);
      object.quaternion.set(x, y, z, w);
      update();
    });
  }

  #matrixNow(): Matrix4 {
    this.object.updateWorldMatrix(true, false);
    return worldMatrixOf(this.object, this.instance);
  }

  #spaceNow(): Matrix4 {
    const space = this.instance === undefined ? this.object.parent : this.object;
    return space ? worldMatrixOf(space) : new Matrix4();
  }
}

/** Gives a function that puts a thing's pose back to what it is now. */
export function poseKeeper(object: Object3D, instance?: number): () => void {
  if (instance !== undefined) {
    const matrix = readInstance(object, instance, new Matrix4());
    return () => writeInstance(object, instance, matrix);
  }
  const [position, rotation] = [object.position.clone(), object.rotation.clone()];
  return () => {
    if (object.position.equals(position) && object.rotation.equals(rotation)) return;
    object.position.copy(position);
    object.rotation.copy(rotation);
    updateMatrices(object, true);
  };
}

function distance({ elements: a }: Matrix4, { elements: b }: Matrix4): number {
  return Math.hypot(a[12] - b[12], a[13] - b[13], a[14] - b[14]);
}
