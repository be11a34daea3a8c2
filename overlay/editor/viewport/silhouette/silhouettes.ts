import { type BatchedMesh, Matrix4, type Mesh, type Object3D, Vector3 } from 'three';
import type { Projection } from '../../../../src/handles/projection.js';
import { has, is } from '../../../scene/flags.js';
import type { GameView } from '../../../scene/game-view.js';
import { versionOf } from '../../../scene/geometry-box.js';
import { geometryOf } from '../../../scene/old-three.js';
import { isPainted } from '../../../scene/picking/bounds.js';
import { instanceLimit, isInstanceShown, readInstance } from '../../../scene/targets/instances.js';
import type { Target } from '../../../scene/targets/target.js';
import { Mask } from './mask.js';
import { ScreenTriangles, type DrawnRange } from './screen-triangles.js';

/** What all the outlined things may have between them. One that has more than its share gets a box. */
const MAX_TRIANGLES = 80_000;
const MAX_OBJECTS = 1000;
/** The cells each way of the mask of a thing that is outlined alone. */
const RESOLUTION = 600;
/** The three axes as directions, and the origin as a point. */
const BASIS = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1), new Vector3()];

interface Silhouette {
  /** Every number that it was made from. It is made again when one of them differs. */
  inputs: Float64Array;
  loops: readonly (readonly number[])[] | undefined;
}

const column = new Vector3();
const matrix = new Matrix4();
const worldToScreen = new Matrix4();
const toScreen = new Matrix4();

/**
 * Works out the outlines of things as the camera sees them. That is done here from their triangles, since a pass in the
 * game's renderer would add to its scene and differ with every version of three.
 */
export class Silhouettes {
  private readonly known = new WeakMap<Target, Silhouette>();
  private readonly triangles = new ScreenTriangles();
  private readonly mask = new Mask();
  /** The meshes of the target that is being looked at. The array is reused, so it has a count. */
  private readonly meshes: Mesh[] = [];
  private meshCount = 0;
  private objectsLeft = 0;
  private inputs: Float64Array = new Float64Array(0);
  private inputCount = 0;
  private hasChanged = false;

  /** `counts` says whether a part of a model is outlined with it. */
  constructor(
    private readonly game: Pick<GameView, 'camera'>,
    private readonly view: Projection,
    private readonly counts: (part: Object3D) => boolean,
  ) {}

  /** The closed lines, in pixels, around one of `among` outlined targets. Undefined if it has no meshes or is too heavy. */
  of(target: Target, among: number): Silhouette['loops'] {
    const { object, instance } = target;
    if (!object) return undefined;
    this.meshCount = 0;
    this.objectsLeft = Math.ceil(MAX_OBJECTS / Math.sqrt(among));
    this.collect(object, instance === undefined);
    if (this.meshCount === 0 || this.objectsLeft < 0) return undefined;

    let silhouette = this.known.get(target);
    if (!silhouette) this.known.set(target, (silhouette = { inputs: new Float64Array(64), loops: undefined }));
    this.inputs = silhouette.inputs;
    this.inputCount = 0;
    this.hasChanged = false;
    this.noteView();
    this.note(among);
    this.note(this.meshCount);
    for (let index = 0; index < this.meshCount; index++) this.noteMesh(this.meshes[index]!, instance);
    silhouette.inputs = this.inputs;
    if (this.hasChanged) silhouette.loops = this.trace(instance, among);
    return silhouette.loops;
  }

  private collect(object: Object3D, withChildren: boolean): void {
    if (!object.visible || this.objectsLeft-- <= 0) return;
    if (is(object, 'isMesh') && isPainted(object) && (object.layers.mask & this.view.layers) !== 0) {
      const geometry = geometryOf(object);
      // Wide lines and instanced geometries are placed by their shaders.
      if (geometry.attributes.position?.array && !has(geometry, 'isInstancedBufferGeometry'))
        this.meshes[this.meshCount++] = object;
    }
    const { children } = object;
    for (let index = 0; withChildren && index < children.length && this.objectsLeft >= 0; index++) {
      if (this.counts(children[index]!)) this.collect(children[index]!, true);
    }
  }

