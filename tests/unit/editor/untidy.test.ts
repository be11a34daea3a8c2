import fc from 'fast-check';
import * as THREE from 'three';
import * as OLD from 'three-r113';
import { describe, expect, test } from 'vitest';
import { Outline } from '../../../overlay/editor/panels/outline.js';
import { reparent } from '../../../overlay/editor/structure.js';
import { triple } from '../handles/stage.js';
import { cube, openDesk, ORIGIN, X, Y } from './desk.js';

const { Vector3 } = THREE;
const Z = new Vector3(0, 0, 1);
const ORDERS = ['XYZ', 'XZY', 'YXZ', 'YZX', 'ZXY', 'ZYX'] as const;
/** Where the renderer would draw it, with no update of ours. */
const drawnAt = ({ matrixWorld }: THREE.Object3D) =>
  matrixWorld.elements.slice(12, 15).map((part) => +part.toFixed(6) + 0);
const gapOf = (a: THREE.Matrix4, b: THREE.Matrix4) =>
  Math.max(...a.elements.map((part, at) => Math.abs(part - b.elements[at]!)));

describe.each([
  ['the scene', (scene: THREE.Scene) => Object.assign(scene, { matrixWorldAutoUpdate: false, updateMatrixWorld() {} })],
  ['every matrix', (scene: THREE.Scene) => scene.traverse((object) => (object.matrixAutoUpdate = false))],
  ['every world matrix', (scene: THREE.Scene) => scene.traverse((object) => (object.matrixWorldAutoUpdate = false))],
])('with %s frozen', (_, freeze) => {
  function frozen() {
    const desk = openDesk();
    const [group, other] = [new THREE.Group(), new THREE.Group().translateZ(-3)];
    const child = cube('Child', 0, 1, 0, group);
    const many = Array.from({ length: 20 }, () => cube('Crate', 0, 0, 0, desk.scene));
    desk.scene.add(group, other).updateMatrixWorld();
    freeze(desk.scene);
    return { ...desk, group, other, child, many };
  }

  test('a drag and its undo move the picture of a child', () => {
    const { editor, slide, group, child, run, records } = frozen();
    editor.select(group);
    slide(ORIGIN, X, 2);
    expect([drawnAt(child), group.position.x, records[0]![1]]).toEqual([[2, 1, 0], 2, 'position']);
    run('undo');
    expect(drawnAt(child)).toEqual([0, 1, 0]);
  });

  test('a large selection moves', () => {
    const { editor, slide, many } = frozen();
    editor.select(many);
    slide(ORIGIN, X, 2);
    expect(many.map(drawnAt)).toEqual(many.map(() => [2, 0, 0]));
  });

  test('a paste shows where it lands, and a reparented thing goes with its new parent', () => {
    const { editor, slide, group, other, child, run, stage, at, parts } = frozen();
    editor.select(group);
    run('copy');
    stage.move(at(4, 0, 2));
    run('paste');
    expect(drawnAt(editor.selection[0]!.children[0]!)).toEqual([4, 0.5, 2]);
    reparent(parts, [parts.targets.of(group)], other);
    expect(drawnAt(child)).toEqual([0, 1, 0]);
    editor.select(other);
    slide(other.position.clone(), X, 1);
    expect(drawnAt(child)).toEqual([1, 1, 0]);
  });
});

