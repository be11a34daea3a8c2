// What tracing costs. Each game runs twice in the same browser, as written and instrumented.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import type { Browser } from 'playwright-core';
import { globSync } from 'tinyglobby';
import { findLevels, serveLevels } from '../../game-demo/serve-levels.js';
import scrim from '../../overlay/node/index.js';
import { instrument } from '../../overlay/node/instrument/index.js';
import { frames } from '../browser/support/drive.js';
import { projectRoot, serve } from '../browser/support/server.js';
import { median, Meter, type Row } from './meter.js';

const ROUNDS = Number(process.env.SCRIM_ROUNDS ?? 11);
/** Two pages with the same code differ by a few hundredths for as long as they live, so a steady cost takes several. */
const PAIRS = 8;
const MODES = ['plain', 'traced'] as const;
type Mode = (typeof MODES)[number];
type Sample = Record<Mode, number>;
type Open = (mode: Mode) => Promise<Meter>;

function ratioRow(work: string, most: number, samples: Sample[]): Row {
  const ratio = median(samples.map(({ plain, traced }) => traced / plain));
  const measured = `${ratio.toFixed(2)} × ${median(samples.map(({ plain }) => plain)).toFixed(2)} ms`;
  return { work, target: `≤ ${most} × untraced`, measured, met: ratio <= most };
}

/** Measures both modes in turn, and in either order, so that a busy machine slows both alike. */
async function inTurn(measure: (mode: Mode) => Promise<number>): Promise<Sample[]> {
  const samples = Array.from({ length: ROUNDS }, () => ({ plain: 0, traced: 0 }));
  for (const [round, sample] of samples.entries())
    for (const mode of round % 2 ? MODES : MODES.toReversed()) sample[mode] = await measure(mode);
  return samples;
}

const compare = async (work: string, most: number, measure: (mode: Mode) => Promise<number>) =>
  ratioRow(work, most, await inTurn(measure));

/** Serves `/MODE/` as an empty page beside the games of `pages/traced`. */
async function serveGames() {
  const [three] = buildSync({
    entryPoints: ['three'],
    absWorkingDir: projectRoot,
    bundle: true,
    minify: !process.env.SCRIM_READABLE,
    format: 'esm',
    write: false,
  }).outputFiles;
  const importMap = '<script type="importmap">{ "imports": { "three": "/three.js" } }</script>';
  const files: Record<string, string> = {
    '/three.js': three!.text,
    '/trace.js': readFileSync(join(process.env.SCRIM_BUNDLE!, 'page/trace.js'), 'utf8'),
    '/plain/': importMap,
    '/traced/': `<script src="/trace.js"></script>${importMap}`,
  };
  for (const path of ['particles.js', 'terrain.js', 'level.js']) {
    const text = (files[`/plain/${path}`] = readFileSync(join(projectRoot, 'tests/bench/pages/traced', path), 'utf8'));
    files[`/traced/${path}`] = instrument(text, { path, hash: '', language: 'js', kind: 'module' }).code;
  }
  const server = createServer(({ url }, response) =>
    response.setHeader('Content-Type', url!.endsWith('/') ? 'text/html' : 'text/javascript').end(files[url!]),
  );
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => server.close() };
}

const load = ({ page }: Meter, name: string) =>
  page.evaluate(`import('./${name}').then((game) => void (window.game = game))`);
const cpuMs = async (meter: Meter, count: number, code: string) =>
  (await meter.time(count, () => meter.page.evaluate(code))).cpu;

async function benchParticles(open: Open) {
  const samples = new Map<string, Sample[]>();
  for (let pair = 0; pair < PAIRS; pair++) {
    const meters = { plain: await open('plain'), traced: await open('traced') };
    for (const meter of Object.values(meters)) await load(meter, 'particles.js');
    for (const name of await meters.plain.page.evaluate<string[]>('Object.keys(game.steps)')) {
      const step = (mode: Mode) =>
        cpuMs(meters[mode], 200, `for (let i = 0; i < 200; i++) game.steps['${name}'](0.016)`);
      for (const mode of MODES) for (let round = 0; round < 4; round++) await step(mode);
      samples.set(name, [...(samples.get(name) ?? []), ...(await inTurn(step))]);
    }
    for (const { page } of Object.values(meters)) await page.close();
  }
  return [...samples].map(([name, all]) => ratioRow(`Traced: 20,000 particles as ${name}`, 1.05, all));
}

