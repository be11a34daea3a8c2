import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  attachLate,
  colorAt,
  cratePosition,
  dragCrate,
  loadScrim,
  pickCrate,
  toggle,
  useGameBrowser,
  useGames,
} from '../hosts/support.js';
import { drag, find, frames } from '../support/drive.js';
import { installProbe, traces } from './probe.js';

const openGame = useGameBrowser(['--js-flags=--expose-gc', '--enable-precise-memory-info']);
const games = useGames({ entries: ['{orbit,hud,depth}.html'] });

/** The viewer draws only on demand, so whatever else happens in its page is Scrim's doing. */
const openViewer = () => openGame(games.url('orbit'), { prepare: installProbe });

async function costOfFrames(page: Page, count: number) {
  await page.evaluate('probe.frames = probe.glCalls = 0');
  await frames(page, count);
  return page.evaluate(`({ frames: probe.frames - ${count}, glCalls: probe.glCalls })`);
}

test('closed, it asks for no frame and makes no GL call, and has no context until it is opened', async () => {
  const page = await openViewer();
  await page.evaluate('probe.frames = probe.glCalls = 0');
  await attachLate(page);
  await page.evaluate('void overlay.panel("Tuning", (ui) => ui.label("Speed"))');
  expect(await page.evaluate('[probe.frames, probe.glCalls, probe.contexts.length]')).toEqual([0, 0, 1]);
  expect(await costOfFrames(page, 5)).toEqual({ frames: 0, glCalls: 0 });

  await toggle(page, true);
  expect(await costOfFrames(page, 5)).not.toMatchObject({ frames: 0 });
  expect((await traces(page)).contexts).toBe(2);
  await toggle(page, false);
  await page.mouse.move(300, 300);
  await page.keyboard.press('w');
  expect(await costOfFrames(page, 10)).toEqual({ frames: 0, glCalls: 0 });
});

test.each(['{}', '{ auto: true }'])('dispose() leaves nothing behind, after attach(%s) twice', async (options) => {
  const page = await openViewer();
  await loadScrim(page);
  const before = await traces(page);
  for (let round = 0; round < 2; round++) {
    await page.evaluate(`attachToGame(${options}); game.draw()`);
    await toggle(page, true);
  }
  expect(await page.locator('[data-scrim]').count()).toBe(1);
  await pickCrate(page);
  await dragCrate(page);
  await page.keyboard.press('F2');
  expect(await traces(page)).not.toEqual(before);

  await page.evaluate('overlay.dispose()');
  await frames(page);
  expect(await traces(page)).toEqual(before);
  expect(await costOfFrames(page, 3)).toEqual({ frames: 0, glCalls: 0 });
});

test('the game’s frame is the same to the pixel before attach, while open and after dispose', async () => {
  const page = await openGame(games.url('orbit'));
  const picture = () => page.evaluate('game.draw(), game.renderer.domElement.toDataURL()');
  const [before, shown] = [await picture(), await page.screenshot()];
  await attachLate(page);
  await toggle(page, true);
  await pickCrate(page);
  await find(page, 'handle', 'Move X');
  expect((await picture()) === before).toBe(true);

  await page.keyboard.down('Alt');
  await drag(page, { x: 500, y: 150 }, { x: 80, y: 0 });
  await page.keyboard.up('Alt');
  expect((await picture()) === before).toBe(false);
  await page.evaluate('overlay.dispose()');
  expect((await page.screenshot()).equals(shown)).toBe(true);
  expect((await picture()) === before).toBe(true);
});

test('the heap, buffers and textures stay level over 10,000 changing frames', async () => {
  const page = await openViewer();
  await loadScrim(page);
  const [early, late] = await page.evaluate(async () => {
    const { attachToGame, probe, gc } = window as any;
    // Frames are handed out here, as fast as they can be drawn.
    let next: FrameRequestCallback;
    window.requestAnimationFrame = (callback) => ((next = callback), 1);
    const overlay = attachToGame({ editor: false });
    let frame = 0;
    const draw = (ui: any) => {
      ui.label(`Frame ${frame}`);
      for (let row = 0; row <= frame % 3; row++) ui.button(`Button ${frame} ${row}`);
    };
    overlay.panel('Changing', draw, { rect: { x: 10, y: 10, width: 130, height: 110 } });
    overlay.open();
    const run = async (count: number) => {
      const callsBefore = probe.glCalls;
      for (let left = count; left > 0; left--) next(++frame * 16);
      // What the frames left for microtasks goes first, and the second collection frees what the first unlinked.
      await new Promise((resolve) => setTimeout(resolve));
      gc();
      gc();
      return {
        heap: (performance as any).memory.usedJSHeapSize,
        made: { ...probe.made },
        calls: probe.glCalls - callsBefore,
      };
    };
    return [await run(2000), await run(10_000)];
  });
  expect(late!.calls).toBeGreaterThan(10_000);
  expect(late!.made).toEqual(early!.made);
  expect(late!.heap - early!.heap).toBeLessThan(300_000);
});