describe('where Z is up', () => {
  function zUp(options = {}) {
    const camera = new THREE.PerspectiveCamera(50, 4 / 3);
    camera.up.copy(Z);
    camera.position.set(2, -10, 6);
    camera.lookAt(ORIGIN);
    camera.updateMatrixWorld();
    const desk = openDesk({ camera, ...options });
    const floor = new THREE.Mesh(new THREE.PlaneGeometry(40, 40));
    desk.scene.add(floor);
    const box = cube('Box', 0, 0, 2.5, desk.scene);
    desk.editor.select(box);
    return { ...desk, box, floor };
  }

  test('a drop, nudges and a paste follow it', () => {
    const { run, box, stage, at, editor } = zUp();
    run('drop');
    expect(box.position.toArray()).toEqual([0, 0, 0.5]);
    run('snap', 'nudge-up', 'nudge-away', 'nudge-away', 'nudge-left');
    expect(box.position.toArray()).toEqual([-1, 2, 1.5]);
    run('copy');
    stage.move(at(3, -2, 0));
    run('paste');
    expect(editor.selection[0]!.position.toArray()).toEqual([3, -2, 0.5]);
  });

  test('a thing follows a slope until it is lifted', () => {
    const { run, box, floor, slide } = zUp();
    floor.rotation.x = Math.atan(0.5);
    run('drop', 'lock-y');
    slide(box.position.clone(), Y, 2);
    expect(box.position.toArray()).toEqual([0, 2, 1.5]);
    slide(box.position.clone(), Z, 1);
    slide(box.position.clone(), Y, -2);
    expect(box.position.toArray()).toEqual([0, 0, 2.5]);
  });

  test("the game's ground is asked with x and y", () => {
    const { run, box } = zUp({ groundHeight: (x: number, y: number) => x + y / 4 });
    box.position.set(0.5, 2, 5);
    run('drop');
    expect(box.position.z).toBe(1.5);
  });
});

describe('a selection whose origin cannot be reached', () => {
  test.each([
    ['off to the side', [60, 0, 0]],
    ['behind the camera', [10, 12, 30]],
  ])('%s has handles that move it', (_, origin) => {
    const { scene, editor, stage, run } = openDesk();
    const box = cube('Box', ...(origin as [number, number, number]), scene);
    box.geometry.translate(-box.position.x, -box.position.y, -box.position.z);
    editor.select(box);
    const grip = stage.grip('Move X');
    stage.drag(grip, { x: grip.x + 60, y: grip.y });
    expect(box.position.x - origin[0]!).toBeGreaterThan(0.5);
    expect([box.position.y, box.position.z]).toEqual(origin.slice(1));
    run('snap');
    const next = stage.grip('Move X');
    stage.drag(next, { x: next.x + 90, y: next.y });
    expect(box.position.x % 1).toBe(0);
  });

  test('has them in the open, wherever it is', () => {
    fc.assert(
      fc.property(triple(-40, 40), (at) => {
        const { scene, editor, stage } = openDesk();
        stage.windows.push({ x: 500, y: 0, width: 300, height: 600 }, { x: 0, y: 0, width: 800, height: 36 });
        editor.select(cube('Box', ...at, scene));
        const { x, y } = stage.grip('Move in view');
        expect([x > 0, x < 500, y > 36, y < 600]).toEqual([true, true, true, true]);
      }),
      { numRuns: 60 },
    );
  });
});

test('unnamed objects are told apart by class, shape and colour, and found by them', () => {
  const { scene, parts } = openDesk();
  class Enemy extends THREE.Mesh {}
  const paint = (color: number) => new THREE.MeshStandardMaterial({ color });
  const mesh = (geometry: THREE.BufferGeometry, color: number) => new THREE.Mesh(geometry, paint(color));
  const box = mesh(new THREE.BoxGeometry(), 0xdd2222);
  box.name = box.uuid;
  scene.add(
    box,
    mesh(new THREE.TorusKnotGeometry(), 0x8b5a2b),
    new Enemy(new THREE.SphereGeometry(), paint(0x2244ff)),
    new THREE.Group().add(mesh(new THREE.ConeGeometry(), 0x115511), mesh(new THREE.BufferGeometry(), 0x888888)),
    new THREE.InstancedMesh(new THREE.PlaneGeometry(), paint(0xffffff), 0),
    new THREE.PointLight(0xff8800),
    new THREE.DirectionalLight(),
    Object.assign(new THREE.Group(), { name: `wave_${box.uuid}` }),
    new THREE.Object3D(),
  );
  const labelsOf = (objects: unknown[]) => objects.map((object) => parts.targets.of(object as THREE.Object3D).label);
  expect(labelsOf(scene.children)).toEqual([
    'Red box',
    'Brown torus knot',
    'Enemy · blue sphere',
    'Group · dark green cone +1',
    'White plane',
    'PointLight · orange',
    'DirectionalLight',
    'wave',
    'Object3D',
  ]);
  const outline = new Outline(parts);
  const search = (query: string) =>
    labelsOf(Array.from({ length: outline.update(query) }, (_, row) => outline.rows.at(row)));
  expect(['red box', 'enemy', 'grey'].map(search)).toEqual([['Red box'], ['Enemy · blue sphere'], ['Grey mesh']]);
  box.material.color.set(0xffee00);
  expect(labelsOf([box])).toEqual(['Yellow box']);
});

