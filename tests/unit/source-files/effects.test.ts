import { expect, test } from 'vitest';
import { nodeAt, parseTree, type SyntaxNode } from '../../../overlay/node/source/tree.js';
import { unitOf, whyNotChanged } from '../../../overlay/node/source/units.js';
import { marked } from './support.js';

/** Why the marked call of the first file is not removed. */
function whyNot(source: string, ...others: string[]) {
  const { text, spans } = marked(source);
  const tree = parseTree('game.ts', text);
  const trees = others.map((other) => parseTree('other.ts', other));
  const unit = unitOf(nodeAt(tree, spans[0]!)!) as SyntaxNode;
  return whyNotChanged(tree, unit, 'remove', (word) => trees.filter((other) => other.text.includes(word)));
}

test.each([
  ['function keep(m) { hero = m; } keep(«box(1)»);', 'sets hero'],
  ['const keep = (m) => { state.hero = m; }; function make() { keep(box()); } «make()»;', 'sets state.hero'],
  ['function keep(to, m) { to.hero = m; } keep(state, «box(1)»);', 'sets to.hero'],
  ['function keep(m, to = state) { to.hero = m; } keep(«box(1)»);', 'sets to.hero'],
  ['function keep({ state }, m) { state.hero = m; } keep({ state }, «box(1)»);', 'sets state.hero'],
  ['function keep({ hero: m }) { hero = m; } keep({ hero: «box(1)» });', 'sets hero'],
  ['function keep(m) { const { state: kind } = look(); state.hero = m; } keep(«box(1)»);', 'sets state.hero'],
  ['function keep(m) { game().hero = m; } keep(«box(1)»);', 'sets game().hero'],
  ['function keep(m) { [hero] = [m]; } keep(«box(1)»);', 'sets [hero]'],
  ['function keep(m) { hero ??= m; return m; } keep(«box(1)»);', 'sets hero'],
  ['function keep(m) { if (!hero) hero = m; return m; } keep(«box(1)»);', 'sets hero'],
  ["function keep(m) { things.set('hero', m); } keep(«box(1)»);", 'puts it in things'],
  ['function keep(m) { all.push(m); } keep(«box(1)»); f(all[2]);', 'goes into all'],
  ['all.push(«box(1)»); flag(all[all.length - 1]);', 'goes into all'],
  ['all.push(«box(1)»); flag(all.at(-1));', 'goes into all'],
  ['all.push(«box(1)»); const [first] = all;', 'goes into all'],
  ['function keep(m) { m.position.y = all.length; all.push(m); } keep(«box(1)»);', 'goes into all'],
  ['scene.add(«box(1)»); flag(game.scene.children[0]);', 'goes into scene'],
  ['function make() { box(heights.pop()); } «make()»;', 'takes from heights'],
  ["«box('gate')»; scene.getObjectByName('gate').visible = false;", 'names "gate"'],
  ["function gate() { box().name = 'gate'; } «gate()»; open(scene.getObjectByName('gate'));", 'names "gate"'],
  ['function make() { [box()].forEach((m) => keep(m)); } function keep(m) { hero = m; } «make()»;', 'sets hero'],
  ['function a(m) { b(m); } function b(m) { a(m); next += 4; } a(«box(1)»);', 'sets next'],
  ['class World { track(m) { this.hero = m; } } world.track(«box(1)»);', 'sets this.hero'],
  ['class World { add(m) { this.last = m; } } const world = new World(); world.add(«box(1)»);', 'sets this.last'],
  ['const world = { add(m) { this.last = m; } }; world.add(«box(1)»);', 'sets this.last'],
  ['class G { #keep(m) { this.hero = m; } build() { this.#keep(«box(1)»); } }', 'sets this.hero'],
  ['G.prototype.keep = function (m) { this.hero = m; }; game.keep(«box(1)»);', 'sets this.hero'],
  ['class A { constructor() { last = this; } } class B extends A {} «new B(1)»;', 'sets last'],
  ['class A { id = next++; } class B extends A { constructor() { super(); } } «new B(1)»;', 'sets next'],
  ['function jitter() { seed = (seed * 16807) % 2147483647; return seed; } «box(jitter())»;', 'sets seed'],
  ['function jitter() { let t = s; t ^= t << 13; if (!t) t = 1; s = t; return t; } «box(jitter())»;', 'sets s'],
  ['function jitter(n) { seed = mix(seed); return n ? seed % n : seed; } «box(jitter())»;', 'sets seed'],
  ['const rng = mulberry(1); const between = (a, b) => a + rng() * b; «box(between(1, 2))»;', 'may be seeded'],
  ['function boss() { return (hero = box()); } function put(make) { scene.add(make()); } «put(boss)»;', 'sets hero'],
  ['function put(done) { done(box()); } «put((m) => { hero = m; })»;', 'sets hero'],
  ['function put(done = keep) { done(box()); } function keep(m) { hero = m; } «put()»;', 'sets hero'],
  ['function put({ done }) { done(box()); } «put({ done: (m) => (hero = m) })»;', 'sets hero'],
  ['function put(Kind) { new Kind(); } class Boss { id = next++; } «put(Boss)»;', 'sets next'],
  ['const b = (f) => f(); const a = (f) => b(f); function make() { a(box); a(() => next++); } «make()»;', 'sets next'],
  ['function keep(m) { hero = m; } function make() { [box()].forEach(keep); } «make()»;', 'sets hero'],
  ['function paint(m) { m.material = RED; } function make() { all.forEach(paint); } «make()»;', 'sets m.material'],
  ['«box(Array.from({ length: 3 }, () => rand()))»;', 'may be seeded'],
])('a call stays in %s', (source, why) => {
  expect(whyNot(source)).toContain(why);
});

