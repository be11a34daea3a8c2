// What a renderer would draw of a scene, as plain data that can be compared across a reload.
import { Color, Matrix4, type Object3D } from 'three';
import { expect } from 'vitest';

/** One mesh, instance, light or fog. It holds no name, id or place in the tree, since none of those is seen. */
export interface Drawn {
  what: string;
  numbers: number[];
}

export function drawn(scene: Object3D): Drawn[] {
  // As `WebGLRenderer.render` does.
  if (scene.matrixWorldAutoUpdate ?? (scene as any).autoUpdate) scene.updateMatrixWorld();
  const { fog } = scene as any;
  const all: Drawn[] = fog ? [{ what: 'fog', numbers: [...fog.color.toArray(), fog.near, fog.far] }] : [];
  scene.traverseVisible((object: any) => {
    if (object.isLight) {
      const target = object.target?.matrixWorld.elements.slice(12, 15) ?? [];
      const numbers = [...object.matrixWorld.elements.slice(12, 15), ...target, ...object.color.toArray()];
      all.push({ what: object.type, numbers: [...numbers, object.intensity] });
    }
    if (!object.isMesh) return;
    const { material, geometry } = object;
    const what = `${material.type} on ${geometry.attributes.position.count} vertices`;
    for (const [local, tint] of instancesOf(object)) {
      const { elements } = local.premultiply(object.matrixWorld);
      all.push({ what, numbers: [...elements, ...material.color.toArray(), ...tint.toArray(), material.opacity] });
    }
  });
  return all;
}

/** Passes if the two hold the same things in any order, each number within `tolerance` times its size or 1. */
export function expectSameDrawn(actual: Drawn[], expected: Drawn[], tolerance = 5e-3) {
  const extra = [...actual];
  const missing = expected.filter(({ what, numbers }) => {
    const isClose = (value: number, at: number) =>
      Math.abs(value - numbers[at]!) <= tolerance * Math.max(1, Math.abs(value));
    const index = extra.findIndex((other) => other.what === what && other.numbers.every(isClose));
    return index < 0 || !extra.splice(index, 1);
  });
  const spell = ({ what, numbers }: Drawn) => `${what}: ${numbers.map((value) => +value.toFixed(3)).join(' ')}`;
  expect(extra.map(spell), 'what is drawn, where it differs').toEqual(missing.map(spell));
  expect(extra).toHaveLength(0);
}

function instancesOf(mesh: any): [Matrix4, Color][] {
  if (!mesh.isInstancedMesh && !mesh.isBatchedMesh) return [[new Matrix4(), new Color()]];
  const all: [Matrix4, Color][] = [];
  for (let index = 0; index < (mesh.isBatchedMesh ? mesh.maxInstanceCount : mesh.count); index++) {
    if (mesh.isBatchedMesh && !mesh._instanceInfo[index]?.active) continue;
    const [matrix, tint] = [new Matrix4(), new Color()];
    mesh.getMatrixAt(index, matrix);
    if (mesh.instanceColor ?? mesh._colorsTexture) mesh.getColorAt(index, tint);
    if (matrix.determinant() !== 0 && mesh.getVisibleAt?.(index) !== false) all.push([matrix, tint]);
  }
  return all;
}
