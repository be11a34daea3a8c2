// An instance is found and set like an object, through a node that stands for it.
import { BUILT, keptOn, type GameNode, type Matrix } from './nodes.js';

/** What the runtime uses of an `InstancedMesh` or a `BatchedMesh`. */
interface InstancedNode extends GameNode {
  count: number;
  instanceCount?: number;
  instanceMatrix?: { count: number; needsUpdate: boolean };
  instanceColor: { needsUpdate: boolean };
  material: { color: { clone(): unknown } };
  getMatrixAt?(index: number, out: Matrix): void;
  setMatrixAt(index: number, matrix: Matrix): void;
  getColorAt(index: number, out: unknown): void;
  setColorAt(index: number, color: unknown): void;
  setVisibleAt?(index: number, isVisible: unknown): void;
  getGeometryIdAt(index: number): number;
  addInstance?(geometry: number): number;
}

/** A new node for an instance. With an id of -1 it takes the next free slot when it is first drawn. */
export function newInstance(parent: GameNode, id: number): GameNode {
  return { type: 'Instance', id, parent, children: [], visible: true, matrix: parent.matrix.clone() } as never;
}

/** The nodes of a mesh's first instances, with their matrices as they are now. Other objects have none. */
export function instancesOf(parent: GameNode, limit: number): GameNode[] {
  const mesh = parent as InstancedNode;
  const nodes: GameNode[] = [];
  for (let id = 0; mesh.getMatrixAt && id < limit && id < (mesh.instanceCount ?? mesh.count); id++) {
    const node = (keptOn(mesh)[id] ??= newInstance(mesh, id));
    try {
      if (node.visible) mesh.getMatrixAt(id, node.matrix);
      nodes.push(node);
    } catch {
      // A BatchedMesh throws for an instance that the game has deleted.
    }
  }
  return nodes;
}

/** Writes an instance's node into its mesh. False if it is a copy, and the mesh has no room for it. */
export function drawInstance(node: GameNode): boolean {
  const mesh = node.parent as InstancedNode;
  const { instanceMatrix } = mesh;
  try {
    if (node.id < 0 && mesh.count !== instanceMatrix?.count) {
      const { id } = node[BUILT]![1] as GameNode;
      node.id = mesh.addInstance?.(mesh.getGeometryIdAt(id)) ?? mesh.count++;
      keptOn(mesh)[node.id] = node;
      const color = mesh.material.color.clone();
      mesh.getColorAt(id, color);
      mesh.setColorAt(node.id, color);
      mesh.instanceColor.needsUpdate = true;
    }
  } catch {
    // The mesh has no colours for its instances, or it is a BatchedMesh that is full.
  }
  if (node.id < 0) return false;
  const size = instanceMatrix && !node.visible ? 0 : 1;
  mesh.setVisibleAt?.(node.id, node.visible);
  mesh.setMatrixAt(node.id, node.matrix.clone().scale({ x: size, y: size, z: size }));
  if (instanceMatrix) instanceMatrix.needsUpdate = true;
  // three works the bounds out again when it next needs them.
  mesh.boundingSphere = null;
  return true;
}
