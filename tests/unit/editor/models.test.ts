import * as THREE from 'three';
import * as OLD from 'three-r113';
import { expect, test } from 'vitest';
import { perspective } from '../handles/stage.js';
import { cube, openDesk, ORIGIN, worldOf, X } from './desk.js';

const { Vector3 } = THREE;
type Three = [number, number, number];

function group(name: string, parent: THREE.Object3D, at: Three = [0, 0, 0]) {
  const made = Object.assign(new THREE.Group(), { name });
  made.position.set(...at);
  parent.add(made);
  return made;
}

function block(name: string, parent: THREE.Object3D, at: Three, size: Three) {
  return Object.assign(cube(name, ...at, parent), { geometry: new THREE.BoxGeometry(...size) });
}

function house(parent: THREE.Object3D, at: Three, [x, z] = [0, 0]) {
  const made = group('House', parent, at);
  block('Floor', made, [x, 0.1, z], [6, 0.2, 6]);
  for (const side of [-3, 3]) block('Wall', made, [x + side, 1.5, z], [0.2, 3, 6]);
  for (const side of [-3, 3]) block('Wall', made, [x, 1.5, z + side], [6, 3, 0.2]);
  return block('Roof', made, [x, 3.5, z], [6.5, 1, 6.5]);
}

function car(parent: THREE.Object3D, at: Three) {
  const made = group('Car', parent, at);
  block('Body', made, [0, 0.7, 0], [1.8, 0.6, 4.4]);
  block('Cabin', made, [0, 1.2, 0], [1.5, 0.5, 2]);
  const wheels = group('Wheels', made);
  return [-1, 1].flatMap((x) => [-1.4, 1.4].map((z) => block('Wheel', wheels, [x, 0.35, z], [0.3, 0.7, 0.7])))[0]!;
}

function scatter(parent: THREE.Object3D, count: number, from = 0) {
  return Array.from({ length: count }, (_, at) =>
    cube('Box', from + (at % 12) * 4, 0.5, Math.floor(at / 12) * 5, parent),
  )[0]!;
}

function grid(parent: THREE.Object3D, [width, height, depth]: Three) {
  return Array.from({ length: width * height * depth }, (_, at) =>
    cube('Block', at % width, Math.floor(at / width) % height, Math.floor(at / width / height), parent),
  )[0]!;
}

function character(parent: THREE.Object3D) {
  const mesh = Object.assign(new THREE.SkinnedMesh(new THREE.BoxGeometry()), { name: 'Skin' });
  const weights = Array.from({ length: 96 }, (_, index) => +(index % 4 === 0));
  mesh.geometry.setAttribute('skinWeight', new THREE.Float32BufferAttribute(weights, 4));
  mesh.geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(96, 4));
  const hips = Object.assign(new THREE.Bone(), { name: 'Hips' });
  parent.add(hips, mesh);
  mesh.bind(new THREE.Skeleton([hips], [new THREE.Matrix4()]), new THREE.Matrix4());
  return mesh;
}

const CASES: [string, string, (scene: THREE.Scene) => THREE.Object3D][] = [
  ['24 boxes far from the origin of their group', 'Box', (scene) => scatter(group('Level', scene), 24, 30)],
  ['three boxes', 'Box', (scene) => scatter(group('Level', scene), 3)],
  ['1,000 boxes', 'Box', (scene) => scatter(group('Level', scene), 1000)],
  ['a level that has been moved', 'Box', (scene) => scatter(group('Level', scene, [0, -2, 40]), 10)],
  ['a floor of tiles that touch', 'Block', (scene) => grid(group('Level', scene), [10, 1, 10])],
  ['a wall of a platform game', 'Block', (scene) => grid(group('Level', scene), [30, 2, 1])],
  ['a statue of 300 blocks', 'Statue', (scene) => grid(group('Statue', scene, [3, 0, 0]), [5, 12, 5])],
  ['a car', 'Car', (scene) => car(scene, [5, 0, 2])],
  ['a car at the origin', 'Car', (scene) => car(scene, [0, 0, 0])],
  ['a house at the origin', 'House', (scene) => house(scene, [0, 0, 0])],
  ['a house whose parts hold its place', 'House', (scene) => house(scene, [0, 0, 0], [40, 20])],
  ...(
    [
      [0, 0, 0],
      [100, 0, 50],
    ] as Three[]
  ).map((at): (typeof CASES)[0] => [
    `a village at ${at.join()}`,
    'House',
    (scene) => {
      const village = group('Village', scene, at);
      block('Green', village, [10, -0.1, 0], [50, 0.2, 40]);
      return [0, 10, 20].map((x) => house(village, [x, 0, x / 2]))[0]!;
    },
  ]),
  [
    'a world of overlapping layers',
    'Car',
    (scene) => {
      const world = group('World', scene);
      scatter(group('Crates', world), 20);
      const cars = group('Cars', world);
      return [0, 20, 40].map((x) => car(cars, [x, 0, 2]))[1]!;
    },
  ],
  [
    'a glTF level of a few merged meshes',
    'Walls',
    (scene) => {
      const root = group('RootNode', group('Scene', scene));
      block('Ground', root, [0, -0.5, 0], [60, 1, 60]);
      block('Props', root, [0, 1, 0], [50, 2, 50]);
      return block('Walls', root, [0, 3, 0], [60, 6, 60]);
    },
  ],
  [
    'a glTF prop with a lamp and a loose part',
    'Scene',
    (scene) => {
      const root = group('RootNode', group('Scene', scene, [4, 0, 4]));
      root.add(new THREE.PointLight());
      block('Flame', root, [0, 3.6, 0], [0.2, 0.2, 0.2]);
      return block('Post', root, [0, 1.5, 0], [0.2, 3, 0.2]);
    },
  ],
  [
    'a glTF node with a mesh for each material',
    'Plaza',
    (scene) => {
      const node = group('Plaza', scene);
      node.userData.name = 'Plaza';
      block('Paving', node, [0, 0, 0], [40, 0.1, 40]);
      return block('Kerb', node, [0, 0, 0], [40, 0.3, 40]);
    },
  ],
  ['a skinned character', 'Hero', (scene) => character(group('Armature', group('Hero', scene)))],
  [
    'a skinned character in a level',
    'Armature',
    (scene) => character(group('Armature', scatter(group('Level', scene), 9).parent!)),
  ],
  ['a skin and its bones loose in a level', 'Hips', (scene) => character(scatter(group('Level', scene), 9).parent!)],
  ['a skin and its bones loose in the scene', 'Hips', (scene) => character(scene)],
];

