import { createContext, runInContext } from 'node:vm';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { instrument } from '../../../../overlay/node/instrument/index.js';
import { installTracer } from '../../../../src/source/runtime/tracer.js';
import { Mark } from '../../../../src/source/types.js';
import { generateProgram } from './programs.js';

const numRuns = Number(process.env.SCRIM_PROGRAMS ?? 60);
const seeds = fc.noShrink(fc.noBias(fc.integer()));

function execute(text: string, mode: 'plain' | 'traced' | 'bare') {
  const log: string[] = [];
  const context = createContext({
    log: (...values: unknown[]) => void log.push(JSON.stringify(values)),
    opaque: (n: number) => n,
  });
  const tracer = mode === 'traced' ? installTracer(runInContext('globalThis', context)) : undefined;
  runInContext(
    mode === 'plain' ? text : instrument(text, { path: 'p.js', hash: '', language: 'js', kind: 'script' }).code,
    context,
  );
  return { log, out: context.out as number[], tracer: tracer! };
}

it('generated programs compute the same traced, plain, and instrumented with no runtime', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const text = generateProgram(seed);
      const { log } = execute(text, 'plain');
      expect(execute(text, 'traced').log).toEqual(log);
      expect(execute(text, 'bare').log).toEqual(log);
    }),
    { numRuns },
  );
});

it('a trace foretells what a program gives once one of its literals is rewritten', () => {
  let checked = 0;
  fc.assert(
    fc.property(seeds, (seed) => {
      const text = generateProgram(seed);
      const { out, tracer } = execute(text, 'traced');
      const traces = out.map((_, index) => tracer.traceOf(out, String(index)));
      const sites = new Set(
        traces.flatMap((trace) => (trace ? tracer.sitesOf(trace) : [])).filter(({ kind }) => kind === 'literal'),
      );
      for (const site of sites) {
        const values = new Map([[site, (site.value as number) + 0.25]]);
        // Where the number decides something, or was lost from sight, the program may go another way.
        if (!tracer.escapesOf(site).every((escape) => escape.isSame(values))) continue;
        const { start, end } = tracer.describe(site)!;
        const after = execute(`${text.slice(0, start)}(${values.get(site)})${text.slice(end)}`, 'plain').out;
        traces.forEach((trace, index) => {
          if (!trace || trace.marks & Mark.unknown) return;
          expect(
            tracer.evaluate(trace, values),
            `${text.slice(0, start)}⟦⟧${text.slice(start)}\nitem ${index}`,
          ).toBeCloseTo(after[index]!, 6);
          checked++;
        });
      }
    }),
    { numRuns },
  );
  expect(checked).toBeGreaterThan(numRuns);
});
