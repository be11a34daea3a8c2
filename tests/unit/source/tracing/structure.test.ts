import { describe, expect, it } from 'vitest';
import type { Step } from '../../../../src/source/types.js';
import { run } from '../traced.js';

const chain = (step: Step | undefined): string[] =>
  step ? [...chain(step.parent), `${step.kind} ${step.construct?.callee ?? ''}`.trim()] : [];

describe('an origin', () => {
  const text = `import * as THREE from 'three';
    function makeHouse(x) {
      const group = new THREE.Group();
      const roof = new THREE.Mesh();
      group.add(roof);
      return group;
    }
    class Tower extends THREE.Group {}
    export const inn = makeHouse(1);
    export const tower = new Tower();
    export const houses = [];
    for (const { x } of [
      { x: 2 },
      { x: 3 },
    ]) houses.push(makeHouse(x));
    export const found = houses.find(() => true);`;
  const { exports, tracer } = run(text);

  it('has the name that the code gives the object, and the calls that led to it', () => {
    const objects = [exports.inn, exports.inn.children[0], exports.tower, exports.houses[0]];
    expect(objects.map((object) => tracer.originOf(object)!.name)).toEqual(['inn', 'roof', 'tower', 'group']);
    const { step } = tracer.originOf(exports.houses[1].children[0])!;
    expect(chain(step)).toEqual(['module', 'turn', 'call makeHouse', 'call THREE.Mesh']);
    expect([step.construct!.line, step.parent!.construct!.line]).toEqual([4, 15]);
  });

  it('tells invocations apart, and knows the row of a turn', () => {
    const [first, second] = exports.houses.map((house: any) => tracer.originOf(house)!.step.parent!);
    expect(tracer.originOf(exports.houses[0].children[0])!.step.parent).toBe(first);
    expect(second).not.toBe(first);
    expect(second.construct).toBe(first.construct);
    const { row, index } = second.parent!;
    expect([text.slice(row!.start, row!.end), index]).toEqual(['{ x: 3 }', 1]);
  });
});

describe('an outline', () => {
  it('labels literals as the code names them, with their comments', () => {
    const { tracer } = run({
      'config.ts': `import { Color, Vector3 } from 'three';
        // How fast a jump starts,
        // in metres a second.
        export const JUMP_SPEED = 9;
        let debug = false; // Shows the colliders.
        const RULES = Object.freeze({ foe: { hp: 30 }, 'boss-hp': -90, tint: new Color('#ff0044') } as const);
        const SPAWN = new Vector3(0.5, 1, 2), DOUBLE = JUMP_SPEED * 2;
        const [COUNT, { far }] = [3, { far: 80 }];
        const TREES = [[10, 11]];
        class Bat {
          /** How far it dives. */
          swoop = 2.5;
          static #most = 12;
          reach: number;
          constructor(options: any, public size = 0.4) { this.reach = options.reach ?? 7; }
          flap() { this.reach = 8; }
        }
        (() => { const drag = 0.98, unread = 3; return () => drag; })();`,
    });
    const labelled = tracer.outline(tracer.files()[0]!).sites.filter(({ label }) => label);
    expect(
      labelled.map(({ label, naming, site, comment }) => [label, naming, site.value, comment ?? []].flat().join(' | ')),
    ).toEqual([
      'JUMP_SPEED | constant | 9 | How fast a jump starts, in metres a second.',
      'debug | constant | false | Shows the colliders.',
      'RULES.foe.hp | member | 30',
      "RULES['boss-hp'] | member | -90",
      'RULES.tint | member | #ff0044',
      'SPAWN.x | member | 0.5',
      'SPAWN.y | member | 1',
      'SPAWN.z | member | 2',
      'COUNT | constant | 3',
      'far | constant | 80',
      'TREES[0][0] | cell | 10',
      'TREES[0][1] | cell | 11',
      'Bat.swoop | field | 2.5 | How far it dives.',
      'Bat.#most | field | 12',
      'Bat.size | field | 0.4',
      'Bat.reach | field | 7',
      'drag | local | 0.98',
    ]);
  });

  it('has spans in the text as it is, with a BOM, CRLF and characters of two units', () => {
    const text = '\uFEFF// 🏰\r\nconst slab = () => {};\r\nslab(7.5, -11.5);\r\nslab(1_000, +.5e1);';
    const { tracer } = run(text);
    const { sites, constructs } = tracer.outline(tracer.files()[0]!);
    expect(sites.map(({ start, end, line, site }) => [text.slice(start, end), line, site.value])).toEqual([
      ['7.5', 3, 7.5],
      ['-11.5', 3, -11.5],
      ['1_000', 4, 1000],
      ['+.5e1', 4, 5],
    ]);
    expect(constructs[1]!.children[0]).toMatchObject({ kind: 'call', callee: 'slab', sites: sites.slice(0, 2) });
  });
});
