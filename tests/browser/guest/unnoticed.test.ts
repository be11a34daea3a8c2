// The game cannot tell that Scrim was there.
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { pickCrate, REAL_LOCK, toggle, useGameBrowser, useGames } from '../hosts/support.js';
import { frames, inspect, typeInto } from '../support/drive.js';

const openGame = useGameBrowser();
const games = useGames({ plugin: { auto: true }, entries: ['menus.html'] });

const untilLocked = (page: Page, isLocked: boolean) =>
  page.waitForFunction(`!!${REAL_LOCK} === ${isLocked}`, null, { polling: 20 });

/** What the game has heard since the last call, and whether its pause menu is up. */
async function noticed(page: Page) {
  await frames(page, 3);
  return page.evaluate(`[...game.heard.splice(0), ...(paused.hidden ? [] : ['menu'])]`);
}

async function play() {
  const page = await openGame(games.url('menus'), {
    // Notes the options of each request that reaches the browser, and can refuse it as the browser does.
    prepare: (fresh) =>
      fresh.addInitScript(`{
        const request = Element.prototype.requestPointerLock;
        window.requests = [];
        Element.prototype.requestPointerLock = function (options) {
          requests.push(options);
          if (!window.refuses) return request.call(this, options);
          setTimeout(() => document.dispatchEvent(new Event('pointerlockerror', { bubbles: true })));
          return Promise.reject(new DOMException('No', 'SecurityError'));
        };
      }`),
  });
  await page.getByRole('button', { name: 'Start' }).click();
  await page.mouse.click(500, 100);
  await untilLocked(page, true);
  expect(await noticed(page)).toEqual(['lock']);
  return page;
}

test('the game hears none of Scrim’s changes to the pointer lock and the focus, and all the real ones', async () => {
  const page = await play();
  await toggle(page, true);
  await untilLocked(page, false);
  await page.evaluate('void (window.pose = game.camera.quaternion.clone())');
  await page.evaluate('overlay.select([game.crate])');
  await typeInto(page, 'spinbutton', 'Position Z', '-1');
  // Beside the canvas too, the free cursor does not turn the player's head.
  await page.evaluate(`void (game.renderer.domElement.style.width = '800px')`);
  await frames(page);
  await page.mouse.move(950, 300, { steps: 3 });
  expect(await page.evaluate('[game.crate.position.z, game.camera.quaternion.angleTo(pose)]')).toEqual([
    -1,
    expect.closeTo(0, 6),
  ]);
  await toggle(page, false);
  await untilLocked(page, true);
  expect(await noticed(page)).toEqual([]);
  expect(await page.evaluate('requests')).toEqual([{ unadjustedMovement: false }, { unadjustedMovement: false }]);

  // Quicker than the browser answers, and with the overlay replaced in between.
  await page.evaluate('overlay.open(); overlay.close(); overlay.open(); overlay.close(); overlay.open()');
  await untilLocked(page, false);
  await page.evaluate(
    `import('/@id/three-scrim').then(({ attach }) => void attach({ auto: true, renderer: game.renderer }))`,
  );
  await untilLocked(page, true);
  expect(await noticed(page)).toEqual([]);

  await page.evaluate('game.controls.unlock()');
  await untilLocked(page, false);
  expect((await noticed(page)).filter((each: string) => each !== 'polled')).toEqual(['unlock', 'menu']);
});

test('a lock that the game gives up while the editor is open, or that the browser refuses, is lost for the game', async () => {
  const page = await play();
  await toggle(page, true);
  await page.evaluate('game.controls.unlock()');
  expect(await noticed(page)).toEqual(['unlock', 'menu']);
  await toggle(page, false);
  expect([await noticed(page), await page.evaluate(REAL_LOCK)]).toEqual([['menu'], null]);

  await page.mouse.click(500, 100);
  await untilLocked(page, true);
  expect(await noticed(page)).toEqual(['lock']);
  await toggle(page, true);
  await untilLocked(page, false);
  await page.evaluate('window.refuses = true');
  await toggle(page, false);
  expect(await noticed(page)).toEqual(['unlock', 'menu']);
});

test.each([
  ['menus', 'has not drawn a 3D scene yet'],
  ['menus?lazy', 'has not started three.js yet'],
])('on the title screen of %s the toggle gives the cause, and opens once the game draws', async (name, cause) => {
  const page = await openGame(games.url(name));
  await toggle(page, false);
  expect(await page.getByRole('alert').textContent()).toContain(cause);
  await toggle(page, false);
  expect(await page.getByRole('alert').count()).toBe(0);
  await toggle(page, false);
  await page.getByRole('button', { name: 'Start' }).click();
  await page.waitForFunction('overlay.isOpen');
  expect(await page.getByRole('alert').count()).toBe(0);
  await pickCrate(page);
});

