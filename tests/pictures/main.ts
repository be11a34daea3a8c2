// Takes the README's pictures by driving the demo with the real mouse and keys.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { setup } from '../browser/support/bundled.js';
import { click, drag, find, frames, typeInto, type Point } from '../browser/support/drive.js';
import { launchBrowser } from '../browser/support/launch.js';
import { projectRoot } from '../browser/support/server.js';
import { serveDemoCopy } from '../browser/source/demo-copy.js';
import { Film } from './film.js';

const viewport = { width: 1000, height: 562 };
const BLOCK = { x: 345, y: 222 };
const panel = (title: string) => `overlay.panels.find((panel) => panel.title === ${title})`;

export async function main() {
  await setup();
  // A build leaves this at "production", in which the demo loads no overlay.
  process.env.NODE_ENV = 'development';
  const demo = await serveDemoCopy();
  const browser = await launchBrowser();
  try {
    for (const [name, take] of Object.entries({ 'drag.gif': filmDrag, 'tuning.png': photographTuning })) {
      const page = await browser.newPage({ viewport });
      await page.goto(`${demo.url}/?level=Keep&quality=high`);
      await page.waitForFunction('window.overlay && game.player.body.isGrounded');
      await page.addStyleTag({ content: '#notice, #keys, #score { display: none }' });
      // A still world keeps the film small.
      await page.evaluate('overlay.time.paused = true');
      await page.keyboard.press('Backquote');
      await page.evaluate(`for (const title of ['World', 'Player']) ${panel('title')}.isOpen = false`);

      writeFileSync(join(projectRoot, 'docs', name), await take(page));
      await page.close();
    }
  } finally {
    await browser.close();
    await demo.close();
  }
}

async function filmDrag(page: Page) {
  await rehearse(page);
  const film = new Film(page);
  await showPointer(page);
  let at = { x: 470, y: 330 };
  const glide = async (to: Point, steps: number) => {
    const from = at;
    for (let step = 1; step <= steps; step++) {
      const share = (1 - Math.cos((step / steps) * Math.PI)) / 2;
      at = { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
      await moveTo(page, at);
      await film.shoot(60);
    }
  };
  await moveTo(page, at);
  await film.shoot(500);
  await glide(BLOCK, 5);
  await page.mouse.click(at.x, at.y);
  await film.shoot(500);
  await glide((await find(page, 'handle', 'Move X')).point, 4);
  await page.mouse.down();
  await glide({ x: at.x + 96, y: at.y }, 12);
  await page.mouse.up();
  await find(page, 'text', /^\+ block/);
  await film.shoot(2600);
  await page.keyboard.press('F9');
  await page.waitForFunction(`overlay.inspect().some(({ label }) => label.startsWith('Saved'))`);
  await frames(page, 4);
  await film.shoot(1500);
  return film.toGif();
}

/** Gets the notice of a project's first move out of the way, and puts Changes where it hides nothing. */
async function rehearse(page: Page) {
  await page.mouse.click(BLOCK.x, BLOCK.y);
  await drag(page, (await find(page, 'handle', 'Move X')).point, { x: 30, y: 0 });
  await page.evaluate(`overlay.undo(), overlay.select([]), ${panel('"Changes"')}.isOpen = true`);
  const { point, rect } = await find(page, 'toolbar', 'Changes');
  await drag(page, point, { x: 44 - rect.x, y: 322 - rect.y });
  await page.waitForFunction(`!overlay.inspect().some(({ label }) => label.startsWith('Collision'))`);
}

async function photographTuning(page: Page) {
  await page.evaluate(`${panel('"Tuning"')}.isOpen = true`);
  await typeInto(page, 'textbox', 'Search constants', 'jumpHeight');
  await click(page, 'button', 'Add to favourites');
  await typeInto(page, 'textbox', 'Search constants', 'keep.ts');
  await typeInto(page, 'spinbutton', 'STAIR_RISE', '5');
  await frames(page, 4);
  return page.screenshot();
}

/** A screenshot has no pointer, so the page draws one. */
function showPointer(page: Page) {
  return page.evaluate(() => {
    const arrow = document.body.appendChild(document.createElement('div'));
    arrow.innerHTML =
      '<svg width="16" height="22"><path d="M1 1v17l4.5-4 3 7 2.5-1-3-7h6z" fill="#fff" stroke="#000"/></svg>';
    arrow.popover = 'manual';
    arrow.style.cssText = 'inset: auto; margin: 0; padding: 0; border: 0; background: none; pointer-events: none';
    arrow.showPopover();
    Object.assign(window, {
      pointAt: (x: number, y: number) => Object.assign(arrow.style, { left: `${x}px`, top: `${y}px` }),
    });
    arrow.style.left = '-50px';
  });
}

async function moveTo(page: Page, { x, y }: Point) {
  await page.mouse.move(x, y);
  await page.evaluate(`pointAt(${x}, ${y})`);
}
