import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Tape } from '../../../../src/source/runtime/tape.js';
import { constant, derived, evaluate, operation, SiteRecord, TraceNode } from '../../../../src/source/runtime/trace.js';

const FILE = { kind: 'code', path: 'main.js', hash: '' } as const;
const ARITIES = { '+': 2, '*': 2, '<': 2, '===': 2, neg: 1, '!': 1, max: 3, hypot: 4 };
const step = fc.tuple(fc.constantFrom(...Object.entries(ARITIES)), fc.array(fc.nat(), { minLength: 4, maxLength: 4 }));

it('answers as the traces do that were written on it', () => {
  const property = fc.property(fc.array(step, { maxLength: 300, size: 'max' }), (steps) => {
    const sites = [1, -2.5, 0, 8, true, '#ff0000'].map((value) => new SiteRecord('literal', FILE, value));
    const offset = new SiteRecord('offset', FILE, 0);
    const nodes = [
      ...sites.map(({ trace }) => trace),
      ...[-1, 0, 0.5, NaN, false, '', 'a'].map((value) => constant(value)),
      new TraceNode('offset', [sites[0]!.trace], 0, 1, offset),
    ];
    for (const [[op, count], picks] of steps) {
      const args = picks.slice(0, count).map((pick) => nodes[pick % nodes.length]!);
      nodes.push(operation(op, args));
    }

    const tape = new Tape();
    const written = nodes.toReversed().map((node) => [node, tape.write(node)] as const);
    const values = new Map([sites[1]!, offset].map((site) => [site, 0.25]));
    sites[3]!.change(9);
    const [valueOf, holds] = [tape.evaluating(values), tape.holding(offset)];
    for (const [node, at] of written) {
      expect(valueOf(at)).toBe(evaluate(node, values));
      expect(holds(at)).toBe(node.sites.includes(offset));
      expect(new Set(tape.sitesIn([at]))).toEqual(new Set(node.sites));
    }
  });
  fc.assert(property, { numRuns: 20 });
});

it('keeps the sources of derived values as they were, however long their chain is', () => {
  const [first, second, other] = [2, true, 5].map((value) => new SiteRecord('literal', FILE, value));
  let chain = derived(0, [first!.trace, second!.trace]);
  for (let link = 0; link < 50_000; link++) chain = derived(0, [chain]);
  const tape = new Tape();
  const at = tape.write(operation('+', [chain, other!.trace]));
  first!.change(3);
  const found = [...tape.sourcesIn([at])].flatMap(([source, value]) =>
    [...tape.sitesIn([source])].map((site) => [site, value]),
  );
  expect(found).toEqual([
    [first, 2],
    [second, true],
  ]);
});
