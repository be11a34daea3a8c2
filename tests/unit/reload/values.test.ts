// What the overrides file holds for an edit, and what comes back from it.
import * as THREE from 'three';
import * as R113 from 'three-r113';
import { applyOverrides } from 'three-scrim/world';
import { describe, expect, test, vi } from 'vitest';
import { primitives } from '../../../overlay/editor/primitives.js';
import { create, duplicate, remove, reparent } from '../../../overlay/editor/structure.js';
import { OVERRIDES } from '../saving/memory-host.js';
import { idle, openPage } from '../saving/page.js';
import { drawn, expectSameDrawn } from './drawn.js';
import { box, gameOf, group } from './game.js';

describe('what is shared has one entry', () => {
  test('a material: red through a, green through b and blue through a is blue', async () => {
    const game = gameOf((scene) => {
      const material = new THREE.MeshStandardMaterial();
      return { a: box(scene, 1, 0, 0, material), b: box(scene, 2, 0, 0, material) };
    });
    let page = await game.load();
    page.edit(page.a, 'material.color', [1, 0, 0]);
    await page.save();
    page = await game.load();
    page.edit(page.b, 'material.color', [0, 1, 0]);
    page.edit(page.a, 'material.color', [0, 0, 1]);
    await page.save();
    expect(Object.values(game.file().objects)).toEqual([{ 'material.color': [0, 0, 1] }]);
    for (const { b } of await game.both()) expect(b.material.color.getHex()).toBe(0x0000ff);
  });

  test('the colour of both fog and background, and the target of two lights', async () => {
    const game = gameOf((scene) => {
      scene.fog = new THREE.Fog(0x888888);
      scene.background = scene.fog.color;
      const [left, right] = [new THREE.SpotLight(), new THREE.SpotLight()];
      right.position.x = 3;
      right.target = left.target;
      return { left, right, fog: scene.add(left, right).fog! };
    });
    const page = await game.load();
    page.edit(page.scene, 'background', [1, 0, 0]);
    page.edit(page.scene, 'fog.color', [0, 1, 0]);
    page.edit(page.left, 'target.position', [1, 0, 0]);
    page.edit(page.right, 'target.position', [2, 0, 0]);
    await page.save();
    expect(Object.values(game.file().objects)).toEqual([{ background: [0, 1, 0] }, { 'target.position': [2, 0, 0] }]);
    for (const { fog, left } of await game.both())
      expect([fog.color.getHex(), left.target.matrixWorld.elements[12]]).toEqual([0x00ff00, 2]);
  });
});

test('numbers are short, and finer under a large scale', async () => {
  const game = gameOf((scene) => {
    const giant = group(scene, 0, 9, 0);
    giant.scale.setScalar(100);
    return { crate: box(scene, 1), toe: box(giant) };
  });
  const page = await game.load();
  page.edit(page.crate, 'position', [-0.673974321, 0.65, 4.528066760126254]);
  page.edit(page.crate, 'rotation', [1e-17, Math.PI / 2, 0]);
  page.edit(page.crate, 'scale', [1 / 3, 1, 0.00012]);
  page.edit(page.toe, 'position', [1.23456789, -2e-16, 1.2345]);
  await page.save();
  expect(Object.values(game.file().objects)).toEqual([
    { position: [-0.674, 0.65, 4.528], rotation: [0, 1.5708, 0], scale: [0.33333, 1, 0.00012] },
    { position: [1.23457, 0, 1.2345] },
  ]);
});

test('a colour brighter than white keeps its intensity', async () => {
  const game = gameOf((scene) => ({ lamp: box(scene) }));
  const page = await game.load();
  const { r, g, b } = new THREE.Color(8, 2, 0.5).convertLinearToSRGB();
  page.edit(page.lamp, 'material.color', [r, g, b]);
  await page.save();
  for (const { lamp } of await game.both())
    expect(lamp.material.color.toArray()).toEqual([8, 2, 0.5].map((part) => expect.closeTo(part, 2)));
});

test.each(['matrixAutoUpdate', 'matrixWorldAutoUpdate'] as const)(
  'with %s off throughout, the picture moves',
  async (flag) => {
    const game = gameOf((scene) => {
      const child = box(group(scene, 1));
      scene.updateMatrixWorld();
      scene.traverse((object) => (object[flag] = false));
      return { child };
    });
    const page = await game.load();
    page.move(page.child.parent!, 2, 0, 0);
    await page.save();
    for (const { scene } of await game.both()) expect(drawn(scene)[0]!.numbers[12]).toBe(3);
  },
);

test('a duplicate of a subclass comes back as one faithful copy', async () => {
  class Tower extends THREE.Group {
    roof: THREE.Object3D;
    constructor({ height }: { height: number }) {
      super();
      this.roof = box(this, 0, height);
      this.userData.self = this;
    }
  }
  const game = gameOf((scene) => ({ tower: scene.add(new Tower({ height: 3 })).children[0]! }));
  const page = await game.load();
  page.parts.selection.set([page.parts.targets.of(page.tower)]);
  duplicate(page.parts);
  await page.save();
  for (const { scene } of await game.both()) {
    const copy = scene.children[1] as Tower;
    expect([copy instanceof Tower, copy.children, copy.roof.position.y]).toEqual([true, [copy.roof], 3]);
  }
});