test('a game’s Pixi HUD and hotkeys work after 30 rounds of attach and dispose', async () => {
  const page = await openGame(games.url('hud'), { viewport: { width: 320, height: 200 } });
  await loadScrim(page);
  const shown = await page.evaluate(async () => {
    let count = 0;
    for (let round = 0; round < 30; round++) {
      const overlay = (window as any).attachToGame();
      overlay.open();
      await new Promise(requestAnimationFrame);
      if (overlay.inspect().length > 0) count++;
      overlay.dispose();
    }
    return count;
  });
  expect(shown).toBe(30);
  await page.keyboard.press('Space');
  await page.keyboard.press('Control+z');
  await page.mouse.click(50, 30);
  expect(await page.evaluate('[game.jumps, game.undos, game.presses, hotkeys === game.hotkeys]')).toEqual([
    1,
    1,
    1,
    true,
  ]);
  await expect.poll(() => colorAt(page, { x: 50, y: 30 })).toEqual([0, 255, 255]);
  expect(await page.evaluate('game.renderer.getContext().isContextLost()')).toBe(false);
});

test('it comes back, edits intact, after its context is lost and restored', async () => {
  const page = await openViewer();
  await attachLate(page, '{ redraw: game.draw }');
  await toggle(page, true);
  await pickCrate(page);
  const moved = await dragCrate(page);
  await page.mouse.move(500, 100);
  await frames(page);
  const toolbar = () => page.screenshot({ clip: { x: 0, y: 0, width: 600, height: 200 } });
  const before = await toolbar();

  await page.evaluate(`window.loser = document.querySelector('[data-scrim] canvas').getContext('webgl2').getExtension('WEBGL_lose_context');
    loser.loseContext()`);
  await frames(page, 3);
  expect((await toolbar()).equals(before)).toBe(false);
  await page.evaluate('loser.restoreContext()');
  await expect.poll(async () => (await toolbar()).equals(before)).toBe(true);
  expect(await cratePosition(page)).toEqual(moved);
  await page.keyboard.press('F9');
  await expect.poll(games.overrides).toHaveProperty('crate.position');
  await page.keyboard.press('ControlOrMeta+z');
  expect(await cratePosition(page)).toEqual([0, 0.5, 0]);
});

const framesDrawn = (page: Page) => page.evaluate<number>('game.renderer.info.render.frame');

async function expectGameToRun(page: Page) {
  const before = await framesDrawn(page);
  await frames(page, 3);
  expect(await framesDrawn(page)).toBeGreaterThanOrEqual(before + 2);
}

test('with no WebGL context to be had it says so, the game goes on, and it opens once there is one', async () => {
  const page = await openGame(games.url('depth'), { expectedErrors: /Scrim cannot show/ });
  await attachLate(page);
  await page.evaluate('window.real = HTMLCanvasElement.prototype.getContext; 0');
  await page.evaluate(`HTMLCanvasElement.prototype.getContext = function (kind, options) {
    return kind === '2d' ? real.call(this, kind, options) : null;
  }; 0`);
  await toggle(page, false);
  expect(await page.getByRole('alert').textContent()).toContain('no WebGL 2 context');
  await expectGameToRun(page);
  await page.evaluate('HTMLCanvasElement.prototype.getContext = real; 0');
  await toggle(page, true);
});

test('errors in a panel, a hook, a scene object or an option never stop the game', async () => {
  const page = await openGame(games.url('depth'), { expectedErrors: /^Scrim: an error in/ });
  await page.evaluate('window.fail = () => { throw new Error("On purpose"); }; 0');
  await attachLate(page, '{ camera: () => (window.isBroken ? fail() : game.camera) }');
  await toggle(page, true);
  await pickCrate(page);
  const faults = [
    'overlay.panel("Faulty", fail)',
    'overlay.onTransform(game.crate, fail)',
    'overlay.handles(fail)',
    'Object.defineProperty(game.crate, "name", { get: () => (overlay.isOpen ? fail() : "crate") })',
    'window.isBroken = true',
  ];
  for (const fault of faults) {
    await page.evaluate(`void (${fault})`);
    await page.keyboard.press('ArrowRight');
    await page.mouse.click(500, 320);
    await expectGameToRun(page);
  }
  await toggle(page, false);
  await expectGameToRun(page);
  await page.evaluate('overlay.dispose()');
  await expectGameToRun(page);
});
