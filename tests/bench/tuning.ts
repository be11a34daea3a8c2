// The Tuning panel in a game with many constants, against the same game with few.
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import scrim from '../../overlay/node/index.js';
import { click, find, frames } from '../browser/support/drive.js';
import { projectRoot, scratchFolder, serve } from '../browser/support/server.js';
import { median, Meter, type Row } from './meter.js';

const gameWith = (count: number) => `import { PerspectiveCamera, Scene } from 'three';
import { attach } from 'three-scrim';
${Array.from({ length: count }, (_, index) => `export const SPEED_${index} = ${index}.5;`).join('\n')}
const renderer = { domElement: document.querySelector('canvas'), render() {} };
window.overlay = attach({ renderer, scene: new Scene(), camera: new PerspectiveCamera() });`;

async function measure(browser: Browser, count: number) {
  const { path, remove } = scratchFolder();
  const canvas = '<canvas style="position: fixed; width: 100%; height: 100%"></canvas>';
  writeFileSync(join(path, 'index.html'), `${canvas}<script type="module" src="./game.js"></script>`);
  writeFileSync(join(path, 'game.js'), gameWith(count));
  symlinkSync(join(projectRoot, 'node_modules'), join(path, 'node_modules'), 'junction');
  const server = await serve({
    root: path,
    plugins: [scrim({ source: true })],
    server: { fs: { allow: [projectRoot, path] } },
  });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  try {
    await page.goto(server.url);
    await page.waitForFunction('window.overlay');
    await page.evaluate(`overlay.open(), overlay.panels.find(({ title }) => title === 'Tuning').isOpen = true`);
    await find(page, 'spinbutton', 'SPEED_0');
    await click(page, 'textbox', 'Search constants');
    await frames(page, 240);
    const meter = await Meter.of(page);
    const [steady, search] = [[] as number[], [] as number[]];
    for (let round = 0; round < 9; round++) {
      steady.push((await meter.time(30, () => frames(page, 30))).cpu);
      search.push((await meter.time(1, () => page.keyboard.press(String(round)).then(() => frames(page)))).cpu);
      await page.keyboard.press('Backspace');
      await frames(page);
    }
    return { steady: median(steady), search: median(search) };
  } finally {
    await page.close();
    await server.close();
    remove();
  }
}

export async function benchTuning(browser: Browser): Promise<Row[]> {
  const [few, many] = [await measure(browser, 50), await measure(browser, 5000)];
  const both = (key: keyof typeof few) => `${many[key].toFixed(2)} ms, against ${few[key].toFixed(2)} ms with 50`;
  return [
    {
      work: 'Tuning with 5,000 constants: a frame',
      target: 'at most 1.5 of one with 50',
      measured: both('steady'),
      met: many.steady <= few.steady * 1.5,
    },
    {
      work: 'Tuning with 5,000 constants: a key of a search',
      target: 'under 16 ms',
      measured: both('search'),
      met: many.search < 16,
    },
  ];
}
