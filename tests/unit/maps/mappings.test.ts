// How a game turns its own JSON into objects is inferred from both, and an edit is written back the same way.
import {
  BatchedMesh,
  BoxGeometry,
  Color,
  Euler,
  Group,
  InstancedMesh,
  MeshBasicMaterial,
  Quaternion,
  type Object3D,
} from 'three';
import { describe, expect, test } from 'vitest';
import type { BindOptions } from '../../../overlay/stores/maps/types.js';
import { idle } from '../saving/page.js';
import { boxAt, openGame, spyOnWarnings } from './game.js';

const RADIANS = Math.PI / 180;

async function load(things: any[], make: (thing: any) => Object3D, options?: BindOptions) {
  const game = await openGame({ 'level.json': JSON.stringify({ things }) });
  const map = await game.openMap('level.json');
  const objects = things.map(make);
  for (const object of objects) if (!object.parent) game.scene.add(object);
  objects.forEach((object, index) => map.bind(object, `/things/${index}`, options));
  await idle();
  /** Exports, and gives the first entity as the file has it and the object that the game would make of that. */
  async function reload() {
    await game.save();
    const [thing] = game.json().things;
    return { thing, object: make(thing) };
  }
  return { ...game, map, first: objects[0]!, reload };
}

describe('positions', () => {
  const at = (...positions: number[][]) => positions.map((position) => ({ position }));
  const cells = ({ position: [x, y, z] }: any) => [x * 8, y * 8, z * 8];
  const byCell = { position: ['col', null, 'row'] } as const;

  test.each<[string, any[], (thing: any) => number[], BindOptions?]>([
    ['cells of 8', at([4, 1, 2], [1, 2, 3]), cells],
    ['cells of 8, in one entity', at([4, 1, 2]), cells],
    ['cells of 8, as stated', at([0, 0, 0]), cells, { factor: 8 }],
    ['the centres of cells', [{ col: 4, row: 2 }], ({ col, row }) => [col * 8 + 4, 1, row * 8 + 4], byCell],
    [
      'the same, with a stated offset',
      [{ col: 4, row: 2 }],
      ({ col, row }) => [col * 8 + 4, 1, row * 8 + 4],
      { ...byCell, offset: [4, 1, 4] },
    ],
    [
      'a centred grid of oblong cells',
      at([4, 0, 2], [1, 0, 3], [2, 0, 7]),
      ({ position: [x, , z] }) => [x * 3 - 20, 0.5, z * 2 - 9],
    ],
    ['Y pointing down', at([4, 3, 2]), ({ position: [x, y, z] }) => [x, -y, z]],
    ['Y from the top of a screen', at([4, 3, 0], [6, 5, 0]), ({ position: [x, y, z] }) => [x, 20 - y, z]],
    ['two axes, Y pointing down', [{ x: 4, y: 3 }], ({ x, y }) => [x, -y, 0]],
    ['two axes in pixels', [{ x: 96, y: 160 }], ({ x, y }) => [x / 32, -y / 32, 0]],
    ['two axes in cells, seen from above', [{ x: 4, y: 2 }], ({ x, y }) => [x * 8, 0.5, y * 8]],
    [
      'corners',
      [
        { position: [0, 1, 1], w: 4 },
        { position: [10, 1, 1], w: 14 },
      ],
      ({ position: [x, y, z], w }) => [x + w / 2, y, z],
    ],
    [
      'heights over uneven ground',
      at([1, 0, 1], [2, 1, 5], [7, 2, 3]),
      ({ position: [x, y, z] }) => [x, y + (x > 1.9 ? z / 7 : 3), z],
    ],
  ])('in %s, a moved object reloads where it was shown', async (_, things, place, options) => {
    const game = await load(things, (thing) => boxAt(place(thing)), options);
    const start = game.first.position.clone();
    expect(game.routeOf(game.targetOf(game.first), 'position')).toEqual(['level.json']);
    game.move(game.first, 0.8, 0.4, 0.2);
    expect(game.first.position.x - start.x).toBeCloseTo(0.8, 3);
    expect((await game.reload()).object.position.distanceTo(game.first.position)).toBeLessThan(1e-9);
  });

  test('up stays up where Y points down', async () => {
    const game = await load([{ x: 4, y: 3 }], ({ x, y }) => boxAt([x, -y, 0]));
    game.move(game.first, 0, 1, 0);
    expect([game.first.position.y, (await game.reload()).thing]).toEqual([-2, { x: 4, y: 2 }]);
  });

  test('an axis whose factor no object shows does not move, and its field says so', async () => {
    const game = await load(at([4, 0, 2]), (thing) => boxAt(cells(thing)));
    game.move(game.first, 8, 1, 0);
    expect([game.first.position.toArray(), (await game.reload()).thing.position]).toEqual([
      [40, 0, 16],
      [5, 0, 2],
    ]);
    expect(game.targetOf(game.first).fields[0]!.hint).toContain('one step in Y');
  });

  test('a lone spawn point takes the factor that the rest of the file shows', async () => {
    const game = await openGame({
      'level.json': JSON.stringify({ spawn: [2, 0, 2], things: at([4, 0, 2], [1, 0, 3]) }),
    });
    const map = await game.openMap('level.json');
    const objects = map.entities.map(({ fields }) => boxAt(cells(fields), game.scene));
    map.entities.forEach(({ id }, index) => map.bind(objects[index]!, id));
    game.move(objects[0]!, 8, 0, 0);
    expect(map.get('/spawn')!.fields.position).toEqual([3, 0, 2]);
  });

  test.each<[string, any[], (thing: any) => number[], BindOptions?]>([
    ['swapped axes', at([4, 2, 0]), ({ position: [x, y, z] }) => [x, z, -y]],
    [
      'an isometric grid',
      at([4, 0, 1], [1, 0, 3], [2, 0, 7]),
      ({ position: [x, , z] }) => [(x - z) * 2, 0, (x + z) * 3],
    ],
    ['one entity that is somewhere else', at([4, 0, 1]), ({ position: [x, , z] }) => [x * 3 + 1, 0, z * 7]],
    ['another factor than is stated', at([4, 1, 2]), cells, { factor: 2 }],
  ])(
    'with %s the map says why it takes no move, and the overrides file takes it',
    async (_, things, place, options) => {
      const warn = spyOnWarnings();
      const game = await load(
        things,
        (thing) => Object.assign(boxAt(place(thing)), { name: `${thing.position}` }),
        options,
      );
      const why = expect.stringContaining('Give bind the factor');
      expect(game.routeOf(game.targetOf(game.first), 'position')).toEqual(['scrim.overrides.json', why]);
      expect(warn.mock.calls).toEqual([[why]]);
      game.move(game.first, 1, 0, 0);
      expect(await game.save()).toEqual(['scrim.overrides.json']);
      game.remove(game.first);
      expect([await game.save(), game.json().things, game.first.parent]).toEqual([
        ['level.json', 'scrim.overrides.json'],
        things.slice(1),
        null,
      ]);
    },
  );

  test('an object that is placed just after it is bound counts too', async () => {
    const game = await openGame({ 'level.json': JSON.stringify(at([4, 1, 2])) });
    const [map, box] = [await game.openMap('level.json'), boxAt([0, 0, 0], game.scene)];
    map.bind(box, '/0');
    box.position.set(32, 8, 16);
    await idle();
    game.move(box, 8, 0, 0);
    expect(map.get('/0')!.fields.position).toEqual([5, 1, 2]);
  });

  test('under a scale of 100, a move is as fine as anywhere else in the world', async () => {
    const parent = new Group();
    parent.scale.setScalar(100);
    const game = await load(at([1, 0, 0]), ({ position }) => boxAt(position, parent));
    game.scene.add(parent);
    game.move(game.first, 0.0123, 0, 0);
    expect((await game.reload()).thing.position).toEqual([1.00012, 0, 0]);
  });

  test('a factor of 0 is refused', async () => {
    await expect(load(at([1, 1, 1]), () => new Group(), { factor: [1, 0, 1] })).rejects.toThrow('none of them 0');
  });
});

