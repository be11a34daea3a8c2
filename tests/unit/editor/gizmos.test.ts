import fc from 'fast-check';
import {
  BatchedMesh,
  BoxGeometry,
  Frustum,
  Group,
  InstancedMesh,
  Matrix4,
  MeshBasicMaterial,
  PointLight,
  SpotLight,
  Vector3,
  type Object3D,
} from 'three';
import { describe, expect, test } from 'vitest';
import { anyCamera, between, gap, orthographic, perspective, triple } from '../handles/stage.js';
import { cube, openDesk, ORIGIN, worldOf, X, Y } from './desk.js';

/** Two levels of rotation and uneven scale give shear, and negative factors a mirror. */
const anyParents = fc.array(
  fc.record({ position: triple(-5, 5), rotation: triple(-3, 3), scale: triple(0.3, 3), sign: fc.constantFrom(1, -1) }),
  { maxLength: 3 },
);

function nest(root: Object3D, parents: typeof anyParents extends fc.Arbitrary<infer Value> ? Value : never) {
  for (const { position, rotation, scale, sign } of parents) {
    const group = new Group();
    group.position.set(...position);
    group.rotation.set(...rotation);
    group.scale.set(scale[0], scale[1] * sign, scale[2]);
    root.add(group);
    root = group;
  }
  const mesh = cube('Child', 0, 0, 0, root);
  root.updateWorldMatrix(true, false);
  root.worldToLocal(mesh.position);
  return mesh;
}

const expectNear = (actual: Vector3, expected: number[], tolerance = 1e-6) =>
  expect(actual.distanceTo(new Vector3().fromArray(expected)), `${actual.toArray().join()}`).toBeLessThan(tolerance);

describe('moving', () => {
  test('a drag of one unit in X moves one unit in the world, for any camera and any parents', () => {
    fc.assert(
      fc.property(anyCamera, anyParents, (camera, parents) => {
        const { scene, editor, stage, slide } = openDesk({ camera });
        const mesh = nest(scene, parents);
        const before = mesh.position.clone();
        editor.select(mesh);
        // Another arrow may lie over this one, or this one may point at the viewer.
        const shaft = stage.find('Move X')?.rect;
        fc.pre(shaft !== undefined && Math.hypot(shaft.width, shaft.height) > 50);
        slide(ORIGIN, X, 1, { release: false });
        fc.pre(stage.find('Move X')?.value === 'active');
        stage.release();
        expectNear(worldOf(mesh), [1, 0, 0]);
        editor.undo();
        expect(mesh.position).toEqual(before);
      }),
    );
  });

  test('a move leaves a mirrored scale and the angles as they were', () => {
    const { scene, editor, slide, records } = openDesk();
    const mesh = cube('Mirrored', 0, 0, 0, scene);
    mesh.scale.set(1, -1, 1);
    mesh.rotation.set(0, 2, 0);
    editor.select(mesh);
    slide(ORIGIN, X, 1);
    expect([mesh.scale.toArray(), mesh.rotation.toArray()]).toEqual([
      [1, -1, 1],
      [0, 2, 0, 'XYZ'],
    ]);
    expect(records).toEqual([['Mirrored', 'position', [0, 0, 0], [1, 0, 0]]]);
  });

  test('the grabbed point stays under the pointer far from the origin, with a far plane of a million', () => {
    const spot = [400_000, 2000, -700_000] as const;
    const camera = perspective([spot[0] + 5, spot[1] + 6, spot[2] + 10], [...spot], 50, 1e6);
    const { scene, editor, stage } = openDesk({ camera });
    editor.select(cube('Far', ...spot, scene));
    for (const label of ['Move XZ', 'Move in view']) {
      const from = stage.grip(label);
      const to = { x: from.x + 37, y: from.y - 3 };
      stage.press(from);
      stage.move(to);
      // The gizmo keeps its size on screen, so the test is made at nearly the same depth.
      expect(gap(stage.grip(label), to)).toBeLessThan(1);
      stage.release();
    }
  });

  test('snapping lands on the grid along the dragged axis only', () => {
    const { scene, editor, slide, run } = openDesk();
    const mesh = cube('Crate', 0.01, 0.02, 0.03, scene);
    editor.select(mesh);
    run('snap');
    slide(mesh.position.clone(), X, 1.2);
    expect(mesh.position.toArray()).toEqual([1, 0.02, 0.03]);
  });

  test('local space moves along the axes of the object', () => {
    const { scene, editor, slide, run } = openDesk();
    const mesh = cube('Crate', 0, 0, 0, scene);
    mesh.rotation.y = -0.5;
    editor.select(mesh);
    run('space');
    const axis = X.clone().applyEuler(mesh.rotation);
    slide(ORIGIN, axis, 2);
    expectNear(mesh.position, axis.multiplyScalar(2).toArray());
  });

  test('a large selection moves as a small one does, and comes back in one step', () => {
    const { scene, editor, slide } = openDesk();
    const turned = new Group().rotateY(1);
    scene.add(turned);
    const meshes = Array.from({ length: 201 }, (_, index) =>
      cube('Crate', 0, (index - 100) / 10, 0, index % 2 ? turned : scene),
    );
    editor.select(meshes);
    slide(ORIGIN, X, 2);
    meshes.forEach((mesh, index) => expectNear(worldOf(mesh), [2, (index - 100) / 10, 0]));
    editor.undo();
    expect(meshes.filter(({ position }) => position.x !== 0 || position.z !== 0)).toEqual([]);
  });

  test.each(['Escape', 'undo', 'Play', 'closing'])('%s in mid-drag puts things back and leaves no step', (way) => {
    const { scene, editor, slide, stage, shell, emit, records } = openDesk();
    const mesh = cube('Crate', 0, 0, 0, scene);
    editor.select(mesh);
    slide(ORIGIN, X, 1, { release: false });
    expect(mesh.position.x).toBe(1);
    if (way === 'Escape') stage.cancel();
    else if (way === 'undo') editor.undo();
    else if (way === 'Play') shell.mode = 'play';
    else emit('closed');
    stage.move({ x: 700, y: 400 });
    stage.release();
    expect([mesh.position.x, records]).toEqual([0, []]);
  });
});

