import * as THREE from 'three';
import { expect, test } from 'vitest';
import { texturesOf } from '../../../overlay/scene/targets/object-fields.js';
import { Targets } from '../../../overlay/scene/targets/targets.js';

const targets = new Targets({ scene: new THREE.Scene() } as never, {} as never);
const fieldsIn = (object: THREE.Object3D, group: string) =>
  targets.own(object).fields.flatMap((field) => (field.group === group ? `${field.label}: ${field.type}` : []));

test("a shader's uniforms are fields by their types, and change in place", () => {
  const wind = new THREE.Vector2(1, 2);
  const noise = new THREE.Texture();
  const values = { time: 0, wind, tint: new THREE.Color(), isLit: true, noise, unset: null };
  const uniforms = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
  const mesh = new THREE.Mesh(undefined, new THREE.ShaderMaterial({ uniforms }));
  expect(fieldsIn(mesh, 'Uniforms')).toEqual(['time: number', 'wind: vector', 'tint: color', 'isLit: boolean']);
  expect(texturesOf(mesh)).toEqual([{ label: 'Noise', group: 'Material', texture: noise }]);
  targets.own(mesh).set('material.uniforms.wind.value', [3, 4]);
  expect(wind.toArray()).toEqual([3, 4]);
});

test("a camera's projection and a material's shader follow their fields", () => {
  const camera = new THREE.PerspectiveCamera(50, 1);
  targets.own(camera).set('fov', 90);
  expect(camera.projectionMatrix.elements[5]).toBeCloseTo(1);

  const materials = [new THREE.MeshBasicMaterial(), new THREE.MeshStandardMaterial()];
  const mesh = new THREE.Mesh(undefined, materials);
  expect(fieldsIn(mesh, 'Material 2')).toContain('Roughness: number');
  targets.own(mesh).set('material.1.flatShading', true);
  expect(materials.map(({ version }) => version)).toEqual([0, 1]);
});

test('user data that refers to itself, or holds what is no data, lists only what can be edited', () => {
  const object = new THREE.Group();
  Object.assign(object.userData, { health: 3, onHit() {}, body: new Map(), tags: ['red'], self: object.userData });
  expect(fieldsIn(object, 'User data').slice(0, 3)).toEqual(['health: number', 'tags: list', 'self.health: number']);
});

test('a copy of a skinned model follows its own bones', () => {
  const [mesh, bone] = [new THREE.SkinnedMesh(), new THREE.Bone()];
  mesh.bind(new THREE.Skeleton([bone]));
  const copy = targets.own(new THREE.Group().add(mesh, bone)).duplicate().object!;
  expect((copy.children[0] as THREE.SkinnedMesh).skeleton.bones[0]).toBe(copy.children[1]);
  expect(mesh.skeleton.bones[0]).toBe(bone);
});