test('Ctrl+D makes one faithful copy of a subclass that builds its parts', () => {
  const { scene, editor, run, toasts } = openDesk();
  class Tower extends THREE.Group {
    constructor({ floors }: { floors: number }) {
      super();
      for (let floor = 0; floor < floors; floor++) cube('Floor', 0, floor, 0, this);
      this.userData.self = this.userData;
    }
  }
  scene.add(new Tower({ floors: 3 }));
  editor.select(scene.children);
  run('duplicate');
  expect([toasts, scene.children.map(({ children }) => children.length)]).toEqual([[], [3, 3]]);
});

describe.each(ORDERS)('with the Euler order %s and a pivot', (order) => {
  function hinged(angles: readonly [number, number, number]) {
    const desk = openDesk();
    const door = cube('Door', 1, 0, 0, desk.scene);
    door.pivot = new Vector3(-1, 0, 0);
    door.rotation.set(...angles, order);
    desk.scene.updateMatrixWorld();
    desk.editor.select(door);
    return { ...desk, door };
  }

  test('the gizmo stands on the pivot and turns it about that', () => {
    const { door, run, turn } = hinged([0.3, 2, -0.4]);
    const expected = new THREE.Matrix4().makeRotationY(0.5).multiply(door.matrixWorld);
    run('rotate');
    turn(ORIGIN, 0.5);
    expect(gapOf(door.matrixWorld, expected)).toBeLessThan(1e-3);
    expect([door.rotation.order, door.position.toArray()]).toEqual([order, [1, 0, 0]]);
  });

  test('a turn about one axis changes one angle', () => {
    const { door, run, turn } = hinged([0, 7, 0]);
    run('rotate', 'snap');
    turn(ORIGIN, Math.PI / 4);
    expect([door.rotation.x, door.rotation.z]).toEqual([0, 0]);
    expect(door.rotation.y).toBeCloseTo(7 + Math.PI / 4, 9);
  });

  test('a reparent leaves it where it is, and aligning goes by what is drawn', () => {
    fc.assert(
      fc.property(triple(-3, 3), triple(-3, 3), (angles, parentAngles) => {
        const { door, scene, parts, editor, run } = hinged(angles);
        const parent = cube('Parent', 2, 3, 4, scene);
        const anchor = cube('Anchor', -7, 0, 0, scene);
        parent.rotation.set(...parentAngles);
        parent.scale.setScalar(2);
        const before = door.matrixWorld.clone();
        reparent(parts, [parts.targets.of(door)], parent);
        expect(gapOf(door.matrixWorld, before)).toBeLessThan(1e-6);
        editor.select([door, anchor]);
        run('align-x-min');
        expect(new THREE.Box3().setFromObject(door).min.x).toBeCloseTo(-7.5, 4);
      }),
      { numRuns: 8 },
    );
  });
});

