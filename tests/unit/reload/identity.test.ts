import { BoxGeometry, InstancedMesh, Matrix4, MeshStandardMaterial, type Object3D, type Scene } from 'three';
import { describe, expect, test } from 'vitest';
import { isStableName } from '../../../overlay/stores/overrides/names.js';
import { box, gameOf, ground, group, placeOf } from './game.js';

describe('an object needs no name', () => {
  test('boxes at the origins of unnamed groups at heights 0 and 3 are both kept', async () => {
    const game = gameOf((scene) => ({ boxes: [0, 3].map((y) => box(group(scene, 0, y, 0))) }));
    const page = await game.load();
    page.boxes.forEach((each, index) => page.move(each, index + 1, 0, 0));
    await page.save();
    for (const { boxes } of await game.both()) expect(boxes.map(({ position }) => position.x)).toEqual([1, 2]);
  });

  test.each<[string, (object: Object3D, run: number, index: number) => string]>([
    ['a uuid', ({ uuid }) => uuid],
    ['a counter that starts elsewhere', (_, run, index) => `crate_${run + index}`],
    ['the time', (_, run) => `crate ${1.8e12 + run}`],
    ['a random suffix', (_, run, index) => `crate-${['qzkxw', 'k3f9a', 'bvnmt', 'x7yz1'][(run + index) % 4]}`],
  ])('a name that is %s is no identity', async (_, nameOf) => {
    let run = 0;
    const game = gameOf((scene) => {
      const crates = [0, 2, 4].map((x) => box(group(scene, x, 0, 0)));
      run++;
      crates.forEach((crate, index) => (crate.name = crate.parent!.name = nameOf(crate, run, index)));
      return { crates };
    });
    const page = await game.load();
    page.move(page.crates[1]!, 0, 5, 0);
    await page.save();
    for (const { crates } of await game.both()) expect(crates.map(({ position }) => position.y)).toEqual([0, 5, 0]);
  });

  test('names that people write are trusted', () => {
    const names = ['crate', 'Front Door', 'left_wall', 'torchLight', 'Cube.003', 'Cube003', 'Level 2', 'Tür'];
    expect(names.filter((name) => !isStableName(name))).toEqual([]);
  });

  test('an entry holds when the code gains, loses and reorders other objects', async () => {
    const game = gameOf(
      (scene, xs: number[]) => (ground(scene), { boxes: new Map(xs.map((x) => [x, box(scene, x)])) }),
    );
    const page = await game.load([1, 2, 3, 4, 5, 6]);
    page.move(page.boxes.get(3)!, 0, 1, 0);
    await page.save();
    for (const xs of [
      [9, 8, 1, 2, 3, 4, 5, 6],
      [6, 5, 4, 3, 2],
      [1, 2, 3, 4, 5, 7],
    ])
      for (const { boxes } of await game.both(xs))
        expect([...boxes].filter(([, { position }]) => position.y !== 0).map(([x]) => x)).toEqual([3]);
  });

  test('a named object keeps its entry when the code moves it', async () => {
    const game = gameOf((scene, x: number) => {
      for (const z of [1, 2, 3, 4, 5]) box(scene, 0, 0, z);
      return { well: Object.assign(box(scene, x), { name: 'Well' }) };
    });
    const page = await game.load(4);
    page.edit(page.well, 'scale', [2, 2, 2]);
    await page.save();
    for (const { well } of await game.both(7)) expect([well.position.x, well.scale.x]).toEqual([7, 2]);
  });

  test.each<[string, (part: Object3D) => void]>([
    ['one part', (part) => void box(part, 5)],
    ['one more of the same part', (part) => void box(part, 1)],
    ['a part of a part', (part) => void box(part.children[0]!, 0, 2)],
  ])('twin groups that differ by %s are told apart in any order of loading', async (_, mark) => {
    const game = gameOf((scene, order: number[]) => {
      const boxes: Object3D[] = [];
      for (const index of order) {
        const twin = group(scene);
        boxes[index] = box(twin, 1);
        box(twin, 2);
        if (index === 1) mark(twin);
      }
      return { twins: boxes.map(({ parent }) => parent!) };
    });
    const page = await game.load([0, 1]);
    page.move(page.twins[1]!.children[1]!, 0, 7, 0);
    await page.save();
    for (const { twins } of await game.both([1, 0]))
      expect(twins.map(({ children }) => children[1]!.position.y)).toEqual([0, 7]);
  });

  test('of exact twins, none gets the edit once their number has changed', async () => {
    const game = gameOf((scene, count: number) => ({ twins: Array.from({ length: count }, () => box(scene, 1)) }));
    const page = await game.load(2);
    page.move(page.twins[1]!, 0, 1, 0);
    await page.save();
    for (const { twins } of await game.both(3)) expect(twins.map(({ position }) => position.y)).toEqual([0, 0, 0]);
  });

  test('an instance is found by its place, whatever its index', async () => {
    const game = gameOf((scene, xs: number[]) => {
      const mesh = new InstancedMesh(new BoxGeometry(), new MeshStandardMaterial(), xs.length);
      xs.forEach((x, index) => mesh.setMatrixAt(index, new Matrix4().makeTranslation(x, 0, 0)));
      scene.add(mesh);
      return { mesh };
    });
    const page = await game.load([1, 2, 3]);
    page.set(page.parts.targets.of(page.mesh, 0), 'matrix', new Matrix4().makeTranslation(1, 4, 0).toArray());
    await page.save();
    for (const { mesh } of await game.both([3, 2, 1]))
      expect([0, 1, 2].map((index) => mesh.instanceMatrix.array[index * 16 + 13])).toEqual([0, 0, 4]);
  });
});

