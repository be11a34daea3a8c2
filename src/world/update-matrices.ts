// A shipped game loads this with `applyOverrides`, so it imports nothing.

/** What `updateMatrices` needs of an `Object3D`. */
export interface MatrixNode {
  readonly parent: object | null;
  matrixWorldAutoUpdate?: boolean;
  updateMatrix(): void;
  updateMatrixWorld(force: boolean): void;
  traverse(visit: (node: MatrixNode) => void): void;
}

/**
 * Makes the picture show where an object and all under it now are, even if the game has turned off three's own updates.
 * Pass `hasNewPose` after its position, rotation or scale was set, and not after its matrix was.
 */
export function updateMatrices(object: MatrixNode, hasNewPose?: boolean): void {
  const frozen: MatrixNode[] = [];
  if (hasNewPose) object.updateMatrix();
  // Skinned meshes and cameras derive other matrices in `updateMatrixWorld`, so three is left to do the work.
  object.traverse((node) => {
    if (node.matrixWorldAutoUpdate !== false) return;
    node.matrixWorldAutoUpdate = true;
    frozen.push(node);
  });
  object.updateMatrixWorld(true);
  for (const node of frozen) node.matrixWorldAutoUpdate = false;
}