test.each(CASES)('a click on %s takes the %s', (_, name, build) => {
  const { scene, parts } = openDesk();
  const clicked = build(scene);
  scene.updateMatrixWorld();
  expect(parts.targets.chain(clicked)[0]!.label).toBe(name);
});

test('a click takes the same where Z is up', () => {
  for (const [title, name, build] of CASES) {
    const camera = perspective();
    camera.up.set(0, 0, 1);
    const { scene, parts } = openDesk({ camera });
    const clicked = build(scene.rotateX(Math.PI / 2));
    scene.updateMatrixWorld();
    expect([title, parts.targets.chain(clicked)[0]!.label]).toEqual([title, name]);
  }
});

test('groups of an old three are told apart and described the same', () => {
  const { parts, scene } = openDesk({ scene: new OLD.Scene() as never });
  const [level, tree] = [new OLD.Group(), new OLD.Group()];
  const box = () => new OLD.Mesh(new OLD.BoxGeometry(), new OLD.MeshBasicMaterial({ color: 0xff0000 }));
  const [trunk, far] = [box(), box().translateX(30)];
  scene.add(level.add(tree.add(trunk, box().translateY(1)), far) as never);
  const taken = [trunk, far].map((mesh) => parts.targets.chain(mesh as never)[0]!.label);
  expect(taken).toEqual(['Group · red box +1', 'Red box']);
});

test('a group is judged again once the game has filled it', () => {
  const { scene, parts } = openDesk();
  const level = group('Level', group('World', scene));
  const first = cube('First', 0, 0, 9, level);
  expect(parts.targets.chain(first)[0]!.label).toBe('World');
  scatter(level, 5);
  expect(parts.targets.chain(first)[0]!.label).toBe('First');
});

test('the gizmo of a skinned mesh moves its character', () => {
  const { scene, editor, slide } = openDesk();
  const skin = character(group('Armature', scene));
  editor.select(skin);
  slide(ORIGIN, X, 2);
  expect([worldOf(skin.skeleton.bones[0]!).x, skin.position.x]).toEqual([2, 0]);
});

function assembled() {
  const scene = new THREE.Scene();
  const tree = [cube('Trunk', -2, 0, 0, scene), cube('Crown', 2, 0, 0, scene)];
  const provenance = {
    labelOf: (object: THREE.Object3D) => (tree.includes(object as never) ? 'makeTree · forest.js:3' : undefined),
    assemblyOf: (object: THREE.Object3D) => (tree.includes(object as never) ? tree : undefined),
    isModel: ({ name }: THREE.Object3D) => ({ Flock: true, Car: false })[name],
  };
  return { tree, ...openDesk({ scene, provenance, camera: perspective([0, 6, 12]) }) };
}

test('an assembly is selected as one, and a double click goes inside it', () => {
  const { stage, at, names, run } = assembled();
  stage.click(at(-2));
  expect(names()).toEqual(['Crown', 'Trunk']);
  stage.click(at(-2), 2);
  expect(names()).toEqual(['Trunk']);
  stage.click(at(2, -0.3));
  expect(names()).toEqual(['Crown']);
  run('deselect');
  stage.drag(at(-3, 2), at(-1, -2));
  expect(names()).toEqual(['Crown', 'Trunk']);
});

test('an assembly turns as one even with the pivot at each object', () => {
  const { stage, at, run, turn, tree } = assembled();
  stage.click(at(-2));
  run('pivot', 'rotate');
  turn(ORIGIN, Math.PI / 4);
  expect(tree[1]!.position.distanceTo(new Vector3(Math.SQRT2, 0, -Math.SQRT2))).toBeLessThan(0.01);
});

test('what is known of the code settles names and what a click takes', () => {
  const { scene, parts, tree } = assembled();
  expect(parts.targets.chain(scatter(group('Flock', scene), 24))[0]!.label).toBe('Flock');
  expect(parts.targets.chain(car(scene, [5, 0, 0]))[0]!.label).toBe('Wheel');
  tree[0]!.name = '';
  expect(tree.map((part) => parts.targets.of(part).label)).toEqual(['makeTree · forest.js:3', 'Crown']);
});
