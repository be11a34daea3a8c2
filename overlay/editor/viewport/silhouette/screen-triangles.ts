// These loops run over every vertex of an animated character in each frame, so they use typed arrays and no vectors.
import { type BufferAttribute, Matrix4, type Mesh, type SkinnedMesh } from 'three';
import { is } from '../../../scene/flags.js';
import { geometryOf } from '../../../scene/old-three.js';

/** The part of a geometry to draw: a range of corners, and the range of the vertices that they use. */
export interface DrawnRange {
  readonly start: number;
  readonly count: number;
  readonly vertexStart: number;
  readonly vertexCount: number;
}

/** Triangles are cut at this depth, just in front of the eye. */
const NEAREST_DEPTH = 1e-4;

const matrix = new Matrix4();
const boneMatrices: Matrix4[] = [];

/** Triangles as they lie on screen, posed by their morph targets and bones. */
export class ScreenTriangles {
  /** The x and y of each corner, in pixels from the centre of the viewport. Only `length` numbers are in use. */
  corners = new Float64Array(0);
  length = 0;
  /** Each vertex of the mesh that is being added, as x and y still to be divided by z. */
  private vertices = new Float64Array(0);
  private readonly polygon = new Float64Array(8);

  /** `toScreen` takes the mesh's space to homogeneous pixels, as `Projection.homogeneous` gives them. */
  add(mesh: Mesh, toScreen: Matrix4, range: DrawnRange): void {
    const end = range.vertexStart + range.vertexCount;
    if (this.vertices.length < end * 3) this.vertices = new Float64Array(end * 3);
    this.read(mesh, range.vertexStart, end);
    if (is(mesh, 'isSkinnedMesh') && mesh.skeleton) this.skin(mesh, toScreen, end);
    else this.transform(toScreen, range.vertexStart, end);

    // Cutting may make two triangles of one.
    if (this.corners.length < this.length + range.count * 4) {
      const old = this.corners;
      (this.corners = new Float64Array(2 * this.length + range.count * 4)).set(old.subarray(0, this.length));
    }
    const index = geometryOf(mesh).index?.array;
    for (let at = range.start; at + 2 < range.start + range.count; at += 3) this.addTriangle(index, at);
  }

  private read(mesh: Mesh, start: number, end: number): void {
    const { vertices } = this;
    const { attributes, morphAttributes, morphTargetsRelative } = geometryOf(mesh);
    const [weights, targets] = [mesh.morphTargetInfluences, morphAttributes.position];
    let rest = 1;
    vertices.fill(0, start * 3, end * 3);
    for (let target = 0; weights && targets && target < targets.length; target++) {
      const weight = weights[target];
      if (!weight) continue;
      if (!morphTargetsRelative) rest -= weight;
      accumulate(vertices, targets[target] as BufferAttribute, weight, start, end);
    }
    accumulate(vertices, attributes.position as BufferAttribute, rest, start, end);
  }

  private transform({ elements: e }: Matrix4, start: number, end: number): void {
    const { vertices } = this;
    for (let at = start * 3; at < end * 3; at += 3) {
      const x = vertices[at]!;
      const y = vertices[at + 1]!;
      const z = vertices[at + 2]!;
      for (let row = 0; row < 3; row++)
        vertices[at + row] = e[row]! * x + e[row + 4]! * y + e[row + 8]! * z + e[row + 12]!;
    }
  }

  private skin(mesh: SkinnedMesh, toScreen: Matrix4, end: number): void {
    const { vertices } = this;
    const { bones, boneInverses } = mesh.skeleton;
    const { skinIndex, skinWeight } = geometryOf(mesh).attributes;
    if (!skinIndex || !skinWeight) return this.transform(toScreen, 0, end);
    matrix.multiplyMatrices(toScreen, mesh.bindMatrixInverse);
    for (let bone = 0; bone < bones.length; bone++) {
      const posed = (boneMatrices[bone] ??= new Matrix4()).copy(matrix);
      if (bones[bone]) posed.multiply(bones[bone]!.matrixWorld).multiply(boneInverses[bone]!);
      posed.multiply(mesh.bindMatrix);
    }
    for (let vertex = 0, at = 0; vertex < end; vertex++, at += 3) {
      const x = vertices[at]!;
      const y = vertices[at + 1]!;
      const z = vertices[at + 2]!;
      vertices[at] = vertices[at + 1] = vertices[at + 2] = 0;
      for (let slot = 0; slot < 4; slot++) {
        const weight = componentOf(skinWeight as BufferAttribute, vertex, slot);
        const e = weight ? boneMatrices[componentOf(skinIndex as BufferAttribute, vertex, slot)]?.elements : undefined;
        for (let row = 0; e && row < 3; row++) {
          vertices[at + row]! += weight * (e[row]! * x + e[row + 4]! * y + e[row + 8]! * z + e[row + 12]!);
        }
      }
    }
  }

  /** Adds the part of a triangle that lies in front of the eye. */
  private addTriangle(index: ArrayLike<number> | undefined, first: number): void {
    const { vertices, polygon, corners } = this;
    let size = 0;
    for (let side = 0; side < 3; side++) {
      const next = first + ((side + 1) % 3);
      const from = 3 * (index ? index[first + side]! : first + side);
      const to = 3 * (index ? index[next]! : next);
      const depth = vertices[from + 2]!;
      if (depth > NEAREST_DEPTH) {
        polygon[size++] = vertices[from]! / depth;
        polygon[size++] = vertices[from + 1]! / depth;
      }
      if (depth > NEAREST_DEPTH === vertices[to + 2]! > NEAREST_DEPTH) continue;
      const share = (NEAREST_DEPTH - depth) / (vertices[to + 2]! - depth);
      for (let part = 0; part < 2; part++) {
        polygon[size++] =
          (vertices[from + part]! + (vertices[to + part]! - vertices[from + part]!) * share) / NEAREST_DEPTH;
      }
    }
    for (let fan = 2; fan + 4 <= size; fan += 2) {
      for (let part = 0; part < 6; part++) corners[this.length++] = polygon[part < 2 ? part : fan + part - 2]!;
    }
  }
}

function accumulate(out: Float64Array, points: BufferAttribute, weight: number, start: number, end: number): void {
  for (let vertex = start; vertex < end; vertex++) {
    out[vertex * 3]! += weight * points.getX(vertex);
    out[vertex * 3 + 1]! += weight * points.getY(vertex);
    if (points.itemSize > 2) out[vertex * 3 + 2]! += weight * points.getZ(vertex);
  }
}

/** Old versions of three have no `getComponent`. */
function componentOf(attribute: BufferAttribute, index: number, slot: number): number {
  if (slot < 2) return slot ? attribute.getY(index) : attribute.getX(index);
  return slot === 2 ? attribute.getZ(index) : attribute.getW(index);
}
