import * as newest from 'three';
// @ts-expect-error The old versions have no types here.
import * as r113 from 'three-r113/build/three.module.js';
// @ts-expect-error The old versions have no types here.
import * as r150 from 'three-r150';
import { describe, expect, it } from 'vitest';
import { run } from '../traced.js';

const XYZ = ['x', 'y', 'z'];

describe.each([
  ['r113', r113],
  ['r150', r150],
  ['the newest', newest],
])('with three %s', (_, three) => {
  const traced = (code: string) => run(`import * as THREE from 'three';\n${code}`, { packages: { three } });

  it('rotation and scale are followed', () => {
    const { exports, show } = traced(`
      export const [a, b, c, d] = [0, 0, 0, 0].map(() => new THREE.Mesh());
      a.rotation.set(0.1, Math.PI / 2, 0.3, 'YXZ');
      a.scale.setScalar(1.5);
      b.rotateY(0.7);
      c.quaternion.setFromAxisAngle(new THREE.Vector3(0, 1, 0), 0.4);
      d.rotation.y = 0.2;
      d.lookAt(5, 0, 5);`);
    expect(XYZ.map((axis) => show(exports.a.rotation, axis))).toEqual(['0.1', '([3.142] / 2)', '0.3']);
    expect(show(exports.a.scale, 'z')).toBe('1.5');
    expect([exports.b, exports.c, exports.d].map(({ rotation }) => show(rotation, 'y'))).toEqual([
      '0.7',
      '0.4',
      undefined,
    ]);
  });

  it('lights, materials, fog and geometries have the traces of their parameters', () => {
    const { exports, show, tracer } = traced(`
      const STONE = 0x808890;
      export const sky = new THREE.HemisphereLight('#bfd4ff', 'peru', 0.6);
      export const lamp = new THREE.SpotLight(STONE, 2, 30, Math.PI / 6);
      lamp.castShadow = true;
      export const fog = new THREE.Fog(new THREE.Color(0x102030), 5, 60);
      export const material = new THREE.MeshStandardMaterial({ color: STONE, roughness: 0.8, transparent: true });
      material.emissive.setHex(0x110000);
      export const copy = material.clone();
      export const old = new THREE.Color(0x336699).convertSRGBToLinear();
      export const box = new THREE.BoxGeometry(4, 1.2 * 2, 6);`);
    const { sky, lamp, fog, material, copy, box } = exports;
    expect(['color', 'groundColor', 'intensity'].map((key) => show(sky, key))).toEqual(["'#bfd4ff'", "'peru'", '0.6']);
    expect(['color', 'distance', 'angle', 'castShadow'].map((key) => show(lamp, key))).toEqual([
      '0x808890',
      '30',
      '([3.142] / 6)',
      'true',
    ]);
    expect(['color', 'far'].map((key) => show(fog, key))).toEqual(['0x102030', '60']);
    for (const made of [material, copy])
      expect(['color', 'emissive', 'roughness', 'transparent'].map((key) => show(made, key))).toEqual([
        '0x808890',
        '0x110000',
        '0.8',
        'true',
      ]);
    expect(show(exports, 'old')).toBe('0x336699');
    expect(show(box.parameters, 'height')).toBe('(1.2 * 2)');
    expect([material.color, lamp.position, box.parameters, fog].map((part) => tracer.ownerOf(part))).toEqual([
      material,
      lamp,
      box,
      fog,
    ]);

    sky.color.set(0xff0000);
    expect(show(sky, 'color')).toBeUndefined();
    expect(tracer.traceOf(sky, 'color', 0xbfd4ff)?.value).toBe('#bfd4ff');
  });

  it.each([
    [
      'a dummy',
      'dummy.position.set(x, 0.5, z); dummy.rotation.y = turn; dummy.scale.setScalar(size); dummy.updateMatrix(); mesh.setMatrixAt(i, dummy.matrix)',
    ],
    [
      'compose',
      'mesh.setMatrixAt(i, matrix.compose(new THREE.Vector3(x, 0.5, z), new THREE.Quaternion().setFromEuler(new THREE.Euler(0, turn, 0)), new THREE.Vector3(size, size, size)))',
    ],
    [
      'steps',
      'matrix.makeRotationY(turn).scale(new THREE.Vector3(size, size, size)).setPosition(x, 0.5, z); mesh.setMatrixAt(i, matrix)',
    ],
  ])('instances that are placed by %s are followed and set live', (_, place) => {
    const program = (rows: string) => `
      export const mesh = new THREE.InstancedMesh(new THREE.BufferGeometry(), undefined, 2);
      const dummy = new THREE.Object3D(), matrix = new THREE.Matrix4();
      ${rows}.forEach(([x, z, turn, size], i) => { ${place}; });`;
    const { exports, show, tracer, site } = traced(program('[[1.1, 2, 0.3, 1.5], [-3, 4, 2.5, 0.7]]'));
    const instance = tracer.instanceOf(exports.mesh, 1)!;
    const keys = ['position.x', 'position.y', 'rotation.y', 'scale.z'];
    expect(keys.map((key) => show(instance, key))).toEqual(['-3', '0.5', '2.5', '0.7']);
    expect(tracer.originOf(instance)!.step.parent!.index).toBe(1);

    const { reasons } = tracer.set(
      new Map([
        [site('-3'), 8],
        [site('2.5'), -1],
        [site('0.7'), 2],
      ]),
    );
    const wanted = traced(program('[[1.1, 2, 0.3, 1.5], [8, 4, -1, 2]]')).exports.mesh.instanceMatrix.array;
    exports.mesh.instanceMatrix.array.forEach((value: number, index: number) =>
      expect(value).toBeCloseTo(wanted[index], 5),
    );
    expect(reasons).toEqual([]);

    exports.mesh.setMatrixAt(1, new three.Matrix4());
    expect(keys.map((key) => show(instance, key))).toEqual([undefined, undefined, undefined, undefined]);
  });

  it('a clone and its children depend on what the original does', () => {
    const { exports, tracer, site } = traced(`
      const tree = new THREE.Group(), crown = new THREE.Mesh();
      crown.position.y = 2.5;
      tree.add(crown);
      export const crowns = [crown, tree.clone().children[0], tree.clone().children[0]];`);
    const owners = tracer.dependentsOf(site('2.5')).map(({ holder }) => tracer.ownerOf(holder));
    expect(owners).toEqual(exports.crowns);
  });
});
