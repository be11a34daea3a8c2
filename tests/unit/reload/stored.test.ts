// Files and journals of each version go on working.
import { BoxGeometry, Fog, InstancedMesh, Matrix4, MeshStandardMaterial, type Scene } from 'three';
import { applyOverrides, parseMap } from 'three-scrim/world';
import { describe, expect, test } from 'vitest';
import { OVERRIDES } from '../saving/memory-host.js';
import { idle } from '../saving/page.js';
import { fixtureText } from '../world/samples.js';
import { box, gameOf, group, placeOf } from './game.js';

describe('version 1', () => {
  const TEXT = fixtureText('stored/overrides-1.json');
  function yard(scene: Scene) {
    const root = Object.assign(group(scene), { name: 'Yard' });
    const crate = Object.assign(box(group(root)), { name: 'Crate' });
    scene.fog = new Fog(0);
    return {
      crate,
      stone: box(root, 4, 0, -1.5),
      barrel: Object.assign(box(scene), { name: 'Barrel' }),
      rock: box(scene, 7),
    };
  }

  test('applies whole in the overlay, and stays version 1 through edits of its entries', async () => {
    const game = gameOf(yard, { [OVERRIDES]: TEXT });
    const page = await game.load();
    await page.wait(2);
    const { crate, stone, barrel, scene } = page;
    expect([placeOf(crate), crate.userData, stone.name, barrel.parent, (scene.fog as Fog).near]).toEqual([
      [1, 2, 3],
      { hp: 7 },
      'Stone',
      null,
      12,
    ]);
    expect(page.changes.unapplied).toEqual([]);
    page.move(stone, 1, 0, 0);
    page.edit(scene, 'fog.near', 13);
    await page.save();
    expect(game.disk[OVERRIDES]).toBe(TEXT.replace('[5, 0, -1.5]', '[6, 0, -1.5]').replace('12', '13'));
  });

  test('becomes version 2 with its first new object, and is its old bytes again after an undo', async () => {
    const game = gameOf(yard, { [OVERRIDES]: TEXT });
    const page = await game.load();
    page.move(page.rock, 0, 1, 0);
    await page.save();
    expect(game.file()).toMatchObject({ ...JSON.parse(TEXT), version: 2 });
    const { rock, stone, report } = game.ship();
    expect([rock.position.y, stone.position.x, report.missing]).toEqual([1, 5, []]);
    page.parts.undo.travel(-1);
    await page.save();
    expect(game.disk[OVERRIDES]).toBe(TEXT);
  });

  test('a journal of the first release restores', async () => {
    const page = await gameOf(yard).load();
    const entries = [{ kind: 'objects', after: { $key: 'Yard/Mesh@4,0,-1.5', position: [9, 0, 0] } }];
    expect(page.changes.files[0]!.recover({ version: 1, hash: 'other', entries })!.restore()).toEqual([]);
    await idle();
    expect([placeOf(page.stone), page.changes.count]).toEqual([[9, 0, 0], 1]);
  });

  test('a second call sets its objects again, unless it is only for new ones', () => {
    const { scene, crate, apply } = gameOf(yard, { [OVERRIDES]: TEXT }).ship();
    crate.position.x = 50;
    apply();
    expect(crate.position.x).toBe(50);
    applyOverrides(JSON.parse(TEXT), { scene });
    expect(crate.position.x).toBe(1);
  });
});

describe('version 2', () => {
  function village(scene: Scene) {
    const [low, high] = [0, 3].map((y) => box(group(scene, 0, y, 0)));
    const twins = [box(scene, 5), box(scene, 5)];
    const well = Object.assign(box(scene, -4, 0, 2), { name: 'Well' });
    const fence = new InstancedMesh(new BoxGeometry(0.2, 1, 0.2), new MeshStandardMaterial(), 3);
    for (const x of [0, 1]) fence.setMatrixAt(x, new Matrix4().makeTranslation(x, 0, 8));
    fence.count = 2;
    scene.add(fence);
    return { low: low!, high: high!, twins, well, fence };
  }

  test('the sample applies whole', async () => {
    const game = gameOf(village, { [OVERRIDES]: fixtureText('stored/overrides-2.json') });
    const [page, shipped] = await game.both();
    for (const { scene, low, high, twins, well, fence } of [page, shipped]) {
      const wells = scene.children.filter(({ name }) => name === 'Well');
      expect([placeOf(high), well.material.color.getHex(), twins.map(({ parent }) => parent)]).toEqual([
        [2, 0, 0],
        0xff8000,
        [scene, null],
      ]);
      expect([wells.map(placeOf), low.parent!.name, placeOf(low.parent!)]).toEqual([
        [
          [-4, 0, 2],
          [-4, 0, 5],
        ],
        'Box',
        [9, 0.5, 9],
      ]);
      const { array } = fence.instanceMatrix;
      expect([fence.count, array[0], array[16], array[32], array[44]]).toEqual([3, 0, 1, 1, 2]);
    }
    await page.wait(2);
    expect([page.changes.unapplied, shipped.report]).toEqual([[], { missing: [], ambiguous: [] }]);
  });

  test.each([
    [{ find: [] }, '"find" must be an object'],
    [{ find: { Well: { path: 3 } } }, '"Well" in "find" must be an object of texts'],
    [{ levels: {} }, 'is not in "levels"'],
  ])('a broken table is named: %j', (change, message) => {
    const text = JSON.stringify({ ...JSON.parse(fixtureText('stored/overrides-2.json')), ...change });
    expect(() => parseMap(text, 'a.json')).toThrow(message);
  });
});
