import fc from 'fast-check';
import * as THREE from 'three';
import { applyOverrides } from 'three-scrim/world';
import { expect, onTestFinished, test, vi } from 'vitest';
import { offerClasses } from '../../../overlay/scene/game-classes.js';
import { EMPTY_OVERRIDES } from '../../../src/world/overrides-file.js';
import { OVERRIDES } from '../saving/memory-host.js';
import { openPage, stubStorage } from '../saving/page.js';
import { drawn, expectSameDrawn } from './drawn.js';
import { editDescription, editorOf, type EditDescription } from './edits.js';
import { buildScene, sceneDescription, type SceneDescription } from './scenes.js';

interface Visit {
  edits: EditDescription[];
  /** Whether the game calls `applyOverrides` itself, before the overlay starts. */
  gameApplies: boolean;
}

const visit = fc.record<Visit>({
  edits: fc.array(editDescription(), { minLength: 1, maxLength: 12, size: 'max' }),
  gameApplies: fc.boolean(),
});

async function play(description: SceneDescription, visits: Visit[], disk: Record<string, string>) {
  const file = () => JSON.parse(disk[OVERRIDES] ?? EMPTY_OVERRIDES);
  let exported = drawn(buildScene(description));
  for (const { edits, gameApplies } of [...visits, { edits: [], gameApplies: false }]) {
    const scene = buildScene(description);
    if (gameApplies) applyOverrides(file(), { scene, three: THREE });
    const page = await openPage(disk, { scene });
    expectSameDrawn(drawn(scene), exported);

    page.emit('opened');
    const edit = editorOf(page.parts);
    for (const each of edits) {
      edit(each);
      // As the inspector does, while the store's timer runs.
      for (const target of page.parts.selection.targets.filter(({ exists }) => exists))
        expect(page.changes.stores.routeOf(target, 'scale').reasons).toEqual([]);
      vi.advanceTimersByTime(250);
    }
    expect(page.changes.stores.unkept.map(({ field, why }) => `${field}: ${why}`)).toEqual([]);
    exported = drawn(scene);
    await page.save();
    page.followScene();
    expectSameDrawn(drawn(scene), exported);
    // The game starts its level again.
    scene.clear().add(...buildScene(description).children);
    page.followScene();
    expectSameDrawn(drawn(scene), exported);
    page.emit('disposed');

    const shipped = buildScene(description);
    expect(applyOverrides(file(), { scene: shipped, three: THREE })).toEqual({ missing: [], ambiguous: [] });
    expectSameDrawn(drawn(shipped), exported);
    applyOverrides(file(), { scene: shipped, three: THREE, onlyNew: gameApplies });
    expectSameDrawn(drawn(shipped), exported);
  }
}

test('what is drawn at export is what a reload draws, with the overlay and in a shipped game', async () => {
  stubStorage();
  offerClasses(THREE);
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  // The store spaces its searches out by how long they take.
  const clock = vi.spyOn(Object.getPrototypeOf(performance), 'now').mockReturnValue(0);
  onTestFinished(() => (vi.useRealTimers(), clock.mockRestore()));
  await fc.assert(
    fc.asyncProperty(
      sceneDescription,
      fc.array(visit, { minLength: 1, maxLength: 3 }),
      fc.context(),
      async (description, visits, context) => {
        const disk: Record<string, string> = {};
        await play(description, visits, disk).finally(() => context.log(disk[OVERRIDES] ?? 'No file was written.'));
      },
    ),
    { numRuns: Number(process.env.SCRIM_RUNS ?? 60) },
  );
}, 120_000);