describe('rotations', () => {
  test.each<[string, any, (object: Object3D, rotation: any) => unknown, [number, number, number]]>([
    ['the order YXZ', [0.5, 1, 0.2], (object, [x, y, z]) => object.rotation.set(x, y, z, 'YXZ'), [-0.9, 0.3, -0.4]],
    [
      'the order YXZ, from rest',
      [0, 0, 0],
      (object, [x, y, z]) => object.rotation.set(x, y, z, 'YXZ'),
      [-0.9, 0.3, -0.4],
    ],
    [
      'XYZ, reordered later',
      [0.5, 1, 0.2],
      (object, [x, y, z]) => object.rotation.set(x, y, z).reorder('YXZ'),
      [-0.9, 0.3, -0.4],
    ],
    [
      'ZYX, through a quaternion',
      [0.5, 1, 0.2],
      (object, [x, y, z]) => object.setRotationFromEuler(new Euler(x, y, z, 'ZYX')),
      [-0.9, 0.3, -0.4],
    ],
    [
      'degrees',
      [0, 90, 0],
      (object, [x, y, z]) => object.rotation.set(x * RADIANS, y * RADIANS, z * RADIANS),
      [-0.9, 0.3, -0.4],
    ],
    ['a clockwise yaw in degrees', 30, (object, yaw) => (object.rotation.y = -yaw * RADIANS), [0, 2, 0]],
    ['one angle about Z', 0.5, (object, angle) => (object.rotation.z = angle), [0, 0, 2]],
    ['a yaw on a tilted model', 0.5, (object, yaw) => object.rotation.set(-0.3, yaw, 0), [0, 2, 0]],
  ])('with %s, a turned object reloads as it was shown', async (_, rotation, apply, to) => {
    const game = await load([{ position: [1, 2, 3], rotation }], (thing) => {
      const box = boxAt(thing.position);
      apply(box, thing.rotation);
      return box;
    });
    const start = game.first.quaternion.clone();
    game.turnTo(game.first, to);
    expect(game.first.quaternion.angleTo(start)).toBeGreaterThan(0.5);
    expect((await game.reload()).object.quaternion.angleTo(game.first.quaternion)).toBeLessThan(1e-4);
  });

  test('a quaternion is the same whatever order its object has', async () => {
    const game = await load([{ position: [1, 2, 3], quaternion: [0, 0, 0, 1] }], (thing) => {
      const box = boxAt(thing.position);
      box.rotation.order = 'YXZ';
      box.quaternion.fromArray(thing.quaternion);
      return box;
    });
    game.turnTo(game.first, [-0.9, 0.3, -0.4]);
    const wanted = new Quaternion().setFromEuler(new Euler(-0.9, 0.3, -0.4));
    expect((await game.reload()).object.quaternion.angleTo(wanted)).toBeLessThan(1e-3);
  });
});

