import { describe, expect, test } from 'vitest';
import { click, drag, find, frames } from '../support/drive.js';
import {
  attachLate,
  crateOnScreen,
  cratePosition,
  editCrate,
  pickCrate,
  REAL_LOCK,
  RED,
  toggle,
  useGameBrowser,
  useGames,
} from './support.js';

const openGame = useGameBrowser();

describe('with only the plugin', () => {
  const games = useGames({ plugin: { auto: true } });

  test('a pointer-locked shooter hears nothing of an edit, though it captures on window', async () => {
    const page = await openGame(games.url('shooter'));
    await page.mouse.click(500, 100);
    await page.waitForFunction('document.pointerLockElement');
    await page.evaluate('game.heard = []');
    await editCrate(page, games.overrides);
    expect(await page.evaluate('game.heard')).toEqual([]);
    await page.waitForFunction(REAL_LOCK);
  });

  test('an orthographic viewer that draws on demand shows each edit with its effects, and does not orbit', async () => {
    const page = await openGame(games.url('orbit'));
    const before = await page.evaluate('game.camera.position.toArray()');
    await editCrate(page, games.overrides, RED);
    expect(await page.evaluate('game.camera.position.toArray()')).toEqual(before);
  });

  describe('on WebGPU', () => {
    // With no Vulkan there is an adapter, but its device is lost at the first frame.
    const vulkan = ['--enable-features=Vulkan', '--use-vulkan=swiftshader', '--use-webgpu-adapter=swiftshader'];
    const openOnGpu = useGameBrowser(['--enable-unsafe-webgpu', ...vulkan]);

    test('WebGPURenderer with effects, shadows and reversed depth', async () => {
      const page = await openOnGpu(games.url('webgpu'));
      expect(await page.evaluate('game.renderer.backend.isWebGPUBackend')).toBe(true);
      await editCrate(page, games.overrides, RED);
    });
  });

  test.each(['reversedDepthBuffer', 'logarithmicDepthBuffer'])('WebGLRenderer with %s', async (option) => {
    const page = await openGame(games.url(`depth?${option}`));
    expect(await page.evaluate(`game.renderer.capabilities.${option}`)).toBe(true);
    await editCrate(page, games.overrides);
  });

  test('split screen in a scrolled and scaled page, whose own controls go on working', async () => {
    const page = await openGame(games.url('split'));
    await editCrate(page, games.overrides);

    await toggle(page, true);
    await page.getByRole('button', { name: 'Ready' }).click();
    await page.getByLabel('Chat').click();
    await page.keyboard.type('wer`');
    await page.keyboard.press('Backspace');
    await page.keyboard.type('`');
    expect(await page.getByLabel('Chat').inputValue()).toBe('wer`');
    expect(await page.evaluate('[game.readies, overlay.isOpen, game.crate.parent === game.scene]')).toEqual([
      1,
      true,
      true,
    ]);

    await click(page, 'menuitem', 'View');
    await click(page, 'menuitemcheckbox', 'Player 2 in Yard');
    await page.evaluate(
      'game.camera = game.cameras[1]; game.part.y += game.part.height; overlay.undo(); overlay.select([]); overlay.close()',
    );
    await editCrate(page, games.overrides);
  });

  test('a game with a Pixi 8 HUD and hotkeys-js', async () => {
    const page = await openGame(games.url('hud'));
    await editCrate(page, games.overrides);
    expect(await page.evaluate('game.undos')).toBe(0);
    await page.keyboard.press('Control+z');
    expect(await page.evaluate('game.undos')).toBe(1);
  });

  test('a game with a second, older copy of three', async () => {
    await editCrate(await openGame(games.url('copies')), games.overrides);
  });

  test('React Three Fiber', async () => {
    await editCrate(await openGame(games.url('fiber')), games.overrides);
  });
});

describe('with attach() in a running game', () => {
  const games = useGames({ entries: ['{split,orbit,fiber,physics}.html'] });

  test('split screen needs no viewport option', async () => {
    const page = await openGame(games.url('split'));
    await attachLate(page);
    await editCrate(page, games.overrides);
  });

  test('a viewer that has already drawn its only frame keeps its effects through the redraw option', async () => {
    const page = await openGame(games.url('orbit'));
    await attachLate(page, '{ redraw: game.draw }');
    await editCrate(page, games.overrides, RED);
  });

  test('React Three Fiber in strict mode, where an edit outlives a new render of its component', async () => {
    const page = await openGame(games.url('fiber?recipe'));
    await page.waitForFunction('window.overlay');
    await editCrate(page, games.overrides);
    const moved = await cratePosition(page);
    expect(await page.evaluate('game.clicks')).toBe(0);
    const { x, y } = await crateOnScreen(page);
    await page.mouse.click(x, y);
    await page.waitForFunction('game.clicks === 1');
    await frames(page);
    expect(await cratePosition(page)).toEqual(moved);
  });

  test('a physics engine holds a body where it is dragged, and drops it on release', async () => {
    const page = await openGame(games.url('physics'));
    await toggle(page, true);
    await pickCrate(page);
    await drag(page, (await find(page, 'handle', 'Move Y')).point, { x: 0, y: -80 }, { release: false });
    const held = await cratePosition(page);
    expect(held[1]).toBeGreaterThan(1.2);
    await frames(page, 10);
    expect(await page.evaluate('game.body.position.toArray()')).toEqual(held);
    await page.mouse.up();
    await page.waitForFunction('game.crate.position.y < 0.6');
  });
});

describe('with the oldest three that the package admits', () => {
  const games = useGames({ plugin: { auto: true }, three: 'three-oldest', entries: ['{shooter,orbit}.html'] });

  test.each([['shooter'], ['orbit', RED]])('%s', async (name, color?) => {
    const page = await openGame(games.url(name));
    expect(await page.evaluate('__THREE__')).toBe('160');
    await editCrate(page, games.overrides, color);
  });
});
