import { readFileSync } from 'node:fs';
import * as THREE from 'three';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { ProjectState } from '../../../overlay/shell/project-state.js';
import { openLevel } from '../maps/level.js';
import { idle, openPage } from '../saving/page.js';
import { cube, openDesk, ORIGIN, X } from './desk.js';

const sample = (name: string) =>
  JSON.parse(readFileSync(new URL(`../../fixtures/stored/${name}-1.json`, import.meta.url), 'utf8'));
let storage: Record<string, string>;

beforeEach(() => {
  storage = {};
  vi.stubGlobal('location', { pathname: '/' });
  vi.stubGlobal('localStorage', {
    getItem: (key: string) => storage[key] ?? null,
    setItem: (key: string, text: string) => (storage[key] = text),
  });
  onTestFinished(() => void vi.unstubAllGlobals().restoreAllMocks());
});

/** Loads the page, and builds its level only once the editor is open. */
function load() {
  const state = new ProjectState();
  const { map, catalogue, stores } = openLevel({ coins: [{ position: [0, 0, 0] }, { position: [1, 2, 3] }] }, () =>
    cube(''),
  );
  const desk = openDesk({ remember: state.remember.bind(state), connect: () => ({ catalogue, stores }) });
  const { scene, stage, editor } = desk;
  state.setProject('5f3a9c1e');
  stage.frame();
  const groups = [0, 3].map((y) => new THREE.Group().translateY(y));
  const boxes = groups.flatMap((group) => [cube('', 0, 0, 0, group), cube('', 0, 0, 0, group)]);
  boxes[3]!.name = boxes[3]!.uuid;
  const trees = Object.assign(new THREE.InstancedMesh(new THREE.BoxGeometry(), undefined, 2), { name: 'Trees' });
  const coins = [cube('', 0, 0, 0, scene), cube('', 1, 2, 3, scene)];
  coins.forEach((coin, index) => map.bind(coin, `/coins/${index}`));
  scene.add(...groups, trees);
  const things = [
    cube('Ground', 0, 0, 0, scene),
    ...boxes,
    ...[0, 1].map((instance) => ({ object: trees, instance })),
    ...coins,
  ];
  stage.frame(130);
  const locked = () => things.flatMap((thing, index) => (editor.select(thing), stage.find('Move X') ? [] : index));
  return { ...desk, things, locked };
}

test('locks that were stored as version 1 come back, and are stored in the same form', () => {
  storage = sample('locks');
  expect(load().locked()).toEqual([0, 4, 6, 8]);
  storage = {};
  const { editor, things, run } = load();
  editor.select([0, 4, 6, 8].map((index) => things[index]!));
  run('lock');
  expect(storage).toEqual(sample('locks'));
});

test('an unlock is kept too, and a lock comes back to a thing that the game builds anew', () => {
  storage = sample('locks');
  const { editor, things, run, scene, stage } = load();
  editor.select(things[4]!);
  run('lock');
  scene.remove(things[0] as THREE.Object3D);
  editor.select(cube('Ground', 0, 0, 0, scene));
  stage.frame(130);
  expect(stage.find('Move X')).toBeUndefined();
  expect(load().locked()).toEqual([0, 6, 8]);
});

test('an unnamed thing that was moved and locked is still locked if the move was never exported', async () => {
  vi.unstubAllGlobals();
  const remembered = {};
  const visit = async () => {
    const scene = new THREE.Scene();
    const box = cube('', 0, 0, 0, scene);
    const page = await openPage({}, { scene, remembered });
    page.editor.select(box);
    return { ...page, box };
  };
  const first = await visit();
  first.slide(ORIGIN, X, 2);
  first.run('lock');
  await idle();
  const { stage, box } = await visit();
  stage.frame(130);
  expect([first.box.position.x, box.position.x, stage.find('Move X')]).toEqual([2, 0, undefined]);
});

test('snap settings that were stored as version 1 come back, and changes are stored', () => {
  storage = sample('snap');
  const { editor, slide, scene, run } = load();
  const crate = cube('Crate', 0, 0, 0, scene);
  editor.select(crate);
  run('snap-neighbors');
  slide(ORIGIN, X, 2.3);
  expect(crate.position.x).toBe(2.25);
  expect(Object.values(storage)).toEqual([
    (Object.values(sample('snap'))[0] as string).replace('"neighbors":true', '"neighbors":false'),
  ]);
});

test.each([
  ['snap', '0.25', '-1'],
  ['snap', 'increment', 'other'],
  ['locks', '["Ground"]', '[{}]'],
])('stored %s with %s made %s are set aside', (name, good, bad) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const [key, text] = Object.entries<string>(sample(name))[0]!;
  storage = { [key]: text.replace(good, bad) };
  expect(load().locked()).toEqual([]);
  expect([warn.mock.calls.length, storage[`${key}:unread`]]).toEqual([1, text.replace(good, bad)]);
});