describe('colours', () => {
  test.each(['InstancedMesh', 'BatchedMesh'])('an instance of an %s takes its entity’s colour', async (type) => {
    const game = await openGame({ 'level.json': '[{"position":[0,0,0],"color":"#ff8000"}]' });
    const [box, material] = [new BoxGeometry(), new MeshBasicMaterial()];
    const mesh = type === 'BatchedMesh' ? new BatchedMesh(2, 24, 36, material) : new InstancedMesh(box, material, 2);
    const geometry = mesh instanceof BatchedMesh ? mesh.addGeometry(box) : 0;
    for (const index of [0, 1]) {
      if (mesh instanceof BatchedMesh) mesh.addInstance(geometry);
      mesh.setColorAt(index, new Color('#ff8000'));
    }
    game.scene.add(mesh);
    (await game.openMap('level.json')).bind(mesh, '/0', { instance: 1 });
    game.set(game.targetOf(mesh, 1), 'color', [0, 0.2, 1]);
    await game.save();
    const shown = [0, 1].map((index) => `#${mesh.getColorAt(index, new Color()).getHexString()}`);
    expect([shown, game.json()[0].color]).toEqual([['#ff8000', '#0033ff'], '#0033ff']);
  });

  test('channels that the game takes as they are stay linear', async () => {
    const game = await load([{ position: [0, 0, 0], color: [0.5, 0.2, 0.1] }], ({ color }) => {
      const box = boxAt([0, 0, 0]);
      box.material.color.fromArray(color);
      return box;
    });
    game.set(game.targetOf(game.first), 'color', [0.1, 0.2, 0.7]);
    expect((game.first as any).material.color.toArray()).toEqual([0.1, 0.2, 0.7]);
  });
});
