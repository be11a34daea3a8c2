import { Raycaster, Vector2, type Camera, type Intersection, type Mesh, type Object3D } from 'three';

/** How far ahead of the camera the nearest solid surface is at a point in clip space, if there is one. */
export function probeDepth(scene: Object3D, camera: Camera, x: number, y: number): number | undefined {
  if (!('isPerspectiveCamera' in camera || 'isOrthographicCamera' in camera)) return undefined;
  const raycaster = new Raycaster();
  raycaster.setFromCamera(new Vector2(x, y), camera);
  const hits: Intersection[] = [];
  scene.traverseVisible((object) => {
    if (isSolid(object) && object.layers.test(camera.layers)) object.raycast(raycaster, hits);
  });

  const near = 'near' in camera ? Math.max(0, Number(camera.near)) : 0;
  let nearest = Infinity;
  for (const { point } of hits) {
    const depth = -point.applyMatrix4(camera.matrixWorldInverse).z;
    if (depth > near && depth < nearest) nearest = depth;
  }
  return nearest < Infinity ? nearest : undefined;
}

/** Leaves out skies and glows, which write no depth, and skinned meshes, which are too slow to test for an estimate. */
function isSolid(object: Object3D): boolean {
  if (!('isMesh' in object) || 'isSkinnedMesh' in object) return false;
  const { material } = object as Mesh;
  return Array.isArray(material) || (material.visible && material.depthWrite);
}
