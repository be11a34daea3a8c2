// Code in which the number that places "a" also bears on something else, in a way that is easy to miss.
import { expect, test } from 'vitest';
import { level, serveGame } from './game.js';

const packages = {
  lib: {
    twice: (x: number) => 2 * x,
    emit: (listen: any, _: string, x: number) => void listen(x),
    copyPlace: (to: any, from: any) => void to.position.copy(from.position),
  },
};
const A = `const put = (name, x, z) => { const m = add(name); m.position.set(x, 0, z); return m; };\nput('other', 9, 9);\nconst a = put('a', 2, 3);`;

test.each([
  ['a box around it', `const bounds = new THREE.Box3().setFromObject(a);\nadd().position.x = bounds.max.x + 1;`],
  [
    'the centre of a box around it',
    `add().position.copy(new THREE.Box3().setFromObject(a).getCenter(new THREE.Vector3()));`,
  ],
  ['its world position', `a.getWorldPosition(add().position);`],
  ['its matrix', `a.updateMatrix();\nadd().position.setFromMatrixPosition(a.matrix);`],
  ['its world matrix', `a.updateMatrixWorld();\nadd().applyMatrix4(a.matrixWorld);`],
  ["its matrix's elements", `a.updateMatrix();\nadd().position.x = a.matrix.elements[12];`],
  ['a distance', `add().scale.x = a.position.distanceTo(new THREE.Vector3(9, 0, 0));`],
  ['a point half way', `add().position.lerpVectors(a.position, new THREE.Vector3(9, 0, 0), 0.5);`],
  ['something that looks at it', `add().lookAt(a.position);`],
  ['a library that reads it', `import { copyPlace } from 'lib';\ncopyPlace(add(), a);`],
  ['a library that computes from it', `import { twice } from 'lib';\nadd().position.y = twice(a.position.x);`],
  ['an array of it', `add().position.fromArray(a.position.toArray());`],
  ['a copy of its properties', `Object.assign(add().position, a.position);`],
  ['JSON', `add().position.copy(JSON.parse(JSON.stringify(a.position)));`],
  ['a structured clone', `add().position.copy(structuredClone({ x: a.position.x, y: 0, z: 0 }));`],
  ['text', 'add().position.x = Number(`${a.position.x}`) + 4;'],
  ['a fixed number of digits', `add().position.x = +a.position.x.toFixed(2);`],
  ['a typed array', `const xs = new Float32Array([a.position.x]);\nadd().position.x = xs[0] + 1;`],
  ['a map', `const xs = new Map([['a', a.position.x]]);\nadd().position.x = xs.get('a') + 1;`],
  [
    'a key',
    `const taken = new Set([a.position.x + ',' + a.position.z]);\nfor (let x = 0; x < 9; x++) if (!taken.has(x + ',3')) add().position.set(x, 0, 3);`,
  ],
  [
    'room that is kept clear',
    `for (let x = 0; x < 9; x++) if (Math.hypot(x - a.position.x, 0) > 1.2) add().position.set(x, 0, 3);`,
  ],
  ['a sort', `[a.position.x, 4].sort((p, q) => p - q).forEach((x, i) => add().position.set(i, x > 3 ? 1 : 2, 0));`],
  [
    'the largest of several',
    `add().position.x = Math.max(...scene.children.filter((m) => m.name === 'a').map((m) => m.position.x));`,
  ],
  ['a sum', `add().position.x = scene.children.reduce((sum, m) => sum + m.position.x, 0);`],
  ['a switch', `switch (a.position.x) { case 2: add(); }`],
  ['a getter', `const view = { get x() { return a.position.x; } };\nadd().position.x = view.x + 1;`],
  ['a generator', `function* xs() { yield a.position.x; }\nfor (const x of xs()) add().position.y = x;`],
  ['a bound function', `const lift = ((x) => (add().position.y = x)).bind(null, a.position.x);\nlift();`],
  ['apply', `const lift = function () { add().position.y = arguments[0]; };\nlift.apply(null, [a.position.x]);`],
  ['a promise', `export const ready = Promise.resolve(a.position.x).then((x) => (add().position.y = x));`],
  [
    'an event',
    `const bus = new THREE.EventDispatcher();\nbus.addEventListener('at', ({ x }) => (add().position.y = x));\nbus.dispatchEvent({ type: 'at', x: a.position.x });`,
  ],
  ['an exception', `try { throw a.position.x; } catch (x) { add().position.y = x; }`],
  [
    'a curve through it',
    `const curve = new THREE.LineCurve3(a.position, new THREE.Vector3(9, 0, 0));\nadd().position.copy(curve.getPoint(0.5));`,
  ],
  [
    'a ray from it',
    `const floor = add();\nfloor.scale.set(5, 1, 50);\nfloor.position.y = -3;\nfloor.updateMatrixWorld();\nconst [hit] = new THREE.Raycaster(a.position, new THREE.Vector3(0, -1, 0)).intersectObject(floor);\nif (hit) add().position.copy(hit.point);`,
  ],
  [
    'a ray that hits it',
    `a.updateMatrixWorld();\nconst [hit] = new THREE.Raycaster(new THREE.Vector3(2, 9, 3), new THREE.Vector3(0, -1, 0)).intersectObjects([a]);\nadd().position.y = hit ? hit.point.y : -4;`,
  ],
  [
    'a box that keeps room clear',
    `const solid = new THREE.Box3().setFromObject(a).expandByScalar(1);\nfor (let x = 0; x < 9; x++) if (!solid.containsPoint(new THREE.Vector3(x, 0, 3))) add().position.set(x, 0, 3);`,
  ],
  [
    'a sphere around it',
    `add().position.copy(new THREE.Box3().setFromObject(a).getBoundingSphere(new THREE.Sphere()).center);`,
  ],
  ['a box around the scene', `const { min } = new THREE.Box3().setFromObject(scene);\nadd().position.y = min.x;`],
  ['a direction to it', `add().position.copy(a.position.clone().normalize());`],
  [
    'an async result',
    `const x = async () => { await 0; return a.position.x; };\nexport const ready = Promise.all([x()]).then(([x]) => (add().position.y = x));`,
  ],
  [
    'a chain of promises',
    `export const ready = Promise.resolve().then(() => a.position.x).then((x) => (add().position.y = x));`,
  ],
  ['an emitter', `import { emit } from 'lib';\nemit((x) => (add().position.y = x), 'at', a.position.x);`],
  ['a long loop that copies it', `for (let i = 0; i < 60000; i++) if (i === 59999) add().position.copy(a.position);`],
  ...[
    'a.updateMatrix();\nb.matrix.copy(a.matrix)',
    'a.updateMatrix();\nb.matrix = a.matrix.clone()',
    'b.matrix.makeTranslation(a.position.x, 1, 0)',
    'b.matrix.setPosition(a.position)',
  ].map((code) => [code, `const b = add();\nb.matrixAutoUpdate = false;\n${code};`]),
  ['a copy by way of JSON', `a.updateMatrix();\nscene.add(new THREE.ObjectLoader().parse(a.toJSON()).translateY(2));`],
  ['a field that it was given', `a.side = a.position.x + 1;\nadd().position.x = a.side;`],
  ['a measure that it was given', `a.side = new THREE.Box3().setFromObject(a).max.x;\nadd().position.x = a.side;`],
  ['a prototype', `function Kind() {}\nKind.prototype.x = a.position.x;\nadd().position.y = new Kind().x;`],
  ['inherited defaults', `add().position.y = Object.create({ x: a.position.x }).x;`],
  ['a descriptor', `add().position.y = Object.defineProperty({}, 'x', { value: a.position.x }).x;`],
  ['a proxy', `add().position.y = new Proxy(a.position, {}).x;`],
  ['a default that calls', `const { y = Math.max(a.position.x, 0) } = {};\nadd().position.y = y;`],
  ['a computed key in a pattern', `const { [['x'][0]]: y } = a.position;\nadd().position.y = y;`],
  ['a key that is looked for', `if (a.position.x in { 2: 1 }) add();`],
  ['a key that is deleted', `const lanes = { 2: 1, 5: 1 };\ndelete lanes[a.position.x];\nif (lanes[2]) add();`],
  ["a list's length", `const row = [];\nrow.length = a.position.x;\nfor (const _ of row) add();`],
  ['a test that is not traced', `if (Number.isInteger(a.position.x / 2)) add();`],
  ['a filter by truth', `if ([a.position.x - 2].filter((x) => x).length) add();`],
  [
    'an order of records',
    `const xs = [{ x: 4 }, a.position].sort((p, q) => p.x - q.x);\nif (xs[0] === a.position) add();`,
  ],
  ['an order of numbers', `add().position.y = [a.position.x, 4].sort()[1];`],
  ['a bare number in a map', `add().position.y = new Map([['y', a.position.x]]).get('y');`],
  ['a count', `const next = { x: a.position.x };\nadd().position.y = next.x++;`],
  ['a colour made of text', 'add().material.color.set(`hsl(${a.position.x * 20}, 50%, 50%)`);'],
  ['text that is split', 'const { at } = { at: `${a.position.x} 1` };\nadd().position.y = at.split(" ")[0] * 2;'],
  ['a key of an object', 'const taken = { [`${a.position.x}`]: 1 };\nif (taken[2]) add();'],
  ['a clone', `const b = a.clone();\nb.name = '';\nb.position.y = 2;\nscene.add(b);`],
  ['a child that is attached', `const b = add();\na.attach(b);`],
  ['a point in its space', `a.updateMatrixWorld();\nadd().position.copy(a.localToWorld(new THREE.Vector3(0, 1, 0)));`],
  ['a long loop', `for (let i = 0; i < 60000; i++) if (i === 59999) add().position.y = a.position.x;`],
  [
    'a helper that has run very often',
    `const half = (x) => x / 2;\nlet sum = 0;\nfor (let i = 0; i < 60000; i++) sum += half(i);\nadd().position.y = half(a.position.x);`,
  ],
  [
    'a light that aims at it',
    `const sun = new THREE.DirectionalLight();\nsun.target.position.copy(a.position);\nsun.target.updateMatrixWorld();\nscene.add(sun);`,
  ],
])('a move reloads as it was shown, with %s', async (_, code) => {
  const game = await (await serveGame(`${A}\n${code}`, { packages })).load();
  game.move(['a'], 3, 0, 0);
  await game.exportAndReload();
});

