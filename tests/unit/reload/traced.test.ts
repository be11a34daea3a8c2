// What the overrides file makes of the tracer's word on chance and the clock.
import { expect, test } from 'vitest';
import { VALUE } from '../../../overlay/scene/targets/constants.js';
import { EXISTS } from '../../../src/world/values.js';
import { serveGame } from '../source/editing/game.js';

test('one of several that chance places is refused before the edit, but not the material that they share', async () => {
  const server = await serveGame(`const leaves = new THREE.MeshStandardMaterial();
for (let i = 0; i < 4; i++) {
  const tree = add();
  tree.material = leaves;
  tree.position.set(Math.floor(Math.random() * 1000), 0, 2);
}`);
  const game = await server.load();
  const tree = game.scene.children[0]!;
  expect(game.route(tree, 'castShadow').reasons.at(-1)).toMatch(/placed by chance/);
  game.set(tree, 'castShadow', true);
  game.set(tree, 'material.wireframe', true);
  await game.save();
  expect([server.overridden(), game.changes.stores.unkept.length]).toEqual([[{ 'material.wireframe': true }], 1]);
  expect(((await server.load()).scene.children[3] as any).material.wireframe).toBe(true);
});

test('an object keeps its entry among things that chance puts on a grid, and at a height that the clock gives it', async () => {
  const server =
    await serveGame(`for (let i = 0; i < 30; i++) add().position.set(Math.floor(Math.random() * 90), 0, 50 + i);
add().position.set(0, -1, 0);
for (const x of [1, 2]) add().position.set(x, Math.floor(performance.now() * 1000) % 1000, 0);`);
  const game = await server.load();
  game.set(game.scene.children.at(-1)!, 'castShadow', true);
  await game.save();
  const { scene } = await server.load();
  expect(scene.children.slice(-2).map(({ castShadow }: any) => castShadow)).toEqual([false, true]);
});

test('a place that a loop computes is trusted, and the key has the name from the code', async () => {
  const server = await serveGame(`for (let i = 1; i < 4; i++) {
  const pillar = new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshStandardMaterial());
  pillar.position.set(Math.cos(i), 0, Math.sin(i));
  scene.add(pillar);
}`);
  const game = await server.load();
  expect(game.route(game.scene.children[1]!, 'position').home).toEqual({ where: 'scrim.overrides.json' });
  game.move([game.scene.children[1]!], 0, 2, 0);
  await game.exportAndReload();
  expect(Object.keys(JSON.parse(server.read('scrim.overrides.json')).objects)).toEqual(['pillar']);
});

test('entries of moved, deleted and instanced things still match after a constant has placed them elsewhere', async () => {
  const server = await serveGame(`const GAP = 3;
for (let i = 1; i < 5; i++) add().position.set(i * GAP, 0, 0);
const posts = new THREE.InstancedMesh(new THREE.BoxGeometry(), new THREE.MeshStandardMaterial(), 3);
for (let i = 0; i < 3; i++) posts.setMatrixAt(i, new THREE.Matrix4().makeTranslation(i * GAP, 0, 5));
scene.add(posts);`);
  let game = await server.load();
  const [moved, deleted, scaled, , posts] = game.scene.children;
  game.move([moved!, game.parts.targets.of(posts!, 1)], 0.5, 2, 0);
  game.set(deleted!, EXISTS, false);
  game.set(scaled!, 'scale', [1, 2, 1]);
  game = await game.exportAndReload();
  expect(server.overridden()).toHaveLength(4);
  game.set(
    game.constants!.named.find(({ label }) => label === 'GAP')!,
    VALUE,
    6,
  );
  await game.exportAndReload();
  expect(server.changedLines()).toEqual(['const GAP = 6;']);
});

test('the entry of an object that a library has placed outlasts an edit of the code', async () => {
  const code = `import { snap } from 'snap';
const a = add('');
a.position.set(1, 0, 0);
snap(a);
add('b').position.set(5, 0, 0);`;
  const server = await serveGame(code, { packages: { snap: { snap: (object: any) => object.position.set(0, 2, 0) } } });
  const game = await server.load();
  game.move([game.scene.children[0]!], 3, 0, 0);
  game.move(['b'], 1, 0, 0);
  expect((await game.exportAndReload()).scene.children[0].position.toArray()).toEqual([3, 2, 0]);
});