async function benchStart(open: Open) {
  for (const mode of process.env.SCRIM_READABLE ? MODES : []) {
    const meter = await open(mode);
    await meter.profile(1, () => load(meter, 'terrain.js'));
    await meter.page.close();
  }
  const scriptAlone = await compare('Traced: a script with a terrain loop of two million steps', 1.3, async (mode) => {
    const meter = await open(mode);
    const { cpu } = await meter.time(1, () => load(meter, 'terrain.js'));
    await meter.page.close();
    return cpu;
  });
  const whole = await compare('Traced: start-up with that script, to the first frame', 1.3, async (mode) => {
    const meter = await open('plain');
    const start = `(async () => {
      ${mode === 'traced' ? "await import('/trace.js');" : ''}
      const [three, { scene }] = [await import('three'), await import('/${mode}/terrain.js')];
      new three.WebGLRenderer().render(scene, new three.PerspectiveCamera());
    })()`;
    const cpu = await cpuMs(meter, 1, start);
    await meter.page.close();
    return cpu;
  });
  return [scriptAlone, whole];
}

async function benchGrowth(open: Open): Promise<Row> {
  const build = async (count: number) => {
    const meter = await open('traced');
    await load(meter, 'level.js');
    // The question makes the runtime index every object.
    const code = `{ const { position } = game.build(${count}), tracer = __scrimTracer;
      const spacing = tracer.sitesOf(tracer.traceOf(position, 'z')).find((site) => site.value === 2.5);
      if (tracer.dependentsOf(spacing).length !== ${count * 4}) throw new Error('Not every object was traced'); }`;
    const cpu = await cpuMs(meter, 1, code);
    await meter.page.close();
    return cpu;
  };
  const [few, many] = [[] as number[], [] as number[]];
  for (let round = 0; round < Math.min(ROUNDS, 3); round++)
    [few[round], many[round]] = [await build(1000), await build(10_000)];
  const measured = `${median(few).toFixed(0)} ms, ${median(many).toFixed(0)} ms`;
  return {
    work: 'Traced: a level of 1,000 and of 10,000 objects',
    target: 'linear',
    measured,
    met: median(many) <= median(few) * 11,
  };
}

async function benchHeap(open: Open): Promise<Row> {
  const meter = await open('traced');
  await load(meter, 'level.js');
  const heapAfter = async (count: number) => {
    for (let done = 0; done < count; done += 500)
      await meter.page.evaluate('for (let i = 0; i < 500; i++) game.frame(0.016)');
    return meter.collectGarbage();
  };
  await meter.page.evaluate('void game.build(200)');
  const [before, after] = [await heapAfter(1000), await heapAfter(10_000)];
  await meter.page.close();
  const measured = `${before.toFixed(0)} kB, then ${after.toFixed(0)} kB`;
  return { work: 'Traced: heap over 10,000 frames that spawn', target: 'level', measured, met: after - before < 100 };
}

const STOP = 'game.renderer.setAnimationLoop(null)';

