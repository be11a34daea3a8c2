import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { attachLate, dragCrate, pickCrate, REAL_LOCK, toggle, useGameBrowser, useGames } from '../hosts/support.js';
import { click, frames, typeInto } from '../support/drive.js';

const openGame = useGameBrowser();
const games = useGames({ entries: ['{shooter,split}.html'] });

const isLocked = (page: Page) => page.evaluate(`${REAL_LOCK} === game.renderer.domElement`);

async function openShooter(url = games.url('shooter')) {
  const page = await openGame(url);
  await attachLate(page);
  await page.mouse.click(500, 100);
  await expect.poll(() => isLocked(page)).toBe(true);
  await frames(page);
  return page;
}

test('opening tells the game that held keys and buttons are up', async () => {
  const page = await openShooter();
  await page.keyboard.down('Shift');
  await page.keyboard.down('KeyW');
  await page.mouse.down();
  expect(await page.evaluate('[...game.held]')).toEqual(['ShiftLeft', 'KeyW', 'Mouse0']);
  await toggle(page, true);
  await expect.poll(() => isLocked(page)).toBe(false);
  expect(await page.evaluate('[...game.held]')).toEqual([]);

  await page.evaluate('game.heard = []');
  await page.keyboard.down('KeyW');
  await page.mouse.up();
  expect(await page.evaluate('game.heard')).toEqual([]);
});

test('the cursor is freed on opening and locked on closing ten times, and no editor click fires', async () => {
  const page = await openShooter();
  const lockedAt = await page.evaluate<number>('performance.now()');
  for (let round = 0; round < 10; round++) {
    // Chromium grants ten locks in two seconds, and this is the eleventh.
    if (round === 9) await page.waitForFunction(`performance.now() > ${lockedAt + 2000}`);
    await toggle(page, true);
    await expect.poll(() => isLocked(page)).toBe(false);
    await page.mouse.click(500, 100);
    await frames(page);
    expect(await isLocked(page)).toBe(false);
    await toggle(page, false);
    await expect.poll(() => isLocked(page)).toBe(true);
  }
  expect(await page.evaluate('game.shots')).toBe(1);
});

test('a refused lock on closing is no error, and the next click is the game’s', async () => {
  const page = await openShooter();
  for (const refusal of ['Promise.reject(new DOMException("No", "SecurityError"))', '{ throw new Error("No"); }']) {
    await toggle(page, true);
    await page.evaluate(`void (game.renderer.domElement.requestPointerLock = () => ${refusal})`);
    await toggle(page, false);
    expect(await isLocked(page)).toBe(false);
    await page.evaluate('delete game.renderer.domElement.requestPointerLock');
    await page.mouse.click(500, 100);
    await expect.poll(() => isLocked(page)).toBe(true);
  }
});

test('a drag works when the browser refuses to capture the pointer, as it does while a lock is on its way', async () => {
  const page = await openShooter();
  await page.evaluate(`void (Element.prototype.setPointerCapture = () => {
    throw new DOMException('No', 'InvalidStateError');
  })`);
  await toggle(page, true);
  await expect.poll(() => isLocked(page)).toBe(false);
  await pickCrate(page);
  await dragCrate(page);
});

test.each(['#wrapper', 'canvas'])(
  'it shows and takes clicks, drags and typing while %s is fullscreen',
  async (selector) => {
    const page = await openGame(games.url('shooter'));
    await attachLate(page);
    // A bare canvas of another shape than the screen gets bars above and below.
    await page.evaluate(`game.renderer.setSize(1000, 500); game.camera.aspect = 2; game.camera.updateProjectionMatrix();
      if (${selector === 'canvas'}) game.part = { x: 0, y: 70 / 640, width: 1, height: 500 / 640 }`);
    await page.evaluate(`document.querySelector('${selector}').requestFullscreen()`);
    await frames(page);
    const strip = { clip: { x: 0, y: 0, width: 300, height: 100 } };
    const bare = await page.screenshot(strip);
    await toggle(page, true);
    expect((await page.screenshot(strip)).equals(bare)).toBe(false);
    await pickCrate(page);
    await dragCrate(page);
    await typeInto(page, 'spinbutton', 'Position Z', '-1.5');
    expect(await page.evaluate('[game.crate.position.z, game.heard, !!document.fullscreenElement]')).toEqual([
      -1.5,
      [],
      true,
    ]);

    await page.evaluate('document.exitFullscreen()');
    await click(page, 'button', 'Undo');
    expect(await page.evaluate('game.crate.position.z')).toBe(0);
  },
);

test('the toggle key works as a dead key, once while held, after a lost release, and not in a chat box', async () => {
  const page = await openGame(games.url('split'));
  await attachLate(page);
  const session = await page.context().newCDPSession(page);
  const dead = { code: 'Backquote', key: 'Dead', windowsVirtualKeyCode: 220 };
  const press = async (autoRepeat = false) => {
    await session.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', ...dead, autoRepeat });
    return page.evaluate('overlay.isOpen');
  };
  expect([await press(), await press(true), await press(true), await press(true)]).toEqual([true, true, true, true]);
  // No release has come in between.
  expect([await press(), await press(true), await press()]).toEqual([false, false, true]);
  await toggle(page, false);

  await page.getByLabel('Chat').click();
  await page.keyboard.type('a`');
  expect([await press(), await page.getByLabel('Chat').inputValue()]).toEqual([false, 'a`']);
});

describe('with no plugin', () => {
  const plain = useGames({ plugin: false, entries: ['shooter.html'] });

  test('a listener that was first on window hears editor clicks, but cannot take the cursor', async () => {
    const page = await openShooter(plain.url('shooter'));
    await toggle(page, true);
    await expect.poll(() => isLocked(page)).toBe(false);
    await page.evaluate('game.heard = []');
    await pickCrate(page);
    await frames(page, 3);
    expect([await page.evaluate('game.heard'), await isLocked(page)]).toEqual([
      ['pointerdown', 'mousedown', 'click'],
      false,
    ]);
    await toggle(page, false);
    await expect.poll(() => isLocked(page)).toBe(true);
    expect(await page.evaluate('[...game.held]')).toEqual([]);
  });
});