  private trace(instance: number | undefined, among: number): Silhouette['loops'] {
    const { triangles, view } = this;
    const draws: { mesh: Mesh; instance: number | undefined; range: DrawnRange }[] = [];
    let cornersLeft = (3 * MAX_TRIANGLES) / among;
    for (const mesh of this.meshes.slice(0, this.meshCount)) {
      const isMany = has(mesh, 'isInstancedMesh') || has(mesh, 'isBatchedMesh');
      const end = instance === undefined && isMany ? instanceLimit(mesh) : (instance ?? 0) + 1;
      for (let index = instance ?? 0; index < end; index++) {
        if (isMany && !isInstanceShown(mesh, index)) continue;
        const range = rangeOf(mesh, index);
        if (!range || (cornersLeft -= Math.max(range.count, range.vertexCount)) < 0) return undefined;
        draws.push({ mesh, instance: isMany ? index : undefined, range });
      }
    }
    for (const [index, axis] of BASIS.entries())
      view.homogeneous(axis, index === 3 ? 1 : 0, column).toArray(worldToScreen.elements, index * 4);
    triangles.length = 0;
    for (const draw of draws) {
      toScreen.multiplyMatrices(worldToScreen, draw.mesh.matrixWorld);
      if (draw.instance !== undefined) toScreen.multiply(readInstance(draw.mesh, draw.instance, matrix));
      triangles.add(draw.mesh, toScreen, draw.range);
    }
    const loops = this.mask.trace(triangles, view.viewport, RESOLUTION / Math.sqrt(among));
    return loops?.length ? loops : undefined;
  }

  private noteView(): void {
    const { camera } = this.game;
    const { x, y, width, height } = this.view.viewport;
    this.noteAll(camera.matrixWorldInverse.elements);
    this.noteAll(camera.projectionMatrix.elements);
    this.note(x);
    this.note(y);
    this.note(width);
    this.note(height);
  }

  private noteMesh(mesh: Mesh, instance: number | undefined): void {
    const { id, attributes, index, drawRange } = geometryOf(mesh);
    this.note(id);
    this.note(versionOf(attributes.position!) + (index?.version ?? 0));
    this.note(drawRange.count < Infinity ? drawRange.start + drawRange.count : -1);
    this.noteAll(mesh.matrixWorld.elements);
    if (mesh.morphTargetInfluences) this.noteAll(mesh.morphTargetInfluences);
    if (instance !== undefined) {
      this.noteAll(readInstance(mesh, instance, matrix).elements);
      this.note(+isInstanceShown(mesh, instance));
    } else if (is(mesh, 'isInstancedMesh')) this.note(mesh.instanceMatrix.version + mesh.count);
    // A batch has no public number that tells of a change.
    else if (has(mesh, 'isBatchedMesh')) this.hasChanged = true;
    const bones = is(mesh, 'isSkinnedMesh') ? mesh.skeleton?.bones : undefined;
    for (let at = 0; bones && at < bones.length; at++) if (bones[at]) this.noteAll(bones[at]!.matrixWorld.elements);
  }

  private reserve(count: number): void {
    const old = this.inputs;
    if (old.length < this.inputCount + count) (this.inputs = new Float64Array(2 * (old.length + count))).set(old);
  }

  private note(value: number): void {
    this.reserve(1);
    this.hasChanged ||= this.inputs[this.inputCount] !== value;
    this.inputs[this.inputCount++] = value;
  }

  /** A loop of its own, since fractions that are passed as arguments are allocated. */
  private noteAll(values: readonly number[]): void {
    this.reserve(values.length);
    const { inputs } = this;
    for (let index = 0; index < values.length; index++) {
      this.hasChanged ||= inputs[this.inputCount] !== values[index];
      inputs[this.inputCount++] = values[index]!;
    }
  }
}

function rangeOf(mesh: Mesh, instance: number): DrawnRange | undefined {
  if (has(mesh, 'isBatchedMesh')) {
    const batch = mesh as BatchedMesh;
    return batch.getGeometryRangeAt?.(batch.getGeometryIdAt(instance)) ?? undefined;
  }
  const { attributes, index, drawRange } = geometryOf(mesh);
  const vertexCount = attributes.position!.count;
  const count = Math.min((index?.count ?? vertexCount) - drawRange.start, drawRange.count);
  return { start: drawRange.start, count: Math.max(count, 0), vertexStart: 0, vertexCount };
}
