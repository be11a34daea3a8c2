// Another store changes what the game builds, and the entries must still match at the next load.
import { BoxGeometry, PointLight, Scene, type Object3D } from 'three';
import { applyOverrides } from 'three-scrim/world';
import { expect, test } from 'vitest';
import { duplicate } from '../../../overlay/editor/structure.js';
import { createSaving, type Saving } from '../../../overlay/saving/index.js';
import type { Store } from '../../../overlay/saving/store.js';
import { OverridesStore } from '../../../overlay/stores/overrides/store.js';
import { openDesk } from '../editor/desk.js';
import { memoryHost, OVERRIDES } from '../saving/memory-host.js';
import { idle, stubStorage } from '../saving/page.js';
import { drawn, expectSameDrawn } from './drawn.js';
import { box, group } from './game.js';

/** A game whose code is a table, and a store that rewrites one field of some of its things. */
function toyGame() {
  stubStorage();
  const disk: Record<string, string> = {};
  const code = { house: [4, 0, 0], shed: [8, 0, 0], lamp: 2, doorWidth: 1 };
  const build = () => {
    const scene = new Scene();
    const [house, shed] = [group(scene, ...code.house), group(scene, ...code.shed)];
    const [door, shedDoor] = [box(house, 0, 1, 0), box(shed, 0, 1, 0)];
    door.geometry = new BoxGeometry(code.doorWidth);
    const lamp = new PointLight(0xffffff, code.lamp);
    house.add(lamp);
    return { scene, house, shed, door, shedDoor, lamp, rock: box(scene, 0, 0, 9) };
  };

  async function load() {
    const things = build();
    const { scene, house, lamp } = things;
    const keyOf = (object: unknown, field: string) =>
      object === house && field === 'position'
        ? 'house'
        : object === lamp && field === 'intensity'
          ? 'lamp'
          : undefined;
    const toy: Store = {
      files: [],
      homeOf: ({ object }, field) => keyOf(object, field) && { where: 'the table' },
      keep: (edits) =>
        edits.map(({ target, field, after }) => {
          const key = keyOf(target.object, field);
          if (key) Object.assign(code, { [key]: after });
          return toy.homeOf(target, field);
        }),
    };
    let saving!: Saving;
    let overrides!: OverridesStore;
    const { parts, emit } = openDesk({
      scene,
      connect(shell, view) {
        saving = createSaving(shell, memoryHost(disk), (context) => [
          toy,
          (overrides = new OverridesStore(context, view)),
        ]);
        return { stores: saving.changes.stores, changes: saving.changes };
      },
    });
    await idle();
    const set = (object: Object3D, field: string, value: any) =>
      parts.undo.step('Set', () => parts.edits.set(parts.targets.of(object), field, value));
    async function exportAndReload() {
      await saving.save();
      emit('disposed');
      const [next, shipped] = [await load(), build().scene];
      expect(applyOverrides(JSON.parse(disk[OVERRIDES]!), { scene: shipped })).toEqual({ missing: [], ambiguous: [] });
      for (const again of [next.scene, shipped]) expectSameDrawn(drawn(again), drawn(scene));
      return next;
    }
    return { ...things, ...saving, parts, overrides, set, exportAndReload } as any;
  }
  return { load, code, disk };
}

test('entries of an object, its children and its neighbours match after it is built elsewhere', async () => {
  let page = await toyGame().load();
  for (const thing of [page.house, page.door, page.shedDoor, page.rock]) page.set(thing, 'scale', [2, 3, 2]);
  page = await page.exportAndReload();
  page.set(page.house, 'position', [-4, 0, 2]);
  page = await page.exportAndReload();
  // Now it stands where its neighbour does, which was found by that place alone.
  page.set(page.house, 'position', [8, 0, 0]);
  await page.exportAndReload();
});

test('the changes to how objects are found wait as one edit, and an undo leaves nothing to export', async () => {
  const { load, disk } = toyGame();
  const page = await load();
  for (const thing of [page.house, page.door]) page.set(thing, 'scale', [2, 3, 2]);
  await page.save();
  const saved = disk[OVERRIDES];
  page.set(page.house, 'position', [-4, 0, 2]);
  await idle();
  expect([...page.changes.waiting.values()].flat().map(({ subject }) => subject)).toEqual([
    'How to find 2 overridden objects',
  ]);
  page.parts.undo.travel(-1);
  await idle();
  expect([await page.save(), disk[OVERRIDES]]).toEqual([[], saved]);
});

test('a copy stays as it is when its source is built differently', async () => {
  let page = await toyGame().load();
  page.parts.selection.set([page.parts.targets.of(page.house)]);
  duplicate(page.parts);
  page.set(page.lamp, 'intensity', 5);
  page.set(page.house, 'position', [1, 0, 1]);
  page = await page.exportAndReload();
  page.set(page.lamp, 'intensity', 7);
  await page.exportAndReload();
});

test('entries match after a constant has moved and resized many objects at once', async () => {
  const { load, code } = toyGame();
  let page = await load();
  for (const thing of [page.door, page.shedDoor, page.rock]) page.set(thing, 'rotation', [0, 1, 0]);
  page = await page.exportAndReload();
  Object.assign(code, { house: [5, 0, 0], shed: [10, 0, 0], doorWidth: 3 });
  page.house.position.x = 5;
  page.shed.position.x = 10;
  page.door.geometry = new BoxGeometry(3);
  page.overrides.rebuilt([page.house, page.shed, page.door]);
  await page.exportAndReload();
});
