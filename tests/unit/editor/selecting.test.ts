import fc from 'fast-check';
import * as THREE from 'three';
import { expect, test, vi } from 'vitest';
import { RowTree } from '../../../overlay/editor/panels/row-tree.js';
import { Triangles } from '../../../overlay/scene/picking/triangles.js';
import { between, perspective, triple } from '../handles/stage.js';
import { cube, openDesk } from './desk.js';

const { Vector3 } = THREE;
const front = () => openDesk({ camera: perspective([0, 0, 12]) });

test('a click selects, Shift or Ctrl adds and takes away, and a click on nothing clears', () => {
  const { scene, stage, at, names } = front();
  cube('Left', -4, 0, 0, scene);
  cube('Right', 4, 0, 0, scene);
  stage.click(at(-4));
  stage.pointer.shift = true;
  stage.click(at(4));
  expect(names()).toEqual(['Left', 'Right']);
  Object.assign(stage.pointer, { shift: false, mod: true });
  stage.click(at(-4));
  expect(names()).toEqual(['Right']);
  stage.pointer.mod = false;
  stage.click(at(0, -4));
  expect(names()).toEqual([]);
});

test('selecting and deselecting change nothing in the scene', () => {
  const { scene, stage, at, editor } = front();
  const parent = cube('Parent', 0, 0, 0, scene);
  parent.scale.set(1, -2, 3);
  const children = [cube('A', 1, 0, 0, parent), cube('B', -2, 0, 0, parent).rotateY(2), cube('C', 3, 0, 0, parent)];
  stage.frame();
  const before = JSON.stringify(scene.toJSON());
  editor.select(children.slice(0, 2));
  stage.frame(3);
  stage.click(at(0, -4));
  expect(JSON.stringify(scene.toJSON())).toBe(before);
});

test('clicking again goes through what overlaps, from near to far and round again', () => {
  const { scene, stage, at, names } = front();
  for (const z of [0, 2, -2]) cube(`z ${z}`, 0, 0, z, scene);
  const seen = [1, 2, 3, 4].flatMap(() => (stage.click(at(0)), names()));
  expect(seen).toEqual(['z 2', 'z 0', 'z -2', 'z 2']);
});

test('a click selects the whole model, a double click goes inside, and then clicks stay inside', () => {
  const { scene, stage, at, names } = front();
  const car = Object.assign(new THREE.Group(), { name: 'Car' }).translateY(2);
  scene.add(car);
  cube('Wheel', -3, -2, 0, car);
  cube('Door', 3, -2, 0, car);
  cube('Wall', -4, 0, -4, scene);
  stage.click(at(-3));
  expect(names()).toEqual(['Car']);
  stage.click(at(-3));
  stage.click(at(-3), 2);
  expect(names()).toEqual(['Wheel']);
  stage.click(at(3));
  expect(names()).toEqual(['Door']);
});

test('a group that holds a whole level is not taken for a model', () => {
  const { scene, stage, at, names } = front();
  const level = new THREE.Group();
  scene.add(level);
  for (let index = 0; index < 30; index++) cube(`Crate ${index}`, index * 2, 0, 0, level);
  stage.click(at(2));
  expect(names()).toEqual(['Crate 1']);
});

test('a box selects the things and markers in it, but not the ground under them', () => {
  const { scene, stage, at, names } = front();
  for (const x of [-2, 0, 5]) cube(`x ${x}`, x, 0, 0, scene);
  cube('Ground', 0, 0, -2, scene).scale.set(50, 50, 0.1);
  scene.add(Object.assign(new THREE.PointLight(), { name: 'Lamp' }).translateY(1));
  stage.frame(20);
  stage.drag(at(-3, 2), at(1, -1));
  expect(names()).toEqual(['x -2', 'x 0', 'Lamp']);
});

test('sprites, points, lines and posed skinned meshes are picked where they show', () => {
  const { scene, stage, at, names, editor } = front();
  const through = (...points: number[][]) =>
    new THREE.BufferGeometry().setFromPoints(points.map((p) => new Vector3(...p)));
  const skinned = new THREE.SkinnedMesh(new THREE.BoxGeometry());
  const weights = new THREE.Float32BufferAttribute(
    Array.from({ length: 96 }, (_, index) => +(index % 4 === 0)),
    4,
  );
  skinned.geometry
    .setAttribute('skinWeight', weights)
    .setAttribute('skinIndex', new THREE.Uint16BufferAttribute(96, 4));
  const bone = new THREE.Bone();
  skinned.add(bone).bind(new THREE.Skeleton([bone]));
  bone.position.set(4, -3, 0);
  const things = {
    Sprite: [new THREE.Sprite().translateX(-4), [-4.3, 0.3]],
    Points: [new THREE.Points(through([1, 3, 0], [4, 3, 0])), [4.05, 3]],
    Line: [new THREE.Line(through([-5, -3, 0], [-1, -3, 0])), [-2, -3.05]],
    Skinned: [skinned, [4, -3]],
  } as const;
  for (const [name, [object]] of Object.entries(things)) scene.add(Object.assign(object, { name }));
  for (const [name, [, [x, y]]] of Object.entries(things)) {
    editor.select([]);
    stage.frame();
    stage.click(at(x, y));
    expect(names()).toEqual([name]);
  }
  stage.click(at(-2, -3.4));
  expect(names()).toEqual([]);
});

