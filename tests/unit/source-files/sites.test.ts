// The tracer finds sites and the server writes them, each with a tree of its own. They must agree on real code.
import { readFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import { instrument } from '../../../overlay/node/instrument/index.js';
import { render } from '../../../overlay/node/source/render.js';
import { resolveEdits } from '../../../overlay/node/source/resolve.js';
import { parseTree } from '../../../overlay/node/source/tree.js';
import { SHORTHAND, type SiteRow } from '../../../src/source/script-format.js';
import { readToken } from '../../../src/source/text/tokens.js';

function sitesOf(path: string, text: string): SiteRow[] {
  const { code } = instrument(text, { path, hash: '', kind: 'module', language: path.split('.').at(-1) as 'js' });
  const table = /\),("(?:[^"\\]|\\.)*")\):/.exec(code.trimEnd().split('\n').at(-1)!)![1]!;
  return JSON.parse(JSON.parse(table)).sites;
}

test('every site in the demo and the test games can be written', () => {
  const failures: string[] = [];
  let count = 0;
  for (const path of globSync(['game-demo/**/*.ts', 'tests/browser/hosts/games/*.{js,jsx}'])) {
    const text = readFileSync(path, 'utf8');
    const tree = parseTree(path, text);
    const rewrites = sitesOf(path, text).flatMap(([start, end, line, , literal]) => {
      const token = text.slice(start, end);
      const old = readToken(token)?.value ?? true;
      const isOffset = literal === '' || literal === SHORTHAND;
      const value = isOffset ? -0.5 : typeof old === 'boolean' ? !old : /^['"`]/.test(token) ? 0x123456 : -old - 1;
      count++;
      try {
        const [{ rewrite }] = resolveEdits(tree, [{ op: isOffset ? 'offset' : 'set', start, end, token, value }]) as [
          any,
        ];
        render(tree, [rewrite]);
        return [rewrite];
      } catch (error) {
        failures.push(`${path}:${line} ${String(error)}`);
        return [];
      }
    });
    parseTree(path, render(tree, rewrites).text);
  }
  expect(failures).toEqual([]);
  expect(count).toBeGreaterThan(1000);
});
