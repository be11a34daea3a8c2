// The editor on large scenes, through the public API. Figures are main-thread CPU, less that of the same page at rest.
import type { Browser, Page } from 'playwright-core';
import { click, find } from '../browser/support/drive.js';
import { median, Meter, type Row } from './meter.js';

const ROUNDS = 7;
const ms = (value: number) => `${value.toFixed(value < 10 ? 2 : 1)} ms`;

function row(work: string, limit: number, peer: string, ours: number, theirs: number): Row {
  const ratio = Math.max(0, ours) / theirs;
  const measured = `${ratio.toPrecision(2)} (${ms(Math.max(0, ours))} against ${ms(theirs)})`;
  return { work, target: `at most ${limit} of ${peer}`, measured, met: ratio <= limit };
}

async function open(browser: Browser, url: string, query: string) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.on('pageerror', (error) => console.error(error));
  await page.goto(`${url}/tests/bench/pages/editor.html?${query}`);
  await page.waitForFunction('window.overlay');
  const meter = await Meter.of(page);
  const once = async (script: string) => (await meter.time(1, () => page.evaluate(script))).cpu;
  /** The median of `script` less `baseline`, taken in turn after two rounds to warm up. `before` is not counted. */
  async function cpu(script: string, baseline = '0', before = '0', rounds = ROUNDS) {
    const costs: number[] = [];
    for (let round = -2; round < rounds; round++) {
      await page.evaluate(before);
      const cost = (await once(script)) - (await once(baseline));
      if (round >= 0) costs.push(cost);
    }
    return median(costs);
  }
  const perFrame = async (step = 'undefined', total = 30) => (await cpu(`bench.frames(${total}, ${step})`)) / total;
  return { page, meter, cpu, perFrame };
}

/** Presses a handle, and gives the step that drags it to and fro. */
async function grab(page: Page, label: string) {
  const { point } = await find(page, 'handle', label);
  await page.evaluate(`bench.send('pointerdown', ${JSON.stringify(point)}, 1)`);
  return `(index) => bench.send('pointermove', { x: ${point.x} + 20 + index * 3, y: ${point.y} }, 1)`;
}

const RELEASE = `bench.send('pointerup', { x: 700, y: 360 }, 0)`;
const CLICK = 'bench.click(bench.nextPixel())';
const RAYCAST = 'void bench.raycast(bench.nextPixel())';

/** Moves every cube, as is done before each pick. */
const shuffle = (count: number) =>
  `overlay.select([]), bench.move(${count}, (window.way = -(window.way ?? 0.2))), bench.frames(1)`;

async function steadyFrame({ page, perFrame }: Awaited<ReturnType<typeof open>>) {
  const empty = await perFrame();
  await page.evaluate('overlay.open(), overlay.select(bench.cubes[5]), bench.frames(120)');
  return (await perFrame()) - empty;
}

async function manyObjects(browser: Browser, url: string) {
  const few = await open(browser, url, 'cubes=1000');
  const small = await steadyFrame(few);
  await few.page.evaluate('bench.frames(1800)');
  const bytes = await few.meter.allocated(240, () => few.page.evaluate('bench.frames(240)'));
  // A click also fills the inspector and the outliner, which is no part of picking.
  const selecting = await few.cpu(CLICK, '0', shuffle(1000), 21);
  const fewRays = await few.cpu(RAYCAST, '0', shuffle(1000), 21);
  await few.page.close();

  const many = await open(browser, url, 'cubes=100000');
  const { page, cpu } = many;
  const large = await steadyFrame(many);
  const update = await cpu('bench.scene.updateMatrixWorld()');
  const reopen = await cpu('overlay.open(), bench.frames(2)', 'bench.frames(2)', 'overlay.close()');

  await click(page, 'textbox', 'Search');
  const type = `(() => {
    const active = document.activeElement;
    const input = active.shadowRoot?.activeElement ?? active;
    input.value = 'crate ' + (window.digit = ((window.digit ?? 0) + 1) % 10) + '7';
    input.dispatchEvent(new InputEvent('input', { bubbles: true, composed: true }));
  })(), bench.frames(2)`;
  const search = await cpu(type, 'bench.frames(2)');
  await find(page, 'treeitem', `Crate ${await page.evaluate<number>('digit')}7`);
  await page.keyboard.press('Escape');

  const pick = (await cpu(CLICK, '0', shuffle(100_000), 21)) - selecting;
  const raycast = (await cpu(RAYCAST, '0', shuffle(100_000), 21)) - fewRays;
  await page.close();
  return [
    {
      work: 'Steady frames, editor open with a selection',
      target: 'under 1 kB a frame',
      measured: `${Math.round(bytes)} bytes`,
      met: bytes < 1000,
    },
    row('Editor open on 100,000 objects: a frame', 1.5, 'one with 1,000', large, small),
    row('Editor open on 100,000 objects: reopening', 5, '`updateMatrixWorld`', reopen, update),
    row('Editor open on 100,000 objects: outliner search', 5, '`updateMatrixWorld`', search, update),
    row('Picking among 100,000 moving meshes (each side less its time among 1,000)', 0.5, '`Raycaster`', pick, raycast),
  ];
}

