import type { Object3D } from 'three';
import { interceptRender } from '../scene/view/intercept-render.js';
import { PassLog } from './pass-log.js';
import { likeliest, type Pass } from './pass.js';
import { watchRenderers } from './renderers.js';
import { SceneGrowth } from './scene-growth.js';

/** How often the world is chosen again. A game that draws nothing for this long counts as idle. */
const REVIEW_MS = 250;

/**
 * Finds a shipped game's world as the overlay would, and calls `grown` whenever that has gained objects. Returns the
 * function that has it called once more.
 */
export function followWorld(grown: (scene: Object3D) => void, failed: (error: unknown) => void): () => void {
  let world: Pass | undefined;
  let growth: SceneGrowth | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let [hasDrawn, isStale] = [false, false];

  const log = new PassLog({
    cameraOf: (camera) => camera,
    drawn(isNew) {
      hasDrawn = true;
      // A timer runs after all of a frame's callbacks, when the world can be told from a HUD.
      if (isNew || timer === undefined) plan(isNew ? 0 : REVIEW_MS);
    },
    failed,
  });

  function plan(delayMs: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = undefined;
      try {
        review();
      } catch (error) {
        failed(error);
      }
    }, delayMs);
  }

  function review(): void {
    const passes = log.current();
    const isIdle = !hasDrawn;
    hasDrawn = false;
    world = likeliest(passes) ?? world;
    if (!isIdle) plan(REVIEW_MS);
    if (!world) return;
    const { renderer, scene, camera, isOnScreen } = world;
    const isOther = growth?.scene !== scene;
    if (isOther) growth = new SceneGrowth(scene);
    if ((isOther || isIdle) && growth!.hasGrown(true)) {
      grown(scene);
      isStale = true;
    }
    // A game that draws only on demand would go on showing the scene as it was. One call is safe to repeat.
    if (isIdle && isStale && isOnScreen && passes.length === 1) renderer.render(scene, camera);
  }

  watchRenderers((renderer) => {
    log.watch(renderer);
    interceptRender(renderer, {
      before(scene) {
        if (scene !== growth?.scene) return undefined;
        isStale = false;
        if (growth.hasGrown()) grown(scene);
        return undefined;
      },
      after() {},
      failed,
    });
  });

  return () => {
    growth = undefined;
    plan(0);
  };
}
