import { Fog, Group, Mesh, MeshBasicMaterial, Scene, Vector3 } from 'three';
import { applyOverrides, parseMap } from 'three-scrim/world';
import { expect, test } from 'vitest';
import { runtimeBytes } from '../../../scripts/sizes.js';
import { fixtureText } from './samples.js';

const SAMPLE = JSON.parse(fixtureText('stored/overrides-1.json'));
const named = (name: string) => Object.assign(new Mesh(undefined, new MeshBasicMaterial()), { name });

function game() {
  const [crate, stone, barrel] = [named('Crate'), named(''), named('Barrel')];
  stone.position.set(4, 0, -1.5);
  const yard = Object.assign(new Group(), { name: 'Yard' }).add(named(''), new Group().add(crate), stone);
  const scene = Object.assign(new Scene().add(yard, barrel), { fog: new Fog(0) });
  return { scene, yard, crate, stone, barrel, player: { jumpHeight: 1, spawn: new Vector3() } };
}

test('applies an overrides file of version 1', () => {
  const { scene, crate, stone, barrel, player } = game();
  expect(applyOverrides(SAMPLE, { scene, values: { Player: player } })).toEqual({ missing: [], ambiguous: [] });
  expect([crate.position.toArray(), crate.rotation.toArray(), crate.userData]).toEqual([
    [1, 2, 3],
    [0, 2, 0, 'XYZ'],
    { hp: 7 },
  ]);
  expect(crate.material.color.getHexString()).toBe('ff8000');
  expect([stone.name, stone.position.x, barrel.parent, scene.fog.near]).toEqual(['Stone', 5, null, 12]);
  expect(player).toEqual({ jumpHeight: 3.5, spawn: new Vector3(0, 9, 0) });
  expect(parseMap(fixtureText('stored/overrides-1.json'), 'a.json').entities).toHaveLength(5);
});

test('finds an object again that it has moved and renamed', () => {
  const { scene } = game();
  applyOverrides(SAMPLE, { scene });
  expect(applyOverrides(SAMPLE, { scene }).missing).toEqual(['Barrel']);
});

test('reports, and leaves alone, keys that match nothing or several things', () => {
  const { scene, yard, crate, stone } = game();
  yard.add(named('Crate'));
  stone.position.x = 6;
  const values = { Player: [{ jumpHeight: 1 }, { jumpHeight: 2 }] };
  expect(applyOverrides(SAMPLE, { scene: Object.assign(scene, { fog: null }), values })).toEqual({
    missing: ['/: fog.near', 'Yard/Mesh@4,0,-1.5', 'Player: spawn'],
    ambiguous: ['Yard/Crate', 'Player: jumpHeight'],
  });
  expect([crate.position.x, stone.position.x, values.Player[0]!.jumpHeight]).toEqual([0, 6, 1]);
});

test('no path reaches a prototype', () => {
  const fields =
    '{"__proto__.bad":1,"userData.__proto__.bad":1,"userData.constructor.prototype.bad":1,"userData":{"__proto__":{"bad":1}}}';
  const { scene, barrel } = game();
  applyOverrides({ version: 1, objects: { Barrel: JSON.parse(fields) }, values: {} }, { scene });
  expect(['bad' in {}, 'bad' in barrel, 'bad' in barrel.userData]).toEqual([false, false, false]);
});

test('refuses a later version', () => {
  expect(() => applyOverrides({ ...SAMPLE, version: 3 }, {})).toThrow('unknown version 3');
  expect(() => parseMap(JSON.stringify({ ...SAMPLE, version: 3 }), 'a.json')).toThrow(
    'versions 1 and 2 of the overrides file, not 3',
  );
});

test('adds under 3 kB to a shipped game', async () => {
  expect(await runtimeBytes()).toBeLessThan(3000);
});