test('what is locked, hidden, on another layer or not pickable lets clicks through', () => {
  const { scene, stage, at, names, editor, run, emit } = openDesk({
    camera: perspective([0, 0, 12]),
    pickable: ({ name }) => name !== 'Sky',
  });
  const [, locked, hidden, layered] = ['Sky', 'Locked', 'Hidden', 'Layered', 'Last'].map((name, index) =>
    cube(name, 0, 0, -index, scene),
  );
  layered!.layers.set(2);
  editor.select(locked!);
  run('lock');
  expect(stage.find('Move X')).toBeUndefined();
  editor.select(hidden!);
  run('hide', 'deselect');
  stage.click(at(0));
  expect([names(), hidden!.visible]).toEqual([['Last'], false]);
  emit('closed');
  expect(hidden!.visible).toBe(true);
  emit('opened');
  expect(hidden!.visible).toBe(false);
});

test('lights and cameras get markers that can be clicked, unless they are too far away', () => {
  const { scene, stage, names, emit } = front();
  const add = (name: string, object: THREE.Object3D) => scene.add(Object.assign(object, { name }));
  add('Lamp', new THREE.PointLight().translateX(2));
  add('Mirror', new THREE.PerspectiveCamera().translateX(-2));
  add('Far lamp', new THREE.PointLight().translateZ(-700));
  add('Ambient', new THREE.AmbientLight());
  emit('opened');
  stage.click(stage.grip('Mirror'));
  expect(stage.inspect().flatMap(({ role, label }) => (role === 'img' ? label : []))).toEqual(['Lamp', 'Mirror']);
  expect(names()).toEqual(['Mirror']);
});

test('select() says what it takes', () => {
  expect(() => openDesk().editor.select(undefined as never)).toThrow(/takes three.js objects/);
});

test('a large geometry gives the same hits before and after it is indexed, and is not altered', () => {
  vi.useFakeTimers();
  const mesh = new THREE.Mesh(new THREE.TorusKnotGeometry(1, 0.4, 400, 40));
  mesh.geometry.addGroup(0, 300);
  const order = mesh.geometry.index!.array.slice();
  const triangles = new Triangles();
  const agrees = fc.property(triple(-1, 1), between(-3, 3), (aim, x) => {
    const from = new Vector3(x, 1, 6);
    const raycaster = new THREE.Raycaster(from, new Vector3(...aim).sub(from).normalize());
    const expected = raycaster.intersectObject(mesh)[0]?.distance ?? Infinity;
    expect(triangles.cast(mesh.geometry, raycaster.ray, THREE.FrontSide, isExact)).toBeCloseTo(expected, 6);
  });
  let isExact = true;
  fc.assert(agrees, { numRuns: 20 });
  vi.runAllTimers();
  isExact = false;
  fc.assert(agrees, { numRuns: 20 });
  mesh.geometry.scale(0.8, 1.2, 1);
  isExact = true;
  fc.assert(agrees, { numRuns: 10 });
  triangles.pauseIndexing();
  vi.useRealTimers();
  expect(Buffer.from(order.buffer).equals(Buffer.from(mesh.geometry.index!.array.buffer))).toBe(true);
});

test("the outliner's rows are the open part of the tree, through any toggles, adds and removes", () => {
  type Node = { children: Node[] };
  const steps = fc.array(fc.tuple(fc.constantFrom('toggle', 'toggle', 'add', 'add', 'remove'), fc.nat(), fc.nat()), {
    minLength: 20,
    maxLength: 60,
  });
  fc.assert(
    fc.property(steps, (all) => {
      const root: Node = { children: [{ children: [{ children: [] }] }, { children: [] }] };
      const tree = new RowTree(root, (node) => node.children);
      const open = new Set<Node>();
      const flatten = (node: Node, path: Node[]): Node[][] =>
        node.children.flatMap((child) => [
          [...path, child],
          ...(open.has(child) ? flatten(child, [...path, child]) : []),
        ]);
      const shut = (node: Node): unknown => open.delete(node) && node.children.forEach(shut);
      for (const [step, row, index] of all) {
        const rows = flatten(root, []);
        expect(tree.measure()).toBe(rows.length);
        expect(rows.every((path, at) => tree.at(at) === path.at(-1) && tree.depth === path.length - 1)).toBe(true);
        const path = rows[row % rows.length] ?? [root];
        const node = path.at(-1)!;
        if (node !== root) expect(tree.reveal(path)).toBe(row % rows.length);
        if (step === 'add' || node === root) node.children.splice(index % 3, 0, { children: [] });
        else if (step === 'remove') node.children.splice(index % 3, 1);
        else {
          tree.toggle(row % rows.length);
          if (open.has(node)) shut(node);
          else open.add(node);
        }
      }
    }),
  );
});
