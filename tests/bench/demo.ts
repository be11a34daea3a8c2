import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { findLevels, serveLevels } from '../../game-demo/serve-levels.js';
import scrim from '../../overlay/node/index.js';
import { find, frames } from '../browser/support/drive.js';
import { projectRoot, serve } from '../browser/support/server.js';
import { median, Meter, type Row } from './meter.js';

const ROUNDS = Number(process.env.SCRIM_ROUNDS ?? 11);
const MOVES = 20;
const WARM_UP_MOVES = 300;

/** The demo as it starts, with the editor open and a CollBox dragged, net of the same mouse moves with it closed. */
export async function benchDemo(browser: Browser, imguiMs: number): Promise<Row[]> {
  // Every drag is cancelled and nothing is exported, so the maps are only read.
  const plugins = [scrim({ maps: ['game-demo/levels/*/*.world'], overrides: false }), serveLevels(findLevels())];
  const server = await serve({ plugins, cacheDir: join(projectRoot, '.cache/vite-bench-demo') });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  try {
    page.on('pageerror', (error) => console.error(error));
    await page.goto(`${server.url}/?quality=low`);
    await page.waitForFunction('window.overlay');
    const meter = await Meter.of(page);
    await page.evaluate(`overlay.open(); overlay.select([game.scene.getObjectByName('CollBox')])`);
    const { point } = await find(page, 'handle', 'Move X');

    /** How many frames the last `counted` run drew. Software WebGL keeps no steady rate. */
    let drawn = 0;
    const counted = (run: () => Promise<unknown>) => async () => {
      const frame = () => page.evaluate<number>('game.renderer.info.render.frame');
      const before = await frame();
      await run();
      drawn = (await frame()) - before;
    };
    const sweep = (moves = MOVES, isHeld = true) => meter.sweep(point, -120, moves, isHeld);
    const dragging = async <Result>(measure: () => Promise<Result>) => {
      await page.evaluate('overlay.open()');
      await frames(page, 3);
      await page.mouse.move(point.x, point.y);
      await page.mouse.down();
      const result = await measure();
      const x = await page.evaluate('overlay.selection[0].position.x');
      await page.keyboard.press('Escape');
      await page.mouse.up();
      await frames(page, 2);
      if (x === (await page.evaluate('overlay.selection[0].position.x'))) throw new Error('The drag moved nothing');
      return result;
    };
    const cpuMs = async (isHeld = true) =>
      (
        await meter.time(
          1,
          counted(() => sweep(MOVES, isHeld)),
        )
      ).cpu / drawn;

    await dragging(() => sweep(WARM_UP_MOVES));
    const samples: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const open = await dragging(cpuMs);
      await page.evaluate('overlay.close()');
      await page.mouse.move(point.x, point.y);
      await frames(page, 3);
      samples.push(open - (await cpuMs(false)));
    }
    const { draws } = await dragging(() => meter.counts(MOVES, sweep));
    await page.mouse.move(point.x - 300, point.y + 250);
    // Picking builds its search trees once the pointer is over the world, which is not steady work.
    await frames(page, 600);
    const bytes = await meter.allocated(MOVES, () => frames(page, MOVES));

    const netMs = median(samples);
    return [
      {
        work: 'The full editor open on the demo, dragging a gizmo',
        target: "no more than Dear ImGui's 200 sliders; at most 4 draw calls",
        measured: `${netMs.toFixed(2)} ms against ${imguiMs.toFixed(2)}; ${draws} draw calls`,
        met: netMs <= imguiMs && draws <= 4,
      },
      {
        work: 'Steady frames of the editor on the demo, with a selection',
        target: 'under 1 kB allocated a frame',
        measured: `${bytes.toFixed(0)} bytes`,
        met: bytes < 1000,
      },
    ];
  } finally {
    await page.close();
    await server.close();
  }
}
