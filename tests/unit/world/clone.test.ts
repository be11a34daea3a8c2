import * as NEWEST from 'three';
import * as R113 from 'three-r113';
import { describe, expect, test } from 'vitest';
import { cloneObject } from '../../../src/world/overrides/clone.js';

describe.each([
  ['the newest three', NEWEST],
  ['r113', R113 as unknown as typeof NEWEST],
])('cloneObject on %s', (_, THREE) => {
  test('copies a subclass that needs arguments and builds children, with circular userData', () => {
    class Tower extends THREE.Group {
      roof = new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshBasicMaterial());
      constructor({ height }: { height: number }) {
        super();
        this.add(this.roof).roof.position.y = height;
        this.userData = { owner: this, stats: { hp: 3 } };
        this.userData.stats.all = this.userData;
      }
    }
    const tower = new Tower({ height: 4 });
    tower.rotation.set(0, 2, 0, 'YXZ');
    tower.layers.set(3);
    const copy = cloneObject(tower);
    expect([copy instanceof Tower, copy.children.length, copy.roof.position.y]).toEqual([true, 1, 4]);
    expect([copy.rotation.toArray(), copy.layers.mask]).toEqual([[0, 2, 0, 'YXZ'], 8]);
    expect(copy.roof).toBe(copy.children[0]);
    expect(copy.roof.material).toBe(tower.roof.material);
    expect(copy.userData.owner).toBe(copy);
    expect(copy.userData.stats.all).toBe(copy.userData);
    for (const key of ['id', 'uuid', 'matrix', 'layers', 'userData'] as const) expect(copy[key]).not.toBe(tower[key]);
  });

  test("gives a copy its own bones, instances, light's colour and light's target", () => {
    const [bone, skin, spot] = [
      new THREE.Bone(),
      new THREE.SkinnedMesh(new THREE.BufferGeometry()),
      new THREE.SpotLight(),
    ];
    const crowd = new THREE.InstancedMesh(new THREE.BufferGeometry(), new THREE.MeshBasicMaterial(), 2);
    skin.bind(new THREE.Skeleton([bone]));
    const copies = cloneObject(new THREE.Group().add(bone, skin, spot, crowd)).children as any[];
    expect(copies[1].skeleton.bones[0]).toBe(copies[0]);
    for (const key of ['color', 'target', 'shadow'] as const) expect(copies[2][key]).not.toBe(spot[key]);
    expect(copies[3].instanceMatrix.array).not.toBe(crowd.instanceMatrix.array);
    expect(copies[3].instanceMatrix.array).toEqual(crowd.instanceMatrix.array);
  });
});
