import { ObjectLoader, PointLight, Scene, SpotLight } from 'three';
import { describe, expect, test } from 'vitest';
import { changesPanel } from '../../../overlay/saving/changes-panel.js';
import { createSaving, type Saving } from '../../../overlay/saving/index.js';
import type { Store, StoreContext, StoreFile } from '../../../overlay/saving/store.js';
import { OverridesStore } from '../../../overlay/stores/overrides/store.js';
import { hashBytes } from '../../../src/world/hash.js';
import { same } from '../../../src/world/values.js';
import { cube, openDesk, ORIGIN, X } from '../editor/desk.js';
import { memoryHost, OVERRIDES } from './memory-host.js';
import { idle, openPage, stubStorage } from './page.js';
import { showPanel } from './panel.js';

/** A store that Scrim knows nothing of. It keeps the positions of toys, short of X = 5, as lines of text. */
function toyStore(context: StoreContext, scene: Scene, text: string): Store {
  const saved = new Map(text.split('\n').flatMap((line) => (line ? [JSON.parse(line) as [string, number[]]] : [])));
  const edited = new Map<string, number[]>();
  const replaced = new WeakMap<object, number[]>();
  const encode = (places: Iterable<unknown>) =>
    new TextEncoder().encode([...places].map((place) => `${JSON.stringify(place)}\n`).join(''));
  const put = (name: string, position: number[]) => {
    scene.getObjectByName(name)!.position.fromArray(position);
    hold(name, position);
  };
  const hold = (name: string, position: number[]) => {
    if (same(position, saved.get(name))) edited.delete(name);
    else edited.set(name, position);
  };
  const file: StoreFile = {
    name: { path: 'toys.txt' },
    label: 'toys.txt',
    waiting: () =>
      [...edited].map(([name, position]) => ({
        subject: name,
        before: saved.get(name)!.join(),
        after: position.join(),
        revert: () => put(name, saved.get(name)!),
      })),
    journal: () => (edited.size > 0 ? { toys: [...edited] } : undefined),
    recover: (journal: any) => ({
      summary: 'some toys',
      isStale: false,
      restore: () => journal.toys.flatMap(([name, position]: [string, number[]]) => put(name, position) ?? []),
    }),
    prepareSave: () => ({
      request: { path: 'toys.txt', base: '', disk: hashBytes(encode(saved)), edits: [] },
      toBytes: () => encode(new Map([...saved, ...edited])),
      commit() {
        for (const [name, position] of edited) saved.set(name, position);
        edited.clear();
      },
    }),
    sync: async () => {},
  };
  const store: Store = {
    files: [file],
    homeOf: ({ label }, field) =>
      !saved.has(label) ? undefined : field === 'position' ? { where: 'toys.txt' } : { whyNot: 'Toys only move' },
    keep: (edits) =>
      edits.map((edit) => {
        const { target, field, undoes } = edit;
        const answer = store.homeOf(target, field);
        if (!answer || 'whyNot' in answer) return answer;
        const after = ((undoes && replaced.get(undoes)) ?? edit.after) as number[];
        if (after[0]! >= 5) return { whyNot: 'It is out of the toy box' };
        replaced.set(edit, edited.get(target.label) ?? saved.get(target.label)!);
        hold(target.label, after);
        return answer;
      }),
  };
  context.changed();
  return store;
}

async function openToys(disk: Record<string, string>, { hasOverrides = true } = {}) {
  stubStorage();
  disk['toys.txt'] ??= '["Top",[0,0,0]]\n';
  const scene = new Scene();
  const [top, rock] = [cube('Top', 0, 0, 0, scene), cube('Rock', 9, 0, 0, scene)];
  let saving!: Saving;
  const desk = openDesk({
    scene,
    connect(shell, view) {
      saving = createSaving(shell, memoryHost(disk), (context) => [
        toyStore(context, scene, disk['toys.txt']!),
        ...(hasOverrides ? [new OverridesStore(context, view)] : []),
      ]);
      return { stores: saving.changes.stores, changes: saving.changes };
    },
  });
  await idle();
  const { undo, edits, targets, stores } = desk.parts;
  return {
    ...desk,
    ...saving,
    top,
    rock,
    undo,
    panel: showPanel((ui) => changesPanel(ui, saving.changes, () => {})),
    route: (object: typeof top, field: string) => stores.routeOf(targets.of(object), field),
    set: (object: typeof top, field: string, value: any) =>
      undo.step('Set', () => edits.set(targets.of(object), field, value)),
    overridden: () => Object.values<object>(JSON.parse(disk[OVERRIDES] ?? '{"objects":{}}').objects),
  };
}

