// A page keeps an imported map as it first got it, so after a save the game's ids may not be those of the file.
import { Group, type Mesh } from 'three';
import { describe, expect, test } from 'vitest';
import { idle } from '../saving/page.js';
import { boxAt, openGame } from './game.js';

type Game = Awaited<ReturnType<typeof openGame>>;
const crate = (name: string, x: number) => ({ name, position: [x, 0, 1] });
const LEVEL = { crates: [crate('A', 1), crate('B', 2), crate('C', 3)] };

async function build(game: Game, level: typeof LEVEL, map?: Awaited<ReturnType<Game['openMap']>>) {
  game.scene.clear();
  const group = new Group();
  game.scene.add(group);
  const make = ({ name, position }: any) => Object.assign(boxAt(position), { name });
  map ??= await game.openMap('level.json', { spawn: ({ fields }) => make(fields) });
  level.crates.forEach((each, index) => {
    const mesh = make(each);
    map.bind(mesh, `/crates/${index}`);
    group.add(mesh);
  });
  await idle();
  const named = (name: string) => group.getObjectByName(name) as Mesh;
  return { map, named, shown: () => group.children.map(({ name, position }) => `${name} ${position.x}`) };
}

const onDisk = (game: Game) => game.json().crates.map(({ name, position }: any) => `${name} ${position[0]}`);

describe.each([
  ['opens the map again', 'reopen'],
  ['closes the map and opens it again', 'close'],
  ['keeps its open map', 'keep'],
  ['gets a new overlay by a hot update', 'hot'],
])('a game that %s', (_, how) => {
  async function restart(edit: (game: Game, level: Awaited<ReturnType<typeof build>>) => void, isImported: boolean) {
    const disk = { 'level.json': JSON.stringify(LEVEL) };
    let game = await openGame(disk);
    const first = await build(game, LEVEL);
    edit(game, first);
    await game.save();
    if (how === 'close') first.map.close();
    if (how === 'hot') {
      game.emit('disposed');
      game = await openGame(disk, { isHotUpdate: true });
    }
    return { game, ...(await build(game, isImported ? LEVEL : game.json(), how === 'keep' ? first.map : undefined)) };
  }

  describe.each([
    ['the array that it imported', true],
    ['the file, fetched again', false],
  ])('and builds from %s', (_name, isImported) => {
    test('moves B after A was deleted and saved', async () => {
      const { game, named, shown, map } = await restart(({ remove }, first) => remove(first.named('A')), isImported);
      const heard: string[] = [];
      map.on('change', ({ id }) => heard.push(id));
      game.move(named('B'), 5, 0, 0);
      await game.save();
      expect([onDisk(game), shown()]).toEqual(Array(2).fill(['B 7', 'C 3']));
      expect([heard, game.toasts.filter((toast) => /error/.test(toast))]).toEqual([
        [isImported ? '/crates/1' : '/crates/0'],
        [],
      ]);
    });

    test('tells B from A, whose place it took', async () => {
      const { game, named, shown } = await restart(({ remove, move }, first) => {
        remove(first.named('A'));
        move(first.named('B'), -1, 0, 0);
      }, isImported);
      expect(shown()).toEqual(['B 1', 'C 3']);
      game.move(named('B'), 5, 0, 0);
      await game.save();
      expect(onDisk(game)).toEqual(['B 6', 'C 3']);
    });

    test('shows what was saved, a copy too, when the list is as long as before', async () => {
      const { game, named, shown } = await restart(({ remove, move, duplicate, targetOf, set }, first) => {
        const copy = duplicate(targetOf(first.named('C')));
        set(copy, 'name', (copy.object!.name = 'D'));
        move(copy.object!, 6, 0, 0);
        move(first.named('C'), 1, 0, 0);
        remove(first.named('A'));
      }, isImported);
      expect(shown()).toEqual(['B 2', 'C 4', 'D 9']);
      game.move(named('D'), 1, 0, 0);
      game.move(named('C'), 1, 0, 0);
      await game.save();
      expect(onDisk(game)).toEqual(['B 2', 'C 5', 'D 10']);
    });
  });
});

test('entities in cells, with fields that the game names, are found in the imported array too', async () => {
  const doors = [1, 2, 3].map((col) => ({ col, row: col + 3 }));
  const game = await openGame({ 'level.json': JSON.stringify({ doors }) });
  async function load() {
    const map = await game.openMap('level.json');
    const meshes = doors.map(({ col, row }) => boxAt([col * 8, 0, row * 8], game.scene));
    meshes.forEach((mesh, index) => map.bind(mesh, `/doors/${index}`, { position: ['col', null, 'row'] }));
    return meshes;
  }
  game.remove((await load())[0]!);
  await game.save();
  const [first, second] = await load();
  game.move(second!, 80, 0, 0);
  await game.save();
  expect([first!.parent, game.json().doors]).toEqual([null, [{ col: 12, row: 5 }, doors[2]]]);
});

test('an id that no version has is still an error', async () => {
  const game = await openGame({ 'level.json': JSON.stringify(LEVEL) });
  const { map, named } = await build(game, LEVEL);
  game.remove(named('A'));
  await game.save();
  expect(() => map.bind(boxAt([0, 0, 0]), '/crates/3')).toThrow('level.json has no entity "/crates/3"');
});