async function manyTriangles(browser: Browser, url: string) {
  const { page, cpu, perFrame } = await open(browser, url, 'triangles=1000000');
  const raycast = await cpu(RAYCAST);
  await page.evaluate('overlay.open(), overlay.select(bench.cubes[0]), bench.frames(30)');
  await page.evaluate(`window.long = [],
    new PerformanceObserver((list) => long.push(...list.getEntries())).observe({ type: 'longtask' }), bench.frames(2)`);
  await page.mouse.click(500, 450);
  await page.evaluate('bench.frames(240)');
  const long = await page.evaluate<number[]>('long.map(({ duration }) => duration)');
  if ((await page.evaluate('overlay.selection[0]?.name')) !== 'Land') throw new Error('The click missed the land.');
  const pick = (await cpu(`for (let count = 0; count < 20; count++) ${CLICK}`)) / 20;

  await page.evaluate('overlay.select(bench.cubes[0])');
  await page.keyboard.press('y');
  const following = await perFrame(await grab(page, 'Move X'));
  if ((await page.evaluate('bench.cubes[0].position.y')) === 0) throw new Error('The cube did not follow the ground.');
  await page.evaluate(RELEASE);
  await page.keyboard.press('y');
  const level = await perFrame(await grab(page, 'Move X'));
  await page.close();
  const measured = long.length === 0 ? 'none' : `${long.length}, the longest ${ms(Math.max(...long))}`;
  return [
    row('A click on a million triangles', 0.02, '`Raycaster`', pick, raycast),
    row('Following the ground on a million triangles', 0.02, '`Raycaster`', following - level, raycast),
    { work: 'Warming up a million triangles', target: 'no long task', measured, met: long.length === 0 },
  ];
}

async function manySelected(browser: Browser, url: string) {
  const { page, perFrame } = await open(browser, url, 'cubes=10000');
  const empty = await perFrame();
  const plain = (await perFrame('(index) => bench.move(10000, index % 2 ? 1 : -1)')) - empty;
  await page.evaluate('overlay.open(), overlay.select(bench.cubes)');
  const start = await page.evaluate('bench.cubes.at(-1).position.x');
  const step = await grab(page, 'Move X');
  // The game's renderer would update their matrices, so that counts too.
  const drag = (await perFrame(`(index) => ((${step})(index), bench.scene.updateMatrixWorld())`)) - empty;
  if ((await page.evaluate('bench.cubes.at(-1).position.x')) === start) throw new Error('The drag moved nothing.');
  await page.close();
  return [row('Dragging 10,000 selected objects: a frame', 4, 'a plain loop', drag, plain)];
}

/** The longest task of the first opening, in a fresh page each time. It counts the waits for GL that a script makes. */
async function firstOpening(browser: Browser, url: string): Promise<Row[]> {
  const longest: number[] = [];
  for (let round = 0; round < 5; round++) {
    const { page, meter } = await open(browser, url, 'cubes=2000');
    await page.evaluate(`window.long = [0], bench.frames(10).then(() => new PerformanceObserver((list) =>
      long.push(...list.getEntries().flatMap(({ scripts }) => scripts.map(({ duration }) => duration))),
    ).observe({ type: 'long-animation-frame' }))`);
    const openIt = () => page.keyboard.press('Backquote').then(() => page.evaluate('bench.frames(20)'));
    await (process.env.SCRIM_READABLE && round === 4 ? meter.profile(1, openIt) : openIt());
    await find(page, 'treeitem', 'Crate 0');
    longest.push(await page.evaluate<number>('Math.max(...long)'));
    await page.close();
  }
  const time = median(longest);
  const measured = time === 0 ? 'no frame of 50 ms' : ms(time);
  return [{ work: 'The first opening, on 2,000 objects', target: 'no script of 50 ms', measured, met: time < 50 }];
}

const PARTS = { opening: firstOpening, objects: manyObjects, triangles: manyTriangles, selected: manySelected };

/** Measures the first opening, 100,000 objects, a million triangles and a selection of 10,000. */
export async function benchEditor(browser: Browser, url: string, wants: (part: string) => boolean): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, part] of Object.entries(PARTS))
    if (wants(`editor-${name}`)) rows.push(...(await part(browser, url)));
  return rows;
}
