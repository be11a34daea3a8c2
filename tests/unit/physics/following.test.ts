import { BoxGeometry, Group, InstancedMesh, Matrix4, Quaternion, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { EXISTS } from '../../../src/world/values.js';
import { worldOf, X, Y } from '../editor/desk.js';
import { idle } from '../saving/page.js';
import { ENGINES, newGame, rounded } from './games.js';

describe.each(ENGINES)('%s', (_, makeKit) => {
  test('a platform’s collider follows a move, a turn, an undo, a delete and its undo', async () => {
    const game = newGame(makeKit);
    const { mesh } = game.fixed([5, 2, 0], [4, 1, 1]);
    game.play();
    const page = await game.open();
    const tops = () => (
      game.play(),
      [game.top(5, 0), game.top(-5, 0), game.top(-5, 1.5)].map((y) => +y!.toFixed(3) + 0)
    );
    await page.move(mesh, -10, 1, 0);
    expect(tops()).toEqual([0, 3.5, 0]);
    await page.put(mesh, 'rotation', [0, Math.PI / 2, 0]);
    expect(tops()).toEqual([0, 3.5, 3.5]);
    page.parts.undo.travel(-2);
    expect(tops()).toEqual([2.5, 0, 0]);
    await page.put(mesh, EXISTS, false);
    expect(tops()).toEqual([0, 0, 0]);
    page.parts.undo.travel(-1);
    expect(tops()).toEqual([2.5, 0, 0]);
    expect(page.toasts).toEqual([]);
  });

  test('a dynamic body hangs while it is dragged, falls on release, and is kept where it was put', async () => {
    const game = newGame(makeKit);
    const crate = game.driven([0, 3, 0], [1, 1, 1]);
    game.play(200);
    const page = await game.open();
    page.game.update = () => game.play();
    page.editor.select(crate.mesh);
    page.slide(worldOf(crate.mesh), Y, 2, { release: false });
    const put = crate.mesh.position.toArray();
    for (let frame = 0; frame < 30; frame++) page.stage.frame();
    expect(put[1]).toBeCloseTo(2.5, 1);
    expect(game.position(crate.body).distanceTo(new Vector3(...put))).toBeLessThan(1e-6);
    page.stage.release();
    for (let frame = 0; frame < 30; frame++) page.stage.frame();
    game.play(90);
    expect(game.position(crate.body).y).toBeCloseTo(0.5, 1);
    expect([page.waiting().length, page.toasts]).toEqual([1, []]);
    page.editor.undo();
    page.editor.redo();
    expect(crate.mesh.position.toArray()).toEqual(put);
  });

  test('a stack that slept on a platform falls when that is moved away, and a far sleeper sleeps on', async () => {
    const game = newGame(makeKit);
    const platform = game.fixed([0, 4, 0], [3, 1, 3]);
    const [, upper, far] = [5, 6, 0.5].map((y) => game.driven([y < 1 ? 15 : 0, y, 0], [1, 1, 1]));
    game.play(400);
    expect([upper!.body, far!.body].map((body) => game.isAsleep(body))).toEqual([true, true]);
    await (await game.open()).move(platform.mesh, -8, 0, 0);
    expect(game.isAsleep(far!.body)).toBe(true);
    game.play(90);
    expect(upper!.mesh.position.y).toBeLessThan(2);
  });

  test('scaling and the size of a geometry resize that collider and no other', async () => {
    const game = newGame(makeKit);
    const [a] = [-8, 8].map((x) => game.fixed([x, 2, 0], [2, 2, 2]));
    const ball = game.driven([0, 5, 8], 1, { isDynamic: false });
    game.play();
    const page = await game.open();
    await page.put(a!.mesh, 'scale', [3, 2, 1]);
    await page.put(ball.mesh, 'scale', [2, 2, 2]);
    game.play();
    const tops = (...places: [number, number][]) => places.map((at) => +game.top(...at)!.toFixed(3) + 0);
    expect(tops([-10.9, 0], [-8, 1.1], [8, 0], [0, 8])).toEqual([4, 0, 3, 7]);
    await page.put(a!.mesh, 'geometry.size', [2, 3, 4]);
    game.play();
    expect(tops([-8, 1.9])).toEqual([5]);
    page.parts.undo.travel(-3);
    game.play();
    expect(tops([-8, 0], [-9.1, 0], [0, 8])).toEqual([3, 0, 6]);
  });

  test('a body keeps its offset from a model whose origin is at its foot, under a turned parent', async () => {
    const game = newGame(makeKit);
    const parent = new Group().rotateY(Math.PI / 2).translateY(1);
    game.scene.add(parent);
    const tower = game.mesh([0, 0, 6], [1, 4, 1], parent);
    tower.geometry.translate(0, 2, 0);
    const body = game.body([6, 3, 0], [1, 4, 1]);
    game.play();
    const page = await game.open();
    await page.move(tower, 1, 0, 2);
    expect(rounded(game.position(body))).toEqual([7, 3, 2]);
    await page.put(tower, 'scale', [1, 2, 1]);
    expect(rounded(game.position(body))).toEqual([7, 5, 2]);
    await page.put(parent, 'rotation', [0, 0, 0]);
    expect(rounded(game.position(body))).toEqual([-2, 5, 7]);
    expect(game.quaternion(body).angleTo(new Quaternion().setFromAxisAngle(Y, -Math.PI / 2))).toBeLessThan(1e-3);
  });

  test('a floor’s collider stays just under its flat mesh', async () => {
    const game = newGame(makeKit);
    const { mesh, body } = { mesh: game.mesh([0, 9, 0], [100, 0, 100]), body: game.body([0, 8.9, 0], [100, 0.2, 100]) };
    await (await game.open()).move(mesh, 0, 1, 0);
    expect(rounded(game.position(body))).toEqual([0, 9.9, 0]);
  });

  test('a character’s model with its origin at its feet takes its body along, and its shadow does not', async () => {
    const game = newGame(makeKit);
    const [hero, body] = [new Group().translateX(4), game.body([4, 0.9, 0], [0.6, 1.8, 0.6], true)];
    game.scene.add(hero);
    game.mesh([0, 0.7, 0], [0.5, 1.4, 0.3], hero);
    game.mesh([0, 1.6, 0], 0.2, hero);
    game.mesh([0, 1.2, 0], [1.6, 0.1, 0.1], hero);
    const shadow = game.mesh([4, 0.01, 0], [0.8, 0, 0.8]);
    game.play();
    const page = await game.open();
    await page.move(shadow, 0, 0, -3);
    await page.move(hero, 0, 0, 3);
    expect(rounded(game.position(body))).toEqual([4, 0.9, 3]);
  });

  test('moving the group of a mesh that the game copies from its body moves both once', async () => {
    const game = newGame(makeKit);
    const group = new Group();
    game.scene.add(group);
    const [crate] = [2, 5].map((x) => game.driven([x, 0.5, 0], [1, 1, 1], { parent: group }));
    game.play(30);
    await (await game.open()).move(group, 0, 0, 6);
    game.play(30);
    expect([game.position(crate!.body), worldOf(crate!.mesh)].map(rounded)).toEqual([
      [2, 0.5, 6],
      [2, 0.5, 6],
    ]);
  });

  test('each collider of one body follows its own mesh, alone or in a group', async () => {
    const game = newGame(makeKit);
    const places: [number, number, number][] = [
      [-6, 2, 3],
      [6, 2, 3],
    ];
    const [left] = places.map((at) => game.mesh(at, [2, 2, 2]));
    game.compound(places, [2, 2, 2]);
    game.play();
    const page = await game.open();
    const tops = () => (game.play(), [game.top(-6, 3), game.top(-6, 8), game.top(6, 3)].map((y) => Math.round(y!) + 0));
    await page.move(left!, 0, 1, 5);
    expect(tops()).toEqual([0, 4, 3]);
    await page.put(left!, EXISTS, false);
    expect(tops()).toEqual([0, 0, 3]);

    const other = newGame(makeKit);
    const group = new Group();
    other.scene.add(group);
    const [part] = places.map((at) => other.mesh(at, [2, 2, 2], group));
    other.compound(places, [2, 2, 2]);
    other.play();
    const second = await other.open();
    await second.move(group, 1, 1, 0);
    await second.move(part!, 0, 0, 5);
    other.play();
    expect([other.top(-5, 3), other.top(-5, 8), other.top(7.5, 3)].map((y) => Math.round(y!) + 0)).toEqual([0, 4, 4]);
  });

  test('an instance takes its own body along', async () => {
    const game = newGame(makeKit);
    const mesh = new InstancedMesh(new BoxGeometry(), undefined, 3);
    game.scene.add(mesh);
    const bodies = [0, 1, 2].map((index) => {
      mesh.setMatrixAt(index, new Matrix4().makeTranslation(index, 2, 0));
      return game.body([index, 2, 0], [1, 1, 1]);
    });
    game.play();
    const { parts } = await game.open();
    const target = parts.targets.of(mesh, 1);
    parts.undo.step('Move', () => parts.mover.moveBy(target, new Vector3(0, 0, 4)));
    expect(bodies.map((body) => game.position(body).z)).toEqual([0, 4, 0]);
    // Hiding one for the editor shrinks it, which another edit of the mesh must not take for a deletion.
    parts.targets.of(mesh, 2).setHidden!(true);
    parts.undo.step('Delete', () => parts.edits.set(target, EXISTS, false));
    game.play();
    expect([game.top(1, 4), game.top(2, 0)]).toEqual([expect.closeTo(0), expect.closeTo(2.5)]);
  });

  test('a body that fits two meshes follows neither, unless one names it', async () => {
    const game = newGame(makeKit);
    const { mesh, body } = game.fixed([5, 2, 0], [2, 1, 2]);
    const twin = game.mesh([5, 2, 0], [2, 1, 2]);
    const named = game.fixed([-5, 2, 0], [2, 1, 2]);
    game.mesh([-5, 2, 0], [2, 1, 2]);
    named.mesh.userData.body = named.body;
    game.play();
    const page = await game.open();
    const said: string[] = [];
    const ui = { label: (text: string) => said.push(text), header: (_: string, draw: () => void) => draw() };
    page.physics.inspect(ui, page.parts.targets.of(twin));
    expect(said).toEqual(['A body here fits more than one object, so none is paired with it.']);
    await page.move(mesh, 0, 0, 4);
    await page.move(twin, 0, 0, 8);
    await page.move(named.mesh, 0, 0, 4);
    expect([body, named.body].map((each) => game.position(each).z)).toEqual([0, 4]);
    expect(page.toasts).toEqual([expect.stringMatching(/^No collider moved with /)]);
  });

  test('a thing that is dragged onto an invisible wall does not take it along afterwards', async () => {
    const game = newGame(makeKit);
    const wall = game.body([5, 2, 0], [2, 2, 2]);
    const prop = game.mesh([-5, 2, 0], [2, 2, 2]);
    game.play();
    const page = await game.open();
    await page.move(prop, 10, 0, 0);
    await page.move(prop, 0, 0, 5);
    expect(rounded(game.position(wall))).toEqual([5, 2, 0]);
  });

  test('onTransform wins for as long as it is given', async () => {
    const game = newGame(makeKit);
    const { mesh, body } = game.fixed([0, 2, 0], [2, 1, 2]);
    game.play();
    const page = await game.open();
    const stop = page.editor.onTransform(mesh, () => {});
    await page.move(mesh, 1, 0, 0);
    expect(game.position(body).x).toBe(0);
    stop();
    await page.move(mesh, 1, 0, 0);
    expect(game.position(body).x).toBe(2);
  });

  test('a body that the game removes in mid-drag is left alone, as is the one that takes its handle', async () => {
    const game = newGame(makeKit);
    const crate = game.driven([0, 0.5, 0], [1, 1, 1]);
    game.play();
    const page = await game.open();
    page.editor.select(crate.mesh);
    page.slide(worldOf(crate.mesh), X, 2, { release: false });
    game.copied.length = 0;
    game.remove(crate.body);
    const next = game.body([9, 5, 9], 0.5, true);
    game.play(10);
    page.stage.move(page.at(4, 0.5, 0));
    page.stage.release();
    await idle();
    expect(game.position(next).x).toBe(9);
  });
});