/** Each page warms up for as many frames, and only the one that is measured runs. */
async function sampleDemo(browser: Browser, urls: Record<Mode, string>, order: readonly Mode[]) {
  const meters = {} as Record<Mode, Meter>;
  const start = async (mode: Mode) => {
    const page = await browser.newPage({ viewport: { width: 320, height: 180 } });
    page.on('pageerror', (error) => console.error(error));
    page.setDefaultTimeout(120_000);
    await page.goto(`${urls[mode]}/?quality=low`);
    await page.waitForFunction('window.overlay');
    if ((await page.evaluate('window.__scrimTracer?.files().length > 0')) !== (mode === 'traced'))
      throw new Error(`The demo is not ${mode}`);
    meters[mode] = await Meter.of(page);
    await frames(page, 600);
    await page.evaluate(STOP);
  };
  await Promise.all(order.map(start));
  const samples = await inTurn(async (mode) => {
    const meter = meters[mode];
    const frame = () => meter.page.evaluate<number>('game.renderer.info.render.frame');
    await meter.page.evaluate('game.start()');
    await frames(meter.page, 5);
    const before = await frame();
    const { cpu } = await meter.time(1, () => frames(meter.page, 40));
    const count = (await frame()) - before;
    await meter.page.evaluate(STOP);
    return cpu / count;
  });
  for (const { page } of Object.values(meters)) await page.close();
  return samples;
}

async function benchDemoFrame(browser: Browser) {
  const serveDemo = (mode: Mode) =>
    serve({
      plugins: [
        scrim({ source: mode === 'traced', maps: ['game-demo/levels/*/*.world'], overrides: false }),
        serveLevels(findLevels()),
      ],
      cacheDir: join(projectRoot, `.cache/vite-bench-${mode}`),
    });
  const [plain, traced] = [await serveDemo('plain'), await serveDemo('traced')];
  const samples: Sample[] = [];
  try {
    for (let pair = 0; pair < PAIRS; pair++)
      samples.push(
        ...(await sampleDemo(browser, { plain: plain.url, traced: traced.url }, pair % 2 ? MODES : MODES.toReversed())),
      );
  } finally {
    await Promise.all([plain.close(), traced.close()]);
  }
  return ratioRow('Traced: a frame of the demo', 1.05, samples);
}

/** Instruments three's add-ons, file by file, until 50,000 lines are done. */
export function benchTransform(): Row {
  const texts: string[] = [];
  let lines = 0;
  for (const path of globSync('node_modules/three/examples/jsm/{controls,geometries,loaders}/*.js', {
    cwd: projectRoot,
    absolute: true,
  }).sort()) {
    if (lines >= 50_000) break;
    texts.push(readFileSync(path, 'utf8'));
    lines += texts.at(-1)!.split('\n').length;
  }
  // Bundled, as it ships: the module runner that loads the benchmarks makes every call between files slower.
  const outfile = join(projectRoot, '.cache/bench-instrument.cjs');
  buildSync({
    entryPoints: [join(projectRoot, 'overlay/node/instrument/index.ts')],
    bundle: true,
    platform: 'node',
    outfile,
  });
  const bundled: { instrument: typeof instrument } = createRequire(import.meta.url)(outfile);
  const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
  for (const text of texts) bundled.instrument(text, { path: 'addon.js', hash: '', language: 'js', kind: 'module' });
  const seconds = (performance.now() - start) / 1000;
  const measured = `${seconds.toFixed(2)} s (${(process.cpuUsage(cpuBefore).user / 1e6).toFixed(2)} s of CPU)`;
  return {
    work: `Instrumenting ${lines.toLocaleString('en')} lines`,
    target: '< 2 s',
    measured,
    met: lines >= 50_000 && seconds < 2,
  };
}

const LOOPS = { particles: benchParticles, start: benchStart, growth: benchGrowth, heap: benchHeap };

/** `wants` says which parts to run: `source-demo`, and `source-` with a key of `LOOPS`. */
export async function benchSource(browser: Browser, wants: (part: string) => boolean): Promise<Row[]> {
  const rows: Row[] = [];
  const server = await serveGames();
  const open: Open = async (mode) => {
    const page = await browser.newPage();
    await page.goto(`${server.url}/${mode}/`);
    return Meter.of(page);
  };
  try {
    for (const [name, part] of Object.entries(LOOPS))
      if (wants(`source-${name}`)) rows.push(...[await part(open)].flat());
  } finally {
    server.close();
  }
  if (wants('source-demo')) rows.push(await benchDemoFrame(browser));
  return rows;
}