test.each([
  ['a box for collisions', `export const solids = [new THREE.Box3().setFromObject(a)];`],
  [
    'corners for collisions',
    `const { min, max } = new THREE.Box3().setFromObject(a);\nexport const solids = [[min.x, max.x]];`,
  ],
  ['its own height above the ground', `a.position.y -= new THREE.Box3().setFromObject(a).min.y;`],
  ['a distance that is only kept', `export const far = a.position.length();`],
  ['a formatted line in the console', 'console.debug(`at ${a.position.x.toFixed(1)}, ` + a.position.z);'],
  ['an id made from it', 'a.userData.id = `wall_${a.position.x}`;'],
  ['a cell of a grid that it stays in', 'export const cells = new Map().set(`${Math.floor(a.position.x / 8)}`, a);'],
  ['its place in a list of the game', `export const solids = [{ at: a.position.clone(), r: 1 }];`],
  ['a camera that looks at it', `new THREE.PerspectiveCamera().lookAt(a.position);`],
  ['fields of its own that follow', `a.left = a.position.x - 0.5;\na.far = a.position.length();`],
  ['a sort that stays as it was', `export const stops = [{ x: 9 }, a.position].sort((p, q) => p.x - q.x);`],
  ["a dummy's matrix", `new THREE.Object3D().matrix.setPosition(a.position);`],
  ['a line in the console', `console.debug(a.position.x);`],
  ['a check of its arguments', `if (a.position.x === undefined || Number.isNaN(a.position.x)) throw new Error();`],
])('a move still reaches the code, with %s', async (_, code) => {
  const server = await serveGame(`${A}\n${code}`);
  const game = await server.load();
  game.move(['a'], 3, 0, 0);
  await game.exportAndReload();
  expect(server.changedLines()).toEqual([`const a = put('a', 5, 3);`]);
});