test.each([1, 20])('a move of %i along X leaves short numbers, and Y and Z as they were', (count) => {
  const { scene, editor, slide } = openDesk();
  const parent = new THREE.Group();
  // As a glTF file stores a quarter turn.
  parent.quaternion.set(-Math.fround(Math.SQRT1_2), 0, 0, Math.fround(Math.SQRT1_2));
  scene.add(parent);
  const boxes = Array.from({ length: count }, () => cube('Box', -1.453974321987, 0.65, 1.528066760126254, parent));
  editor.select(boxes);
  slide(boxes[0]!.getWorldPosition(new Vector3()), X, 0.78);
  expect(boxes.at(-1)!.position.toArray()).toEqual([-0.674, 0.65, 1.528066760126254]);
});

describe("a geometry's size", () => {
  const sizeOf = ({ geometry }: THREE.Mesh) =>
    new THREE.Box3()
      .setFromBufferAttribute(geometry.attributes.position as never)
      .getSize(new Vector3())
      .toArray();

  test('a face handle moves one face of one mesh, and undo gives the shared geometry back', () => {
    const { scene, editor, stage, at, run, records } = openDesk({ keepsSizes: true });
    const [box, twin] = [cube('Box', 0, 0, 0, scene), cube('Twin', 0, 0, -5, scene)];
    box.geometry = twin.geometry = new THREE.BoxGeometry(4, 1, 2, 3);
    box.rotation.y = Math.PI;
    editor.select(box);
    stage.drag(stage.grip('Resize -X'), at(3));
    expect([sizeOf(box), sizeOf(twin), box.position.toArray()]).toEqual([
      [5, 1, 2],
      [4, 1, 2],
      [0.5, 0, 0],
    ]);
    expect(box.geometry.parameters).toMatchObject({ width: 5, widthSegments: 3 });
    expect(records.map(([, field]) => field)).toEqual(['geometry.size', 'position']);
    run('undo');
    expect(box.geometry).toBe(twin.geometry);
  });

  test('round shapes stay round, and an old version of three makes its own', () => {
    const { parts } = openDesk();
    const resized = (geometry: unknown, size: number[]) => {
      const target = parts.targets.own(Object.assign(cube(''), { geometry }));
      target.set('geometry.size', size);
      expect((target.object as THREE.Mesh).geometry.constructor).toBe(geometry!.constructor);
      return [
        target.get('geometry.size'),
        Object.values((target.object as THREE.Mesh<THREE.BoxGeometry>).geometry.parameters).slice(0, 3),
      ];
    };
    expect(resized(new THREE.SphereGeometry(1, 8, 6), [2, 6, 2])).toEqual([
      [6, 6, 6],
      [3, 8, 6],
    ]);
    expect(resized(new THREE.CylinderGeometry(1, 2, 3), [4, 5, 8])).toEqual([
      [8, 5, 8],
      [2, 4, 5],
    ]);
    expect(resized(new THREE.PlaneGeometry(1, 2), [3, 2, 9])).toEqual([
      [3, 2, 0],
      [3, 2, 1],
    ]);
    expect(resized(new OLD.BoxGeometry(1, 2, 3), [1, 2, 4])).toEqual([
      [1, 2, 4],
      [1, 2, 4],
    ]);
    expect(() => resized(new THREE.BoxGeometry(), [0, 1, 1])).toThrow('above zero');
  });

  test('has no handles if the game has changed the geometry, or no store would keep it', () => {
    const hasHandles = (geometry: THREE.BufferGeometry, keepsSizes = true) => {
      const { scene, editor, stage } = openDesk({ keepsSizes });
      editor.select(Object.assign(cube('Box', 0, 0, 0, scene), { geometry }));
      return stage.find('Resize -X') !== undefined;
    };
    const box = () => new THREE.BoxGeometry(4, 4, 4);
    expect([hasHandles(box()), hasHandles(box().translate(0, 2, 0)), hasHandles(box(), false)]).toEqual([
      true,
      false,
      false,
    ]);
  });
});