describe('turning', () => {
  test('a quarter of the ring is 90°, and the gizmo is the same size, at any zoom or field of view', () => {
    const cameras = fc.oneof(
      between(0.02, 50).map((zoom) => orthographic([0, 10, 10], undefined, zoom)),
      between(5, 120).map((fov) => perspective([0, 10, 10], undefined, fov)),
    );
    fc.assert(
      fc.property(cameras, (camera) => {
        const { scene, editor, stage, turn, run, at } = openDesk({ camera });
        const mesh = cube('Crate', 0, 0, 0, scene);
        editor.select(mesh);
        const { x, width } = stage.find('Move X')!.rect;
        expect(x + width - at(0).x).toBeCloseTo(96, 3);
        camera.position.applyAxisAngle(Y, 0.7);
        camera.lookAt(ORIGIN);
        camera.updateMatrixWorld();
        run('rotate');
        turn(ORIGIN, Math.PI / 2);
        expect(mesh.rotation.y).toBeCloseTo(Math.PI / 2, 6);
      }),
      { numRuns: 30 },
    );
  });

  test('a thing turns the way that the pointer goes under a mirrored parent', () => {
    const { scene, editor, turn, run } = openDesk();
    const mesh = nest(scene, [{ position: [1, 2, 3], rotation: [0.4, 1, 0.2], scale: [2, 2, 2], sign: -1 }]);
    const nose = () => mesh.localToWorld(new Vector3(1, 0.2, 0.3));
    const expected = nose().applyAxisAngle(Y, 1);
    editor.select(mesh);
    run('rotate');
    turn(ORIGIN, 1);
    expectNear(nose(), expected.toArray(), 1e-3);
  });

  test('a yaw past 90° stays a yaw', () => {
    const { scene, editor, turn, run } = openDesk();
    const mesh = cube('Crate', 0, 0, 0, scene);
    editor.select(mesh);
    run('rotate', 'snap');
    turn(ORIGIN, 2.1);
    expect([mesh.rotation.x, mesh.rotation.z]).toEqual([0, 0]);
    expect(mesh.rotation.y).toBeCloseTo((2 * Math.PI) / 3, 9);
  });

  test('things of different parents turn about one pivot, a selected child once, and undo in one step', () => {
    const { scene, editor, turn, run } = openDesk();
    const shelf = new Group().translateX(1).rotateY(0.8);
    scene.add(shelf);
    const [left, right] = [cube('Left', -2, 0, 0, scene), cube('Right', 2, 0, 0, scene)];
    shelf.attach(right);
    const child = cube('Child', 0, 1, 1, left);
    const state = () => [left, right, child].map((mesh) => [mesh.position.toArray(), mesh.quaternion.toArray()]);
    const before = state();
    editor.select([left, right, child]);
    run('rotate');
    turn(ORIGIN, Math.PI / 2);
    expectNear(worldOf(left), [0, 0, 2]);
    expectNear(worldOf(right), [0, 0, -2]);
    expectNear(worldOf(child), [1, 1, 2]);
    editor.undo();
    expect(state()).toEqual(before);
  });

  test('with the pivot at each object, things turn where they stand', () => {
    const { scene, editor, turn, run } = openDesk();
    const meshes = [cube('Left', -2, 0, 0, scene), cube('Right', 2, 0, 0, scene)];
    editor.select(meshes);
    run('rotate', 'pivot');
    turn(new Vector3(2, 0, 0), Math.PI / 4);
    expect(meshes.map(({ position }) => position.x)).toEqual([-2, 2]);
    for (const { rotation } of meshes) expect(rotation.y).toBeCloseTo(Math.PI / 4, 6);
  });
});