test.each([
  ['a height from a library', 'add().position.y = twice(a.position.x);', []],
  ['a condition', 'add().position.y = a.position.x > 3 ? 1 : 2;', []],
  ['nothing else', '', [`const a = (hero = put('a', 5, 3));`]],
])('a small level that the first frame builds is not taken for play, with %s', async (_, code, lines) => {
  let frame!: () => void;
  const lib = { ...packages.lib, play: (callback: any) => void (frame = callback) };
  const server = await serveGame(
    `import { play, twice } from 'lib';
const put = (name, x, z) => { const m = add(name); m.position.set(x, 0, z); return m; };
let hero;
export let isFar;
function build() {
put('other', 9, 9);
const a = (hero = put('a', 2, 3));
${code}
}
play(() => {
  if (!hero) build();
  isFar = hero.position.x > 4 ? 'yes' : 'no';
});`,
    { packages: { lib } },
  );
  const game = await server.load();
  for (let count = 0; count < 30; count++) frame();
  game.move(['a'], 3, 0, 0);
  await game.save();
  expect(server.changedLines()).toEqual(lines);
});

test.each([
  ['a static block', `class Gate { static { add('b').position.x = SPOT.x; } }`],
  ['a namespace', `namespace Gate { export const make = () => { add('b').position.x = SPOT.x; }; }\nGate.make();`],
  ['a function with eval', `function make() { eval(''); add('b').position.x = SPOT.x; }\nmake();`],
])('a number that %s reads is left as it is', async (_, code) => {
  const main = level(`import { SPOT } from './spot';\nadd('a').position.x = SPOT.x;\n${code}`);
  const server = await serveGame({ 'main.ts': main, 'spot.ts': 'export const SPOT = { x: 2 };' });
  const game = await server.load();
  game.move(['a'], 3, 0, 0);
  await game.exportAndReload();
  expect(server.changedLines()).toEqual([`add('a').position.x = SPOT.x + 3;`]);
});
