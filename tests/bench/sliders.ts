import type { Browser } from 'playwright-core';
import { median, Meter, type Row } from './meter.js';

const NAMES = {
  none: 'Empty page',
  scrim: 'Scrim',
  imgui: 'Dear ImGui',
  lil: 'lil-gui',
  tweakpane: 'Tweakpane',
} as const;
type Name = keyof typeof NAMES;
const PANELS = {
  sliders: { title: '200 sliders', ofImGui: 0.5 },
  mixed: { title: '200 mixed widgets', ofImGui: 0.55 },
} as const;
type Panel = keyof typeof PANELS;
const IDLE_OF_IMGUI = 0.12;
const CHANGING = [200, 1, 0] as const;
const ROUNDS = Number(process.env.SCRIM_ROUNDS ?? 11);
const FRAMES = 40;
const WARM_UP_FRAMES = 200;

/** Gives the rows, and Dear ImGui's milliseconds for the first panel, which the editor is held to. */
export async function benchSliders(browser: Browser, url: string): Promise<{ rows: Row[]; imguiMs: number }> {
  const results = [];
  for (const panel of (process.env.SCRIM_PANELS?.split(',') ?? Object.keys(PANELS)) as Panel[])
    results.push(await benchPanel(browser, url, panel));
  return { rows: results.flatMap(({ rows }) => rows), imguiMs: results[0]!.imguiMs };
}

async function benchPanel(browser: Browser, url: string, panel: Panel) {
  const { title, ofImGui } = PANELS[panel];
  const names = (process.env.SCRIM_GUIS?.split(',') ?? Object.keys(NAMES)) as Name[];
  const meters = new Map<Name, Meter>();
  const call = (name: Name, code: string) => meters.get(name)!.page.evaluate(`bench.${code}`);
  const running = async <Result>(
    name: Name,
    changing: number,
    measure: (run: () => Promise<unknown>) => Promise<Result>,
    frames = FRAMES,
  ) => {
    await call(name, 'setRunning(true)');
    await call(name, `run(5, ${changing})`);
    const result = await measure(() => call(name, `run(${frames}, ${changing})`));
    await call(name, 'setRunning(false)');
    return result;
  };

  for (const name of names) {
    const page = await browser.newPage({ viewport: { width: 1600, height: 1000 } });
    page.on('pageerror', (error) => console.error(error));
    await page.goto(`${url}/tests/bench/pages/sliders.html?gui=${name}&panel=${panel}`);
    await page.waitForFunction('window.bench');
    meters.set(name, await Meter.of(page));
    for (const changing of [200, 0]) await running(name, changing, (run) => run(), WARM_UP_FRAMES);
  }

  // The GUIs take turns, so that a slow spell of the machine falls on all of them.
  const samples = new Map<string, { cpu: number; wall: number }[]>();
  for (let round = 0; round < ROUNDS; round++) {
    for (const changing of CHANGING) {
      for (const [name, meter] of meters) {
        const sample = await running(name, changing, (run) => meter.time(FRAMES, run));
        samples.set(`${name} ${changing}`, [...(samples.get(`${name} ${changing}`) ?? []), sample]);
      }
    }
  }
  const middle = (name: Name, changing: number, which: 'cpu' | 'wall') =>
    median((samples.get(`${name} ${changing}`) ?? []).map((sample) => sample[which]));
  const net = (name: Name, changing: number) => middle(name, changing, 'cpu') - middle('none', changing, 'cpu');
  console.log(
    `\n| ${title}, ms a frame | All changing | One | None | On the wall, all changing |\n| --- | --- | --- | --- | --- |`,
  );
  for (const name of names) {
    const cells = CHANGING.map((changing) =>
      (name === 'none' ? middle(name, changing, 'cpu') : net(name, changing)).toFixed(2),
    );
    console.log(`| ${NAMES[name]} | ${cells.join(' | ')} | ${middle(name, 200, 'wall').toFixed(0)} |`);
  }

  const scrim = meters.get('scrim')!;
  const counts = (changing: number) => running('scrim', changing, (run) => scrim.counts(FRAMES, run));
  const allocated = (changing: number) => running('scrim', changing, (run) => scrim.allocated(FRAMES, run));
  if (process.env.SCRIM_READABLE)
    for (const changing of [200, 0]) await running('scrim', changing, (run) => scrim.profile(100, run), 100);
  const bytes = [await allocated(0), await allocated(1), await allocated(200)];
  const [all, one, none] = [await counts(200), await counts(1), await counts(0)];
  const requestsBefore = Number(await call('scrim', 'frameRequests'));
  if (requestsBefore === 0) throw new Error('Frame requests are not being counted.');
  const closed = await scrim.counts(FRAMES, () => call('scrim', `run(${FRAMES}, 200)`));
  const closedRequests = Number(await call('scrim', 'frameRequests')) - requestsBefore;
  for (const { page } of meters.values()) await page.close();

  const ratio = (other: Name, changing: number) => net('scrim', changing) / net(other, changing);
  const percent = (share: number) => `${(share * 100).toFixed(1)}%`;
  const rows = [
    {
      work: `${title}, all changing`,
      target: `at most ${ofImGui} of Dear ImGui and 0.1 of lil-gui; at most 2 draw calls`,
      measured: `${ratio('imgui', 200).toFixed(2)} and ${ratio('lil', 200).toFixed(3)}; ${all.draws} draw calls`,
      met: ratio('imgui', 200) <= ofImGui && ratio('lil', 200) <= 0.1 && all.draws <= 2,
    },
    {
      work: 'The same, none changing',
      target: `no GL call; at most ${IDLE_OF_IMGUI} of Dear ImGui`,
      measured: `${none.calls} GL calls; ${ratio('imgui', 0).toFixed(2)}`,
      met: none.calls === 0 && ratio('imgui', 0) <= IDLE_OF_IMGUI,
    },
    {
      work: 'One of the 200 changing',
      target: 'uploads and repaints at most a quarter of what all changing does',
      measured: `${percent(one.bytes / all.bytes)} of the bytes, ${percent(one.pixels / all.pixels)} of the pixels`,
      met: all.bytes > 0 && one.bytes <= all.bytes / 4 && one.pixels <= all.pixels / 4,
    },
    {
      work: `Steady frames of the ${title}`,
      target: 'under 1 kB allocated a frame',
      measured: `${bytes.map((each) => each.toFixed(0)).join(', ')} bytes with none, one and all changing`,
      met: Math.max(...bytes) < 1000,
    },
    {
      work: 'Closed',
      target: 'no frame callback, no GL call',
      measured: `${closedRequests} frame callbacks, ${closed.calls} GL calls`,
      met: closedRequests === 0 && closed.calls === 0,
    },
  ];
  return { rows, imguiMs: net('imgui', 200) };
}
