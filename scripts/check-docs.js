// Type-checks the code samples of the docs and of TSDoc against the built package, and checks the docs' links to files.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { root } from './bundle.js';

const pages = ['README.md', 'CONTRIBUTING.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter(
  (name) => name.endsWith('.md'),
);
const folder = join(root, '.cache/samples');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });

for (const page of pages) {
  const text = readFileSync(join(root, page), 'utf8');
  for (const { 1: language, 2: code, index } of text.matchAll(/^```(tsx?)\n([^]*?)^```/gm)) {
    // Blank lines in front make an error's line number that of the page.
    const line = text.slice(0, index).split('\n').length;
    writeFileSync(join(folder, `${basename(page, '.md')}-${line}.${language}`), '\n'.repeat(line) + code);
  }
  for (const [, target] of text.matchAll(/\]\((?![a-z]+:)([^)#]+)[^)]*\)/g)) {
    if (existsSync(join(root, dirname(page), target))) continue;
    console.error(`${page} links to ${target}, which does not exist.`);
    process.exitCode = 1;
  }
}

const types = join(root, 'dist/types');
for (const name of readdirSync(types, { recursive: true, encoding: 'utf8' }).filter((each) => each.endsWith('.d.ts'))) {
  const text = readFileSync(join(types, name), 'utf8').replaceAll(/^ *\* ?/gm, '');
  for (const { 1: code, index } of text.matchAll(/^```ts\n([^]*?)^```/gm)) {
    writeFileSync(join(folder, `${name.replaceAll(/\W/g, '-')}-${index}.ts`), code);
  }
}

const { status } = spawnSync('npx tsc -p tests/docs', { cwd: root, stdio: 'inherit', shell: true });
if (status !== 0) process.exitCode = 1;
