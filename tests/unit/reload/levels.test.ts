import { DirectionalLight, Vector3, type Object3D, type Scene } from 'three';
import { describe, expect, test } from 'vitest';
import { primitives } from '../../../overlay/editor/primitives.js';
import { create, duplicate, remove, reparent } from '../../../overlay/editor/structure.js';
import { idle } from '../saving/page.js';
import { drawn, expectSameDrawn } from './drawn.js';
import { box, gameOf, ground, group, placeOf } from './game.js';

const PLACES = { 1: [2, 4, 6], 2: [-3, -5, -7] };
type Level = keyof typeof PLACES;

/** Both levels have the same ground, and the same crate in the same place. */
function fill(parent: Object3D, level: Level, name = '') {
  ground(parent);
  const others = PLACES[level].map((z) => box(parent, 0, 0, z));
  return { crate: Object.assign(box(parent, 1), { name }), others };
}

async function editedIn<Args extends unknown[]>(
  build: (scene: Scene, ...args: Args) => { crate: Object3D },
  ...args: Args
) {
  const game = gameOf(build);
  const page = await game.load(...args);
  page.move(page.crate, 0, 5, 0);
  await page.save();
  return game;
}

describe("an edit does not reach another level's look-alike", () => {
  test.each<[string, (scene: Scene, level: Level) => { crate: Object3D }]>([
    ['in the scene itself', (scene, level) => fill(scene, level)],
    ['in an unnamed group', (scene, level) => fill(group(scene), level)],
    ['in a group away from the origin', (scene, level) => fill(group(scene, 50, 0, 0), level)],
    ['under the same name', (scene, level) => fill(scene, level, 'Goal')],
    [
      'in a group that differs only by its name',
      (scene, level) => fill(Object.assign(group(scene), { name: `Level${level}` }), 1),
    ],
    [
      'on the same 400 floor tiles',
      (scene, level) => {
        for (let tile = 0; tile < 400; tile++) group(scene, tile % 20, -1, Math.floor(tile / 20));
        return fill(scene, level);
      },
    ],
  ])('%s', async (_, build) => {
    const game = await editedIn(build, 1);
    for (const { crate } of await game.both(2)) expect(crate.position.y).toBe(0);
    for (const { crate } of await game.both(1)) expect(crate.position.y).toBe(5);
  });

  test('and each can have an edit of its own', async () => {
    const game = await editedIn(fill, 1, 'Goal');
    const page = await game.load(2, 'Goal');
    page.move(page.crate, 0, 8, 0);
    await page.save();
    expect(Object.keys(game.file().objects)).toEqual(['Goal', 'Goal (2)']);
    expect([game.ship(1, 'Goal').crate.position.y, game.ship(2, 'Goal').crate.position.y]).toEqual([5, 8]);
  });

  test('but the sun is for every level', async () => {
    const game = gameOf((scene, level: Level) => ({
      ...fill(scene, level),
      sun: scene.add(new DirectionalLight()).children.at(-1) as DirectionalLight,
    }));
    const page = await game.load(1);
    page.edit(page.sun, 'intensity', 4);
    await page.save();
    for (const { sun } of await game.both(2)) expect(sun.intensity).toBe(4);
  });
});

describe('a level that comes late, or again', () => {
  const later = (scene: Scene, level?: Level) =>
    level ? fill(scene, level) : { crate: group(group(scene)), others: [] };

  test('gets its edits with no call from the game, and nothing is reported while it loads', async () => {
    const page = await (await editedIn(later, 1)).load();
    await page.wait(5);
    expect(page.changes.unapplied).toEqual([]);
    for (const level of [1, 2, 1] as const) {
      page.scene.clear();
      const { crate } = fill(page.scene, level);
      await page.wait(3);
      expect([crate.position.y, page.changes.unapplied]).toEqual([level === 1 ? 5 : 0, []]);
    }
  });

  test.each(['cleared', 'taken out', 'put aside and used again'])(
    'has its copies, primitives and parents once, when the last was %s',
    async (how) => {
      const game = gameOf((scene) => {
        const root = group(scene);
        return { root, ...fill(root, 1) };
      });
      const page = await game.load();
      const { parts } = page;
      const select = (object: Object3D) => parts.selection.set([parts.targets.of(object)]);
      select(page.crate);
      duplicate(parts);
      create(parts, primitives(parts.targets)()[0]!, new Vector3(9, 0, 9));
      duplicate(parts);
      reparent(parts, [parts.targets.of(page.others[0]!)], page.scene);
      select(page.others[1]!);
      remove(parts);
      const edited = drawn(page.scene);
      await page.save();

      const shipped = game.ship();
      for (const [{ scene, root }, apply] of [
        [page, () => page.wait(0.25)],
        [shipped, shipped.apply],
      ] as const) {
        let last = root;
        for (const level of [1, 2, 1] as const) {
          if (how === 'cleared') scene.clear();
          else scene.remove(last);
          if (how === 'put aside and used again' && level === 1) scene.add((last = root));
          else fill((last = group(scene)), level);
          await apply();
          await apply();
          if (level === 1) expectSameDrawn(drawn(scene), edited);
          else expect(drawn(scene)).toHaveLength(5);
        }
      }
    },
  );

  test('an undo reaches the object that has been built in place of the edited one', async () => {
    const page = await gameOf(fill).load(1);
    page.move(page.crate, 0, 5, 0);
    page.scene.clear();
    const { crate } = fill(page.scene, 1);
    await page.wait(1);
    expect(placeOf(crate)).toEqual([1, 5, 0]);
    page.parts.undo.travel(-1);
    expect([placeOf(crate), page.waiting()]).toEqual([[1, 0, 0], []]);
  });
});

describe('an entry that matches nothing', () => {
  const without = (scene: Scene, level: Level, hasCrate: boolean) => {
    const things = fill(scene, level);
    if (!hasCrate) scene.remove(things.crate);
    return things;
  };

  test('is reported once the level has loaded, and no longer when its object comes', async () => {
    const page = await (await editedIn(without, 1, true)).load(1, false);
    await page.wait(3, () => box(page.scene, 0, Math.random(), 9));
    expect(page.changes.unapplied).toEqual([]);
    await page.wait(2);
    expect(page.changes.unapplied).toEqual(['"Mesh@1,0,0" matches no object']);
    page.scene.add(page.crate);
    await page.wait(0.25);
    expect([page.changes.unapplied, page.crate.position.y]).toEqual([[], 5]);
  });

  test('is not reported in another level, where Changes offers to take it over', async () => {
    const game = await editedIn(without, 1, true);
    const page = await game.load(2, true);
    await page.wait(2);
    const [notice] = page.changes.notices;
    expect([page.changes.unapplied, notice!.text]).toEqual([[], '"Mesh@1,0,0" is kept for another level.']);
    notice!.actions['It is this level']!();
    await idle();
    expect([page.crate.position.y, page.changes.notices]).toEqual([5, []]);
    await page.save();
    expect([game.ship(1, true).crate.position.y, game.ship(2, true).crate.position.y]).toEqual([0, 5]);
  });
});