describe('what the game moves', () => {
  function coins(scene: Scene, time: number) {
    const all = [0, 1, 2].map((index) => box(scene, Math.cos(index) * 5, 1, Math.sin(index) * 5));
    all.forEach((coin, index) => {
      if (time) coin.position.y += Math.sin(time + index) / 4;
      coin.rotation.y = time;
    });
    return { coins: all };
  }

  test('a coin that bobs and spins is found at any moment', async () => {
    const game = gameOf(coins);
    const page = await game.load(1.7);
    page.edit(page.coins[1]!, 'scale', [3, 3, 3]);
    await page.save();
    for (const time of [0, 5.1])
      for (const loaded of await game.both(time)) expect(loaded.coins.map(({ scale }) => scale.x)).toEqual([1, 3, 1]);
  });

  function orbiters(scene: Scene, start: number) {
    const moons = [0, 1, 2].map(() => box(scene));
    let time = start;
    const frame = () => {
      time += 0.25;
      moons.forEach((moon, index) => moon.position.set(Math.cos(time + index), 2, Math.sin(time + index)));
    };
    frame();
    return { moons, frame };
  }

  test('one of several that travel is found by its order, once it has been seen to move', async () => {
    const game = gameOf(orbiters);
    const page = await game.load(0);
    page.emit('opened');
    expect(page.route(page.moons[2]!, 'scale').home!.note).toMatch(/found by its place/);
    await page.wait(1, page.frame);
    expect(page.route(page.moons[2]!, 'scale').home).toEqual({ where: 'scrim.overrides.json' });
    page.edit(page.moons[2]!, 'scale', [3, 3, 3]);
    await page.save();
    for (const { moons } of await game.both(9)) expect(moons.map(({ scale }) => scale.x)).toEqual([1, 1, 3]);
  });

  test('one that travels while others like it come and go is refused before the edit', async () => {
    const game = gameOf(orbiters);
    const page = await game.load(0);
    const [bullet] = page.moons;
    page.emit('opened');
    page.route(bullet!, 'scale');
    await page.wait(1, () => (page.frame(), box(page.scene, 0, 2, 0)));
    expect(page.route(bullet!, 'scale')).toEqual({ home: undefined, reasons: [expect.stringMatching(/spawns/)] });
    page.edit(bullet!, 'scale', [3, 3, 3]);
    expect([await page.save(), page.toasts]).toEqual([[], ['1 edit cannot be kept']]);
  });

  test('a repeated call leaves a player where it has walked, and gives its entry to no other that comes there', async () => {
    const game = gameOf((scene) => ({ player: box(scene, 1), other: box(scene, 2) }));
    const page = await game.load();
    page.move(page.player, 4, 0, 0);
    await page.save();
    const { player, other, apply } = game.ship();
    player.position.x = 9;
    other.position.x = 1;
    apply();
    expect([player.position.x, other.position.x]).toEqual([9, 1]);
  });
});

describe('what chance places, with no tracer to tell', () => {
  function forest(scene: Scene, seed: number) {
    const leaves = new MeshStandardMaterial({ color: 0x00ff00 });
    const trees = [1, 2, 3, 4].map((index) =>
      group(scene, Math.sin(seed * index) * 20, 0, Math.cos(seed + index) * 20),
    );
    const crowns = trees.map((tree) => box(tree, 0, 2, 0, leaves));
    ground(scene);
    return { trees, crowns, leaves, house: box(scene, 3, 0, 3) };
  }

  test('is warned of before the edit, is never misapplied, and shows as not applied', async () => {
    const game = gameOf(forest);
    const page = await game.load(1);
    expect(page.route(page.trees[0]!, 'position').home!.note).toMatch(/If that is by chance/);
    expect(page.route(page.house, 'position').home!.note).toBeUndefined();
    page.move(page.trees[0]!, 0, 9, 0);
    page.move(page.house, 1, 0, 0);
    await page.save();
    const [again, shipped] = await game.both(2);
    for (const { trees, house } of [again, shipped])
      expect([trees.map(({ position }) => position.y), placeOf(house)]).toEqual([
        [0, 0, 0, 0],
        [4, 0, 3],
      ]);
    await again.wait(2);
    expect(again.changes.unapplied).toEqual([expect.stringMatching(/^"Group@.*" matches no object$/)]);
    expect(shipped.report.missing).toHaveLength(1);
  });

  test('keeps an edit of the material that all of them share', async () => {
    const game = gameOf(forest);
    const page = await game.load(1);
    page.edit(page.crowns[0]!, 'material.color', [1, 0, 0]);
    page.edit(page.crowns[1]!, 'material.opacity', 0.5);
    await page.save();
    expect(Object.keys(game.file().objects)).toEqual(['Material of Box 1x1x1']);
    for (const { leaves } of await game.both(2))
      expect([leaves.color.getHex(), leaves.opacity]).toEqual([0xff0000, 0.5]);
  });
});
