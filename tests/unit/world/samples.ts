import { readFileSync } from 'node:fs';
import { BoxGeometry, Group, Mesh, MeshStandardMaterial, PointLight, Scene } from 'three';
import { parseMap, type MapDocument, type ParseOptions } from 'three-scrim/world';

export const encode = (text: string) => new TextEncoder().encode(text);
export const textOf = (document: MapDocument) => Buffer.from(document.toBytes()).toString();
export const fixture = (name: string) =>
  new Uint8Array(readFileSync(new URL(`../../fixtures/${name}`, import.meta.url)));
export const fixtureText = (name: string) => Buffer.from(fixture(name)).toString();

/** The text of a file after some edits. */
export function edited(text: string, name: string, edit: (document: MapDocument) => unknown, options?: ParseOptions) {
  const document = parseMap(encode(text), name, options);
  edit(document);
  return textOf(document);
}

/** The words and numbers that differ between two texts with the same punctuation, as `old>new`. */
export function changedTokens(before: Uint8Array, after: Uint8Array) {
  const [a, b] = [before, after].map((bytes) =>
    Buffer.from(bytes)
      .toString('latin1')
      .split(/([^\w.+-]+)/),
  ) as [string[], string[]];
  return a.length === b.length
    ? a.flatMap((token, at) => (token === b[at] ? [] : `${token}>${b[at]}`))
    : ['reshaped', 'text'];
}

export function threeScene() {
  const crate = new Mesh(new BoxGeometry(), new MeshStandardMaterial({ color: 0x884400 }));
  crate.position.set(1, 2, 3);
  crate.rotation.set(0.1, 0.7, 0);
  const yard = new Group().add(
    Object.assign(crate, { name: 'Crate' }),
    Object.assign(new PointLight(), { name: 'Lamp' }),
  );
  const scene = new Scene().add(Object.assign(yard, { name: 'Yard' }));
  scene.updateMatrixWorld();
  // Fixed ids keep the seeded tests the same from run to run.
  [scene, yard, ...yard.children, crate.geometry, crate.material].forEach((part, index) =>
    Object.assign(part, { uuid: `uuid-${index}` }),
  );
  return scene;
}

/** The glTF sample as a GLB, its buffer in the binary chunk. */
export function glbSample() {
  const json = JSON.parse(fixtureText('maps/hut.gltf'));
  const binary = Buffer.from(json.buffers[0].uri.split(',')[1], 'base64');
  delete json.buffers[0].uri;
  const text = JSON.stringify(json);
  const padded = Buffer.from(text.padEnd(Math.ceil(text.length / 4) * 4));
  const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  const header = words(0x46546c67, 2, 28 + padded.length + binary.length, padded.length, 0x4e4f534a);
  return new Uint8Array(Buffer.concat([header, padded, words(binary.length, 0x004e4942), binary]));
}

const FILES = [
  'Moor.world',
  'Trees.cfg',
  'Reeds.cfg',
  'Rocks.cfg',
  'CustomPortals.txt',
  'terrain.cfg',
  'Critters.cfg',
  'yard.jsonc',
  'hut.gltf',
];

/** One file of each format, by name. */
export const SAMPLES: [string, Uint8Array][] = [
  ...FILES.map((name): [string, Uint8Array] => [name, fixture(`maps/${name}`)]),
  ['hut.glb', glbSample()],
  ['scene.json', encode(JSON.stringify(threeScene().toJSON(), null, '\t'))],
  ['scrim.overrides.json', fixture('stored/overrides-1.json')],
];