test('a shipped game takes the classes of a primitive from its scene, or from `three`', async () => {
  class Player extends THREE.Mesh {
    constructor(hp: { max: number }) {
      super(new THREE.BoxGeometry(hp.max), new THREE.MeshLambertMaterial());
    }
  }
  const game = gameOf((scene) => ({ player: scene.add(new Player({ max: 1 })) }));
  const { parts, save } = await game.load();
  for (const item of primitives(parts.targets)()) create(parts, item, new THREE.Vector3());
  await save();
  const { scene, report } = game.ship();
  const names = () => scene.children.slice(1).map(({ name }) => name);
  expect([names(), report.missing]).toEqual([['Box', 'Group'], ['Sphere']]);
  applyOverrides(game.file(), { scene, three: { SphereGeometry: THREE.SphereGeometry } });
  expect(names()).toEqual(['Box', 'Group', 'Sphere']);
});

test('a file that was written on r113 applies on r113', async () => {
  const OLD = R113 as unknown as typeof THREE;
  const build = () => {
    const [scene, holder] = [new OLD.Scene(), new OLD.Group()];
    const crates = [1, 2, 3].map(
      () => new OLD.Mesh(new (OLD as any).BoxBufferGeometry(1, 2, 1), new OLD.MeshBasicMaterial()),
    );
    const crowd = new OLD.InstancedMesh(crates[0]!.geometry, crates[0]!.material, 2);
    crates.forEach((crate, x) => crate.position.set(x, 0, 0));
    for (const x of [0, 1]) crowd.setMatrixAt(x, new OLD.Matrix4().makeTranslation(x, 0, 5));
    return scene.add(holder.add(...crates), crowd);
  };
  const [disk, scene] = [{} as Record<string, string>, build()];
  const { parts, save, set } = await openPage(disk, { scene });
  const [a, b, c] = scene.children[0]!.children.map((crate) => parts.targets.of(crate));
  set(a!, 'material.color', [1, 0.5, 0]);
  parts.selection.set([a!]);
  duplicate(parts);
  parts.selection.set([b!, parts.targets.of(scene.children[1]!, 1)]);
  remove(parts);
  reparent(parts, [c!], a!.object!);
  create(parts, primitives(parts.targets)()[0]!, new THREE.Vector3(0, 0, -3));
  await save();
  const shipped = build();
  expect(applyOverrides(JSON.parse(disk[OVERRIDES]!), { scene: shipped })).toEqual({ missing: [], ambiguous: [] });
  expectSameDrawn(drawn(shipped), drawn(scene));
});

describe('edits that wait', () => {
  async function edited() {
    const game = gameOf((scene) => ({ crates: [1, 2, 3].map((x) => box(group(scene, x))) }));
    const page = await game.load();
    const [before, { parts, crates }] = [drawn(page.scene), page];
    page.move(crates[0]!, 0, 2, 0);
    parts.selection.set([parts.targets.of(crates[0]!.parent!)]);
    duplicate(parts);
    page.move(crates[0]!, 0, 2, 0);
    create(parts, primitives(parts.targets)().at(-1)!, new THREE.Vector3(0, 0, 4));
    reparent(parts, [parts.targets.of(crates[1]!)], parts.selection.targets[0]!.object!);
    parts.selection.set([parts.targets.of(crates[2]!)]);
    remove(parts);
    await idle();
    return { game, page, before };
  }

  test('come back from the journal', async () => {
    const { game, page } = await edited();
    const again = await game.load();
    const [file] = again.changes.files;
    expect(file!.recover(JSON.parse(JSON.stringify(page.changes.files[0]!.journal())))!.restore()).toEqual([]);
    await idle();
    expectSameDrawn(drawn(again.scene), drawn(page.scene));
  });

  test('are reverted one by one, and the scene shows what a reload would at each step', async () => {
    const { game, page, before } = await edited();
    const [file] = page.changes.files;
    while (file!.waiting().length > 0) {
      file!.waiting()[0]!.revert();
      await idle();
      game.disk[OVERRIDES] = new TextDecoder().decode(file!.toBytes!());
      expectSameDrawn(drawn(page.scene), drawn(game.ship().scene));
    }
    expectSameDrawn(drawn(page.scene), before);
  });
});

test('an instance that was hidden in an earlier visit comes back as the game built it', async () => {
  const game = gameOf((scene) => {
    const mesh = new THREE.InstancedMesh(new THREE.BoxGeometry(), new THREE.MeshBasicMaterial(), 1);
    mesh.setMatrixAt(0, new THREE.Matrix4().makeScale(2, 3, 4));
    return { mesh: scene.add(mesh).children[0]! };
  });
  const built = drawn(game.ship().scene);
  for (const isVisible of [false, true]) {
    const page = await game.load();
    page.set(page.parts.targets.of(page.mesh, 0), 'visible', isVisible);
    await page.save();
    for (const { scene } of [page, game.ship()]) expectSameDrawn(drawn(scene), isVisible ? built : []);
  }
});

test('with no entries and the editor closed, nothing runs', async () => {
  const page = await gameOf((scene) => ({ crate: box(scene) })).load();
  const traverse = vi.spyOn(page.scene, 'traverse');
  page.followScene();
  expect([vi.getTimerCount(), traverse.mock.calls]).toEqual([0, []]);
});
