// Opening, editing and writing large maps, against the least that any tool which reads JSON must do.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundleOf } from '../../scripts/sizes.js';
import type { Row } from './meter.js';

const ROUNDS = 9;
/** How much more an entity may cost among 100,000 than among 10,000, for growth to count as linear. */
const LINEAR = 1.5;

const place = (index: number) => [1, 2, 3].map((axis) => ((index * 7919 * axis) % 200_003) / 100 - 1000);
const crate = (index: number, spell: (numbers: number[]) => unknown) => ({
  type: 'crate',
  name: `crate ${index}`,
  position: spell(place(index)),
  rotation: spell([0, (index % 628) / 100, 0]),
  health: 100,
});
const entities = (count: number, spell: (numbers: number[]) => unknown) => ({
  crates: Array.from({ length: count }, (_, index) => crate(index, spell)),
});

const MAPS: Record<string, (count: number) => string> = {
  'lists.json': (count) =>
    JSON.stringify(
      entities(count, (list) => list),
      null,
      2,
    ),
  'objects.json': (count) =>
    JSON.stringify(
      entities(count, ([x, y, z]) => ({ x, y, z })),
      null,
      2,
    ),
  'one-line.json': (count) => JSON.stringify(entities(count, (list) => list)),
  'big.world': (count) => {
    const object = (_: unknown, index: number) =>
      `[Object]\nrock${index % 9}.mesh\n${place(index)
        .map((part) => part.toFixed(2))
        .join(' ')}\n1 1 1\n0 ${index % 360} 0\n`;
    return `[Initialize]\nterrain.cfg\n5000\n5000\n2500 2500 100\n${Array.from({ length: count }, object).join('')}#`;
  },
};

// Each measurement has a process of its own, with the bundled code, so that neither heap nor JIT carries over.
const RUNNER = `
import { existsSync, readFileSync } from 'node:fs';
const [library, file, mode, rounds] = process.argv.slice(2);
const { parseMap } = await import(library);
const bytes = readFileSync(file);
function scrim() {
  const doc = parseMap(bytes, file);
  const placed = doc.entities.length - 1;
  for (let edit = 0; edit < placed / 100; edit++) doc.set(doc.entities[1 + edit * 100].id, 'position', [edit + 0.5, 1, 2]);
  if (doc.toBytes().length === bytes.length) throw new Error('nothing was written');
}
// CPU time, the collector's threads included, so that a busy machine disturbs it less.
const cpuMs = () => { const { user, system } = process.cpuUsage(); return (user + system) / 1000; };
const time = (work) => { gc(); const start = cpuMs(); work(); return cpuMs() - start; };
const median = (list) => list.sort((a, b) => a - b)[list.length >> 1];
if (mode === 'memory') {
  gc();
  const before = process.memoryUsage.rss() - bytes.length;
  scrim();
  // On Linux, maxRSS starts at that of the parent process.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const peakKiB = /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS;
  console.log(JSON.stringify({ peak: peakKiB * 1024 - before }));
} else {
  const text = bytes.toString();
  const indent = text.includes('\\n') ? 2 : 0;
  const [ours, floor, whole] = [[], [], []];
  for (let round = 0; round < rounds; round++) {
    ours.push(time(scrim));
    if (!file.endsWith('.json')) continue;
    floor.push(time(() => JSON.stringify(JSON.parse(text))));
    whole.push(time(() => Buffer.from(JSON.stringify(JSON.parse(bytes.toString()), null, indent))));
  }
  console.log(JSON.stringify({ ms: median(ours), floorMs: median(floor), wholeMs: median(whole) }));
}`;

export async function benchMaps(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), 'scrim-bench-'));
  try {
    const [library, runner] = [join(folder, 'world.mjs'), join(folder, 'runner.mjs')];
    writeFileSync(library, await bundleOf('parseMap'));
    writeFileSync(runner, RUNNER);
    const measure = (name: string, count: number) => {
      const [file, text] = [join(folder, name), MAPS[name]!(count)];
      writeFileSync(file, text);
      const run = (mode: string) => {
        const args = ['--expose-gc', runner, pathToFileURL(library).href, file, mode, String(ROUNDS)];
        const { stdout, stderr, status } = spawnSync(process.execPath, args, { encoding: 'utf8' });
        if (status !== 0) throw new Error(stderr);
        return JSON.parse(stdout);
      };
      return { bytes: text.length, ...run('time'), ...run('memory') } as Record<
        'bytes' | 'ms' | 'floorMs' | 'wholeMs' | 'peak',
        number
      >;
    };

    return Object.keys(MAPS).flatMap((name): Row[] => {
      const [small, large] = [measure(name, 10_000), measure(name, 100_000)];
      const what = `${name}, 100,000 entities in ${(large.bytes / 1e6).toFixed(1)} MB`;
      const [speed, memory] = [large.ms / large.floorMs, large.peak / large.bytes];
      const growth = [large.ms / small.ms, large.peak / small.peak];
      const linear = {
        work: `${what}: growth from 10,000 entities`,
        target: `linear (at most ${10 * LINEAR}×)`,
        measured: `time ${growth[0]!.toFixed(1)}× (to ${large.ms.toFixed(0)} ms), memory ${growth[1]!.toFixed(1)}× (to ${(large.peak / 1e6).toFixed(0)} MB)`,
        met: growth.every((factor) => factor <= 10 * LINEAR),
      };
      const peak = {
        work: `${what}: peak memory`,
        target: 'at most 10× the file',
        measured: `${memory.toFixed(1)}×`,
        met: memory <= 10,
      };
      if (!name.endsWith('.json')) return [peak, linear];
      return [
        {
          work: `${what}: open, edit 1,000, write`,
          target: 'at most 2× JSON.parse + JSON.stringify',
          measured: `${speed.toFixed(2)}× (${large.ms.toFixed(0)} ms against ${large.floorMs.toFixed(0)} ms); ${(large.ms / large.wholeMs).toFixed(2)}× if those too go from bytes to bytes`,
          met: speed <= 2,
        },
        peak,
        linear,
      ];
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