describe('a store of a new kind', () => {
  test('takes a drag, is listed in Changes, reverts from there, and is saved', async () => {
    const disk: Record<string, string> = {};
    const { editor, slide, top, panel, save } = await openToys(disk);
    editor.select(top);
    slide(ORIGIN, X, 2);
    expect(panel.labels()).toEqual(expect.arrayContaining(['toys.txt', 'Top', '0,0,0 → 2,0,0']));
    panel.click('Revert Top');
    expect([top.position.x, panel.labels()]).toEqual([0, ['No edits are waiting.']]);

    slide(ORIGIN, X, 3);
    expect(await save()).toEqual(['toys.txt']);
    expect(disk).toEqual({ 'toys.txt': '["Top",[3,0,0]]\n' });
  });

  test('has its waiting edits offered again after a reload', async () => {
    const before = await openToys({});
    before.set(before.top, 'position', [1, 2, 3]);
    await idle();
    const { panel, top, changes } = await openToys({});
    expect(panel.labels()).toContain('An earlier visit left unsaved edits to some toys of toys.txt.');
    panel.click('Restore');
    expect([top.position.toArray(), changes.count]).toEqual([[1, 2, 3], 1]);
  });

  test('passes on what it does not keep, with its reason', async () => {
    const { route, top, rock } = await openToys({});
    expect([route(top, 'position'), route(top, 'scale'), route(rock, 'position')]).toEqual([
      { home: { where: 'toys.txt' }, reasons: [] },
      { home: { where: OVERRIDES }, reasons: ['Toys only move'] },
      { home: { where: OVERRIDES }, reasons: [] },
    ]);
  });

  test('takes a value over from a later store, and an undo gives it back', async () => {
    const disk: Record<string, string> = {};
    const { set, top, save, undo, overridden } = await openToys(disk);
    const state = async () => (await save(), [disk['toys.txt'], overridden()]);
    set(top, 'position', [7, 0, 0]);
    const outside = await state();
    expect(outside).toEqual(['["Top",[0,0,0]]\n', [expect.objectContaining({ position: [7, 0, 0] })]]);
    set(top, 'position', [4, 0, 0]);
    expect(await state()).toEqual(['["Top",[4,0,0]]\n', []]);
    undo.travel(-1);
    expect([top.position.x, (await state())[1]]).toEqual([7, outside[1]]);
    undo.travel(-1);
    expect(await state()).toEqual(['["Top",[0,0,0]]\n', []]);
  });

  test('an edit that no store keeps is never called saved, and is forgotten once it is undone', async () => {
    const { set, top, save, toasts, panel, undo } = await openToys({}, { hasOverrides: false });
    set(top, 'scale', [2, 2, 2]);
    expect([await save(), toasts]).toEqual([[], ['1 edit cannot be kept']]);
    expect(panel.labels()).toContain('Top, scale: Toys only move.');
    undo.travel(-1);
    expect(panel.labels()).toEqual(['No edits are waiting.']);
  });
});

describe('a property of a bound object goes to its map', () => {
  test('for a light, its target and a material that ObjectLoader made', async () => {
    const built = new Scene();
    const spot = Object.assign(new SpotLight(0xffffff, 1, 10, 0.5), { name: 'Spot' });
    built.add(spot, spot.target, cube('Crate'));
    built.updateMatrixWorld();
    const disk: Record<string, string> = { 'room.json': JSON.stringify(built.toJSON()) };
    const load = () => new ObjectLoader().parse(JSON.parse(disk['room.json']!)) as Scene;
    const { openMap, scene, parts, set, save } = await openPage(disk, { scene: load() });
    await (await openMap('room.json')).bindAll(scene);
    const own = (name: string) => parts.targets.own(scene.getObjectByName(name)!);
    set(own('Spot'), 'angle', 0.25);
    set(own('Spot'), 'target.position', [1, 2, 3]);
    set(own('Crate'), 'material.color', [1, 0, 0]);

    expect(await save()).toEqual(['room.json']);
    for (const shown of [scene, load()]) {
      const [light, crate] = ['Spot', 'Crate'].map((name) => shown.getObjectByName(name) as any);
      expect([light.angle, light.target.position.toArray(), crate.material.color.getHex()]).toEqual([
        0.25,
        [1, 2, 3],
        0xff0000,
      ]);
    }
  });

  test("in the game's own JSON, where the entity has the value that the object shows", async () => {
    const disk: Record<string, string> = {
      'lamps.json': '{"lamps":[{"position":[0,0,0],"distance":8,"decay":"slow"}]}',
    };
    const { openMap, scene, parts, set, save } = await openPage(disk);
    const lamp = Object.assign(new PointLight(0xffffff, 1, 8), { name: 'Lamp' });
    (await openMap('lamps.json')).bind(scene.add(lamp).children[0]!, '/lamps/0');
    set(parts.targets.own(lamp), 'distance', 12);
    set(parts.targets.own(lamp), 'decay', 1);
    await save();
    expect([lamp.distance, disk['lamps.json']]).toEqual([
      12,
      '{"lamps":[{"position":[0,0,0],"distance":12,"decay":"slow"}]}',
    ]);
    expect(Object.values(JSON.parse(disk[OVERRIDES]!).objects)).toEqual([expect.objectContaining({ decay: 1 })]);
  });
});
