// Values at the ends of their range, from a gesture in the inspector to the overrides file and back.
import { BoxGeometry, Color, Mesh, MeshStandardMaterial, Scene } from 'three';
import { expect, test } from 'vitest';
import { FieldRow } from '../../../overlay/editor/panels/field-row.js';
import { openPage } from '../saving/page.js';
import { createHarness } from './harness.js';

async function load(disk: Record<string, string>, fieldName: string, amount = 0) {
  const material = new MeshStandardMaterial({ emissive: new Color(8, 2, 0.5) });
  const lamp = Object.assign(new Mesh(new BoxGeometry(), material), { name: 'Lamp', userData: { amount } });
  const page = await openPage(disk, { scene: new Scene().add(lamp) });
  page.followScene();
  const target = page.parts.targets.of(lamp);
  const row = new FieldRow(
    page.parts,
    target.fields.find(({ name }) => name === fieldName)!,
    [target],
  );
  return { lamp, save: () => page.save(), ...createHarness((ui) => row.draw(ui)) };
}

test('a colour of (8, 2, 0.5) with its blue raised one step keeps its intensity, also after a reload', async () => {
  const disk = {};
  const { lamp, find, click, key, save } = await load(disk, 'material.emissive');
  expect(find('textbox').value).toBe('#ff8947 ×8');
  click('button', 'Emissive');
  click('spinbutton', 'RGB blue');
  key('ArrowUp');
  key('Enter');
  const expected = [8, 2, 0.518].map((channel) => expect.closeTo(channel, 2));
  expect(lamp.material.emissive.toArray()).toEqual(expected);
  await save();
  const reloaded = await load(disk, 'material.emissive');
  expect([reloaded.lamp.material.emissive.toArray(), reloaded.find('textbox').value]).toEqual([expected, '#ff8948 ×8']);
});

test.each([
  [0.002, 0.003],
  [3e-6, 4e-6],
  [6e-11, 7e-11],
  [3e12, 3.1e12],
])('a field of %d is %d after a drag of 10 px and a reload', async (before, after) => {
  const disk = {};
  const { find, drag, release, save } = await load(disk, 'userData.amount', before);
  drag(find('spinbutton').point, { x: 10, y: 0 });
  release();
  await save();
  expect((await load(disk, 'userData.amount', before)).lamp.userData.amount).toBe(after);
});