test('a helper is found in another file, by the name that it has there', () => {
  const other = 'export function keep(m) { note(m); } function note(m) { scores.best = m; }';
  expect(whyNot("import { keep as own } from './other'; own(«box(1)»);", other)).toContain('sets scores.best');
  expect(whyNot("import * as all from './other'; all.keep(«box(1)»);", other)).toContain('sets scores.best');
  expect(whyNot('function keep(m) { list.push(m); } keep(«box(1)»);', other)).toBeUndefined();
});

test.each([
  'function dress(m, kind) { m.userData.kind = kind; m.traverse((part) => { part.name = kind; }); } dress(«box(1)», K);',
  'function make({ size, at: place }) { size *= 2; place = near(place); } «make(ROW)»;',
  'function make(options = {}) { options.size ??= SIZE; } «make()»;',
  'const paint = (c) => (cache[c] ??= new Material(c)); «box(paint(1))»;',
  'function paint(c) { if (!cache[c]) cache[c] = new Material(c); return cache[c]; } «box(paint(1))»;',
  'function paint(c) { if (cache[c]) return cache[c]; const m = new Material(c); cache[c] = m; return m; } «box(paint(1))»;',
  'function shape() { shared = shared || new Geometry(); return shared; } «box(shape())»;',
  "function sign(c) { const pen = document.createElement('canvas').getContext('2d'); pen.fillStyle = c; } «sign(RED)»;",
  'const rand = (a, b) => a + Math.random() * b; function make() { box(rand(1, 2)); } «make()»;',
  'function make() { const parts = []; parts.push(box()); f(parts[0]); } «make()»;',
  'function make() { const m = box(); m.onClick = () => open(); } function open() { opened++; } «make()»;',
  'class Bag { add(item) { this.count++; } } scene.add(«box(1)»);',
  'class Rock { constructor(x) { this.build(x); } build(x) { this.mesh = box(x); } } «new Rock(1)»;',
  'function Rock(x) { this.mesh = box(x); } «new Rock(1)»;',
  'const boss = () => (hero = box()); const tree = () => box(); const put = (make) => make(); put(boss); «put(tree)»;',
  'function button(onPress) { const m = box(); m.userData.onPress = onPress; } «button(() => opened++)»;',
  'function paint(part) { part.material = RED; } function make() { const m = box(); m.traverse(paint); } «make()»;',
  'all.push(«box(1)»); function step() { for (let i = all.length - 1; i >= 0; i--) spin(all[i]); }',
  'function make() { const group = new Group(); group.add(box()); spin(group.children[0]); } «make()»;',
  "function foe() { box().name = 'head'; } «foe()»; const aim = (it) => it.getObjectByName('head');",
  'function outer() { function keep(m) { hero = m; } } keep(«box(1)»);',
])('a call may go from %s', (source) => {
  expect(whyNot(source)).toBeUndefined();
});
