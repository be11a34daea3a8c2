// What the game shows at an export is what its own loader shows of the file, for every edit that the map says it keeps.
import fc from 'fast-check';
import { Scene, Vector3, type Object3D } from 'three';
import { expect, test, vi } from 'vitest';
import type { Target } from '../../../overlay/scene/targets/target.js';
import { Motion } from '../../../src/handles/motion.js';
import { EXISTS } from '../../../src/world/values.js';
import { openGame, spyOnWarnings } from '../maps/game.js';
import { idle } from '../saving/page.js';
import { drawn, expectSameDrawn } from './drawn.js';
import { gltfLevel, plainLevel, threeLevel, type MapLevel } from './map-levels.js';

const amount = fc.constantFrom(0, 0.37, -1.25, 2, Math.PI / 2);
const step = fc.record({
  kind: fc.constantFrom(
    'move',
    'rotate',
    'scale',
    'type',
    'property',
    'color',
    'hide',
    'duplicate',
    'delete',
    'undo',
    'export',
    'restart',
  ),
  pick: fc.nat(),
  by: fc.tuple(amount, amount, amount),
});
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;
type Game = Awaited<ReturnType<typeof openGame>>;

const POSE = ['position', 'rotation', 'scale'];

/** Makes a step's edit as the editor's tools do, if the map says that it keeps it. */
function perform(game: Game, level: MapLevel, { kind, pick, by }: Step) {
  const { parts, catalogue } = game;
  const targets = catalogue.entities.filter(
    ({ exists, object }) => exists && object?.parent && object.parent !== game.scene,
  );
  const target = targets[pick % targets.length];
  if (kind === 'undo') return game.undo();
  if (!target) return undefined;
  const own = parts.targets.own(target.object!);
  const set = (on: Target, field: string, value: any) =>
    on.get(field) !== undefined && game.routeOf(on, field)[0] === level.path && game.set(on, field, value);
  const field = POSE[pick % 3]!;
  const typed = by.map((part) => (field === 'scale' ? part || 1 : part));
  const color = by.map((part) => Math.round(Math.abs(part) * 100) / 255);

  if (kind === 'type') return set(target, field, typed);
  if (kind === 'property')
    return target.instance === undefined && set(own, 'target' in own.object ? 'target.position' : field, typed);
  if (kind === 'color') return set(target, 'color', color) === false && set(own, 'material.color', color);
  if (kind === 'hide') return set(target, 'visible', false);
  if (kind === 'delete') return !target.whyFixed && set(target, EXISTS, false);
  // The game's spawn function makes one object, and none for the entities within it.
  if (kind === 'duplicate')
    return !target.whyFixed && target.instance === undefined && isLeaf(target) && game.duplicate(target);
  const motion = new Motion().reset(kind as 'move');
  if (kind === 'move') motion.translation.fromArray(by);
  if (kind === 'scale') motion.factors.fromArray(by.map((part) => Math.abs(part) || 1));
  if (kind === 'rotate')
    Object.assign(motion, { angle: by[0] + 0.5 }).axis.copy(new Vector3(by[1], 1, by[2]).normalize());
  return parts.undo.step('Drag', () => parts.mover.start([target], motion.type).apply(motion));
}

function isLeaf(target: any) {
  return target.file.draft.document.within(target.entity.original?.id ?? target.entity.id).length === 0;
}

test.each([
  ["a game's own JSON", plainLevel],
  ['three.js JSON', threeLevel],
  ['glTF', gltfLevel],
])('%s loads as it was shown', { timeout: 600_000 }, async (_, levels) => {
  const runs = { all: 0, changed: 0 };
  spyOnWarnings();
  await fc.assert(
    fc.asyncProperty(
      levels,
      fc.array(step, { minLength: 1, maxLength: 10 }),
      fc.boolean(),
      async (level, steps, isFrozen) => {
        // three's file loader reports progress with an event that Node lacks.
        vi.stubGlobal('ProgressEvent', class {});
        const disk = { [level.path]: level.text };
        const game = await openGame(disk);
        let map: Awaited<ReturnType<Game['openMap']>> | undefined;
        // A restart builds from the text that the page first got, as from an import, or from the file as it is now.
        async function start(text: string) {
          map?.close();
          map = await game.openMap(level.path, { spawn: level.spawn });
          const root = await level.load(text, map);
          game.scene.clear().add(root);
          await idle();
          game.scene.matrixWorldAutoUpdate = true;
          game.scene.updateMatrixWorld(true);
          game.scene.matrixWorldAutoUpdate = !isFrozen;
        }
        await start(level.text);
        let undoLimit = 0;
        for (const each of steps) {
          if (each.kind === 'export') await game.save();
          else if (each.kind === 'restart') {
            const text = each.pick % 2 ? level.text : disk[level.path]!;
            // A level that is built without a deleted entity has no object to bring back.
            if (text !== level.text) undoLimit = game.parts.edits.history.position;
            await start(text);
          } else if (each.kind !== 'undo' || game.parts.edits.history.position > undoLimit) perform(game, level, each);
        }
        const shown = drawn(game.scene);
        await game.save();
        game.emit('disposed');

        expect(Object.keys(disk)).toEqual([level.path]);
        expect(game.toasts.filter((toast) => !/^(Saved|Nothing to export|Undo|Redo)/.test(toast))).toEqual([]);
        expectSameDrawn(drawn(new Scene().add((await level.load(disk[level.path]!)) as Object3D)), shown, 2e-4);
        runs.all++;
        if (disk[level.path] !== level.text) runs.changed++;
      },
    ),
    { numRuns: Number(process.env.SCRIM_RUNS ?? 40) },
  );
  expect(runs.changed).toBeGreaterThan(runs.all / 2);
});