test('gamepads are neutral while editing, and the clock never jumps when the overlay is replaced', async () => {
  const page = await openGame(games.url('menus'));
  await page.evaluate(`void (navigator.getGamepads = () =>
    [{ id: 'Pad', connected: true, timestamp: 1, axes: [0.5, -1], buttons: [{ pressed: true, value: 1 }] }, null])`);
  await page.getByRole('button', { name: 'Start' }).click();
  await frames(page, 3);
  const pad = () => page.evaluate('[game.pad.id, ...game.pad.axes, game.pad.buttons[0].pressed]');
  await toggle(page, true);
  expect(await pad()).toEqual(['Pad', 0, 0, false]);
  await page.keyboard.press('F6');
  await frames(page);
  expect(await pad()).toEqual(['Pad', 0.5, -1, true]);

  const clocks = '[performance.now(), Date.now(), +new Date()]';
  for (const change of ['paused = true', 'speed = 4']) {
    const jumps = await page.evaluate<number[]>(`(async () => {
      const { attach } = await import('/@id/three-scrim');
      const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
      overlay.open();
      overlay.time.${change};
      await wait(600);
      const real = () => Performance.prototype.now.call(performance);
      const [realBefore, before] = [real(), ${clocks}];
      attach({ renderer: game.renderer, scene: game.scene, camera: game.camera });
      await new Promise(requestAnimationFrame);
      return ${clocks}.map((now, index) => (now - before[index]) / (4 * (real() - realBefore) + 20));
    })()`);
    // Each clock has gone forward, and by no more than the real time at the highest speed.
    for (const share of jumps) expect(Math.abs(share - 0.5)).toBeLessThanOrEqual(0.5);
  }
  expect(Math.min(...(await page.evaluate<number[]>('game.deltas.slice(1)')))).toBeGreaterThanOrEqual(0);

  // The new overlay's own frames go on through a pause.
  await page.evaluate('overlay.open(); overlay.time.paused = true; overlay.toast("Gone soon", { seconds: 0.6 })');
  const isShown = async () => (await inspect(page)).some(({ label }) => label === 'Gone soon');
  await expect.poll(isShown).toBe(true);
  await expect.poll(isShown).toBe(false);
});

test('keys go by their character, and a letter straight after Ctrl+K goes into the palette', async () => {
  const page = await openGame(games.url('menus'));
  await page.getByRole('button', { name: 'Start' }).click();
  await frames(page, 3);
  const session = await page.context().newCDPSession(page);
  const [ALT, CTRL, SHIFT] = [1, 2, 8];
  const press = async (key: string, code: string, windowsVirtualKeyCode: number, modifiers = 0) => {
    for (const type of ['rawKeyDown', 'keyUp'] as const)
      await session.send('Input.dispatchKeyEvent', { type, key, code, windowsVirtualKeyCode, modifiers });
    return page.evaluate('[overlay.isOpen, overlay.time.speed, overlay.time.paused]');
  };
  expect(await press('`', 'IntlBackslash', 192)).toEqual([true, 1, false]);
  expect(await press('ß', 'Minus', 219)).toEqual([true, 1, false]);
  expect(await press('[', 'Digit8', 56, CTRL | ALT)).toEqual([true, 0.5, false]);
  expect(await press(']', 'Digit6', 54, ALT)).toEqual([true, 1, false]);
  expect(await press('.', 'Comma', 190, SHIFT)).toEqual([true, 1, true]);
  expect(await press('p', 'KeyP', 80)).toEqual([true, 1, false]);

  // Both keys arrive in one task, so no frame is drawn between them.
  const afterBoth = await page.evaluate(`{
    const send = (init) => document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { bubbles: true, cancelable: true, ...init }));
    send({ key: 'k', code: 'KeyK', ctrlKey: true });
    [document.activeElement.ariaLabel, send({ key: 'p', code: 'KeyP' }), overlay.time.paused];
  }`);
  expect(afterBoth).toEqual(['Command', true, false]);
});

test('the game’s next line runs after any call that fails, and a level that is not there yet is waited for', async () => {
  const page = await openGame(games.url('menus'), { expectedErrors: /^Scrim(: an error in| could not start)/ });
  await page.getByRole('button', { name: 'Start' }).click();
  await page.evaluate(`import('/@id/three-scrim').then(({ attach }) => {
    window.start = (options) => attach({ renderer: game.renderer, camera: game.camera, scene: () => game.level.scene, ...options });
    window.use = (overlay) => {
      overlay.select(game.scene.getObjectByName('missing'));
      overlay.panel('No function').remove();
      overlay.onTransform(undefined, () => {})();
      overlay.debug.line(undefined, [0, 0, 0]);
      overlay.toast({ toString: () => game.level.fail() });
      return overlay.time.delta(7);
    };
    start();
  })`);
  await toggle(page, false);
  expect(await page.getByRole('alert').textContent()).toContain(
    'The "scene" function that was passed to attach() throws',
  );
  await page.evaluate('void (game.level = { scene: game.scene })');
  await page.waitForFunction('overlay.isOpen');
  expect(await page.evaluate('use(overlay)')).toBe(7);
  await frames(page);
  expect((await inspect(page)).map(({ label }) => label)).toContain('An error in debug.line()');

  await page.evaluate('void (document.fonts.addEventListener = () => { throw new Error("On purpose"); })');
  expect(await page.evaluate('use(start())')).toBe(7);
  expect(await page.getByRole('alert').textContent()).toBe('Scrim could not start: On purpose');
  const drawn = await page.evaluate<number>('game.deltas.length');
  await page.waitForFunction(`game.deltas.length > ${drawn + 2}`);
});