test('scaling stretches one axis or all, and spreads a group about its centre', () => {
  const { scene, editor, stage, slide, run, reachAt } = openDesk();
  const meshes = [cube('Left', -1, 0, 0, scene), cube('Right', 1, 0, 0, scene)];
  editor.select(meshes);
  run('scale');
  slide(ORIGIN, X, reachAt(ORIGIN) * 0.75);
  expect(meshes.map(({ position, scale }) => [position.x, ...scale.toArray()])).toEqual([
    [-2, 2, 1, 1],
    [2, 2, 1, 1],
  ]);
  const knob = stage.grip('Scale uniformly');
  stage.drag(knob, { x: knob.x - 96, y: knob.y });
  expect(meshes[1]!.scale.toArray()).toEqual([1, 0.5, 0.5]);
});

test.each(['InstancedMesh', 'BatchedMesh'])(
  'one instance of a %s moves alone, and is seen and picked far away',
  (kind) => {
    const { scene, camera, editor, stage, slide, at, records } = openDesk();
    const material = new MeshBasicMaterial();
    const mesh =
      kind === 'BatchedMesh' ? new BatchedMesh(2, 48, 72, material) : new InstancedMesh(new BoxGeometry(), material, 2);
    for (let count = 0; mesh instanceof BatchedMesh && count < 2; count++) {
      const geometry = mesh.addGeometry(new BoxGeometry());
      // In three r160 each geometry is an instance already.
      mesh.addInstance?.(geometry);
    }
    mesh.setMatrixAt(0, new Matrix4().setPosition(-3, 0, 0));
    mesh.computeBoundingSphere();
    scene.add(Object.assign(mesh, { name: kind }));
    const xOf = (instance: number) => {
      const matrix = new Matrix4();
      mesh.getMatrixAt(instance, matrix);
      return matrix.elements[12];
    };
    stage.frame();
    stage.click(at(0));
    slide(ORIGIN, X, 10);
    slide(new Vector3(10, 0, 0), X, 1, { release: false });
    stage.cancel();
    expect([xOf(0), xOf(1)]).toEqual([-3, 10]);
    expect(records.map(([label, field]) => [label, field])).toEqual([[`${kind} #1`, 'matrix']]);

    camera.position.set(10, 0, 4);
    camera.lookAt(10, 0, 0);
    camera.updateMatrixWorld();
    const frustum = new Frustum().setFromProjectionMatrix(
      camera.projectionMatrix.clone().multiply(camera.matrixWorldInverse),
    );
    expect(frustum.intersectsObject(mesh)).toBe(true);
    editor.select([]);
    stage.frame();
    stage.click(at(10, 0.3, 0.5));
    expect(editor.selection).toEqual([mesh]);
    editor.undo();
    expect(xOf(1)).toBe(0);
  },
);

describe("a light's handles", () => {
  test('set the range of a point light', () => {
    const { scene, editor, stage, at } = openDesk({ camera: perspective([0, 0, 12]) });
    const light = new PointLight(0xffffff, 1, 3);
    scene.add(light);
    editor.select(light);
    stage.drag(stage.grip('Range'), at(4.5));
    expect(light.distance).toBe(4.5);
    editor.undo();
    expect(light.distance).toBe(3);
  });

  test('set the cone and the target of a spot light', () => {
    const { scene, editor, stage, at } = openDesk({ camera: perspective([0, 0, 12]) });
    const light = new SpotLight(0xffffff, 1, 0, 0.3).translateY(3);
    scene.add(light);
    editor.select(light);
    stage.drag(stage.grip('Cone'), at(4));
    expect(light.angle).toBeCloseTo(Math.PI / 4, 3);
    stage.drag(stage.grip('Target'), at(-2, -1));
    expect(worldOf(light.target).toArray()).toEqual([-2, -1, 0]);
  });
});
