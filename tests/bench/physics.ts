// The editor beside a Rapier world of 2,000 colliders. Figures are main-thread CPU, less that of the game with no Scrim.
import type { Browser } from 'playwright-core';
import { click } from '../browser/support/drive.js';
import { median, Meter, type Row } from './meter.js';

const [ROUNDS, FRAMES] = [5, 20];

export async function benchPhysics(browser: Browser, url: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const moving of [0, 200]) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    page.on('pageerror', (error) => console.error(error));
    await page.goto(`${url}/tests/bench/pages/physics.html?moving=${moving}`);
    await page.waitForFunction('window.bench');
    const meter = await Meter.of(page);
    const perFrame = async (world: string) =>
      (await meter.time(FRAMES, () => page.evaluate(`bench.frames(${FRAMES}, '${world}')`))).cpu;
    /** The medians of two measurements, taken in turn after a round to warm up. */
    async function inTurn(first: () => Promise<number>, second: () => Promise<number>) {
      const rounds: [number, number][] = [];
      for (let round = 0; round <= ROUNDS; round++) rounds.push([await first(), await second()]);
      return [0, 1].map((side) => median(rounds.slice(1).map((pair) => pair[side]!))) as [number, number];
    }
    const switched = async () => {
      await click(page, 'button', 'Show colliders');
      await page.evaluate('bench.frames(5)');
      return (await perFrame('watched')) - plain;
    };
    const [plain, closed] = await inTurn(
      () => perFrame('plain'),
      () => perFrame('watched'),
    );
    await page.evaluate('overlay.open(), overlay.select(bench.scene.children[1225]), bench.frames(30)');
    const [drawn, usual] = await inTurn(switched, switched);
    await page.close();
    const compare = (ours: number, theirs: number) =>
      `${(ours / theirs).toPrecision(2)} (${ours.toFixed(2)} ms against ${theirs.toFixed(2)})`;
    const work = `2,000 colliders, ${moving} of them moving`;
    rows.push(
      {
        work: `${work}: drawn`,
        target: "at most 2 of the editor's usual frame",
        measured: compare(drawn, usual),
        met: drawn <= 2 * usual,
      },
      {
        work: `${work}: closed`,
        target: 'at most 1.05 of the game alone',
        measured: compare(closed, plain),
        met: closed <= 1.05 * plain,
      },
    );
  }
  return rows;
}
