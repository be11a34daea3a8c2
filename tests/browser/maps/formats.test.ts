import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixtureText, threeScene } from '../../unit/world/samples.js';
import { find, frames, typeInto } from '../support/drive.js';
import { projectRoot } from '../support/server.js';
import { positionOf, run, select, setNumber, useYard } from './support.js';

const openYard = useYard();

test('one export writes a glTF, a three.js scene, a mapped record, and a world with its side file', async () => {
  const { page, folder, read } = await openYard();
  cpSync(join(projectRoot, 'tests/fixtures/maps'), folder, { recursive: true });
  const room = JSON.stringify(threeScene().toJSON());
  const doors = '{"doors":[{"id":1,"cell":["2","0","3"],"facing":90},{"id":2,"cell":["0","0","0"],"facing":0}]}';
  writeFileSync(join(folder, 'room.json'), room);
  writeFileSync(join(folder, 'doors.json'), doors);
  await run(
    page,
    `(async () => {
    const folder = ${JSON.stringify(folder)};
    const { GLTFLoader } = await import('/node_modules/three/examples/jsm/loaders/GLTFLoader.js');
    const gltf = await new GLTFLoader().loadAsync('/@fs' + folder + '/hut.gltf');
    await (await overlay.openMap(folder + '/hut.gltf')).bindAll(gltf);
    const room = new THREE.ObjectLoader().parse(${room});
    await (await overlay.openMap(folder + '/room.json')).bindAll(room);

    const gate = Object.assign(new THREE.Group(), { name: 'Gate' });
    gate.position.set(2, 1, 3);
    gate.rotation.y = Math.PI / 2;
    window.doors = await overlay.openMap(folder + '/doors.json');
    doors.bind(gate, '/doors/0', { position: 'cell', rotation: 'facing', degrees: true, offset: [0, 1, 0] });

    window.trees = new THREE.InstancedMesh(new THREE.BoxGeometry(), undefined, 1);
    trees.setMatrixAt(0, new THREE.Matrix4().makeTranslation(10, 6, 20));
    (await overlay.openMap(folder + '/Moor.world')).bind(trees, 'Trees.cfg:Tree/0', { instance: 0 });
    scene.add(gltf.scene, room, gate, trees);
  })()`,
  );

  await find(page, 'img', 'doors 1');
  await setNumber(page, 'Door', 'Position Y', 2);
  await setNumber(page, 'Crate', 'Position X', 8);
  await setNumber(page, 'Lamp', 'Intensity', 5);
  await setNumber(page, 'Gate', 'Position X', 5);
  await typeInto(page, 'spinbutton', 'Rotation', '180');
  await page.keyboard.press('ControlOrMeta+d');
  await run(page, 'overlay.select([{ object: trees, instance: 0 }])');
  await frames(page);
  await typeInto(page, 'spinbutton', 'Position X', '12');
  await select(page, 'Low');

  expect([await positionOf(page, 'Door'), await positionOf(page, 'Crate'), await positionOf(page, 'Gate')]).toEqual([
    [0, 2, 0],
    [8, 2, 3],
    [5, 1, 3],
  ]);
  expect(
    await run(
      page,
      `['Lamp', 'Gate'].map((name) => scene.getObjectByName(name)).map((it) => it.intensity ?? it.rotation.y)`,
    ),
  ).toEqual([5, Math.PI]);
  expect(await run(page, '[...trees.instanceMatrix.array.slice(12, 15)]')).toEqual([12, 6, 20]);

  const names = ['hut.gltf', 'room.json', 'doors.json', 'Trees.cfg'];
  expect(await run(page, 'overlay.save()')).toEqual(names.map((name) => join(folder, name)));
  expect(names.map((name) => read(join(folder, name)))).toEqual([
    fixtureText('maps/hut.gltf').replace('"Door", "mesh": 0', '"Door", "mesh": 0, "translation": [0, 2, 0]'),
    room.replace(',1,2,3,1]', ',8,2,3,1]').replace('"intensity":1', '"intensity":5'),
    doors
      .replace('"2","0","3"],"facing":90', '"5","0","3"],"facing":180')
      .replace(']}', ',{"id":3,"cell":["5","0","3"],"facing":180}]}'),
    fixtureText('maps/Trees.cfg').replace('10 20', '12 20'),
  ]);
  await expect(run(page, `doors.bind(trees, '/door/0')`)).rejects.toThrow(
    'has no entity "/door/0"; its first is "/doors/0"',
  );
});

test("a format of the game's own is bound, edited and written in its encoding", async () => {
  const { page, folder, read } = await openYard();
  const file = join(folder, 'wells.pts');
  writeFileSync(file, '\ufeff1.0 2 3\r\n4 0 -4\r\n');
  await run(page, `overlay.openMap('${file}').then((wells) => wells.bind(scene.getObjectByName('Well'), '1'))`);
  await setNumber(page, 'Well', 'Position Y', 2.5);
  expect(await positionOf(page, 'Well')).toEqual([4, 2.5, -4]);
  await page.keyboard.press('F9');
  await find(page, 'status', /Saved 1 edit to wells\.pts/);
  expect(read(file)).toBe('\ufeff1.0 2 3\r\n4 2.5 -4\r\n');
});
