import { parseMap } from 'three-scrim/world';
import { describe, expect, test } from 'vitest';
import { openDocument } from '../../../src/world/parse.js';
import { edited, encode, fixture, fixtureText, textOf } from './samples.js';

const START = '[Initialize]\nt.cfg\n500\n500\n1 1 0\n';
const read = (body: string) => parseMap(encode(`${START}${body}\n#`), 'A.world');
const edit = (body: string, change: Parameters<typeof edited>[2]) =>
  edited(START + body, 'A.world', change).slice(START.length);

describe('.world', () => {
  test('reads every placed kind and the settings, in file order', () => {
    const { entities, problems, sideFiles } = parseMap(fixture('maps/Moor.world'), 'Moor.WORLD');
    expect(problems).toEqual([]);
    expect(entities.map(({ id }) => id).join(' ')).toBe(
      'Initialize/0 Trees/0 NewBushes/0 Object/0 WaterPlane/0 Portal/0 Gate/0 Particle/0 Light/0 Billboard/0 CollBox/0 CollBox/1 CollSphere/0 SphereWall/0 BoxWall/0',
    );
    expect(entities.slice(3, 7).map(({ fields }) => fields)).toEqual([
      {
        mesh: 'menhir.mesh',
        position: [1200, 80.5, 1400],
        scale: [1, 1, 0.5],
        rotation: [0, 245, 0],
        sound: '',
        material: 'Mossy',
      },
      { position: [900, 12, 900], scaleX: 2, scaleZ: 1.5, material: 'Terrain/CalmWater', sound: '', solid: false },
      { position: [100, 20, 300], radius: 15, destination: 'Café Cave;2' },
      { material: 'GateMat/Blue', position: [40, 30, 50], destination: 'Ridge', arrival: [700, 800] },
    ]);
    expect(sideFiles.map(({ name }) => name)).toEqual(['terrain.cfg', 'Trees.cfg', 'Rocks.cfg', 'CustomPortals.txt']);
  });

  test.each([
    ['.5', 0.5],
    ['5.', 5],
    ['+3', 3],
    ['1e3', 1000],
    ['1,5', 1],
    ['12abc', 12],
    ['11 11', 11],
    ['1.2.3', 1.2],
    ['nan', 0],
    ['1e', 0],
    ['0x10', 0],
  ])('reads the number %s as %d, as the game does', (text, radius) => {
    expect(read(`[CollSphere]\n1 2 3\n${text}`).entities[1]!.fields.radius).toBe(radius);
  });

  test.each([
    ['[CollSphere]\n1 2 3\n1,5', 8, 'the decimal mark is a dot'],
    ['[CollSphere]\n1 2 3\n11 11', 8, 'one number belongs here'],
    ['[CollBox]\n1,2,3\n1 1 1', 7, 'the game reads 0 0 0'],
    ['[object]\na.mesh\n1 2 3\n1 1 1\n0 0 0', 6, 'spell it exactly [Object]'],
    ['[CollBox]\n1 2 3\n  \n1 1 1', 8, 'a line of only blanks'],
    ['[CollBox]\n1 2 3\n1 1 1\n4 5 6\n1 1 1', 6, 'needs 2 lines, found 4, so the game skips it; is a header missing?'],
    ['[Object]\na.mesh\n1 2 3\n1 1 1\n0 0 0\nMossy', 11, 'where the game expects a sound file'],
    ['[Object]\na.mesh\n1 2 3\n1 1 1\n90', 10, 'Rotation needs 3 numbers'],
    ['[BoxWall]\n1 2 3\n1 1\non', 9, 'the game reads as false'],
    ['# a note\n[CollBox]\n1 2 3\n1 1 1', 6, 'the sections after it are lost'],
    ['[Light]\n1 2 3\n1 1 1\n'.repeat(4), 15, 'only the first 3'],
  ])('points out what the game misreads in %j', (body, line, cause) => {
    expect(read(body).problems).toContainEqual(
      expect.objectContaining({ line, message: expect.stringContaining(cause) }),
    );
  });

  test('keeps unknown sections, extra lines and whatever follows the end mark', () => {
    const body = '[HPBox]\n1 2 3\n[Particle] by the well\nFire\n1 2 3\nfire.ogg\n0 0 0\n#\nnotes';
    expect(edit(body, (map) => map.set('Particle/0', 'position', [1, 9, 3]))).toBe(
      body.replace('Fire\n1 2', 'Fire\n1 9'),
    );
  });

  test('pads with "no sound" to reach a later value', () => {
    const written = edit('[WaterPlane]\n1 2 3\n1\n1\n#', (map) => map.set('WaterPlane/0', 'solid', true));
    expect(written).toBe('[WaterPlane]\n1 2 3\n1\n1\nTerrain/CalmWater\nno sound\ntrue\n#');
  });

  test("adds before the end mark, with the file's line ends and spacing", () => {
    const text = fixtureText('maps/Moor.world');
    const written = edited(text, 'Moor.world', (map) => map.add('CollSphere', { position: [0.1 + 0.2, -0, 3] }));
    expect(written).toBe(text.replace('#', '\r\n[CollSphere]\r\n0.3 0 3\r\n10\r\n#'));
  });

  test('ids outlast removals, and a removed entity comes back as it was', () => {
    const map = parseMap(fixture('maps/Moor.world'), 'Moor.world');
    map.remove('CollBox/0');
    expect([map.get('CollBox/0'), map.get('CollBox/1')?.kind]).toEqual([undefined, 'CollBox']);
    map.restore('CollBox/0');
    expect(textOf(map)).toBe(fixtureText('maps/Moor.world'));
  });

  test.each(['', ' ', 'a[b', 'a#b', 'a\nb'])('refuses the name %j, which would break the file', (name) => {
    expect(() => read('[Portal]\n1 2 3\n4\nCave').set('Portal/0', 'destination', name)).toThrow(
      'A.world: cannot set destination of Portal/0',
    );
  });

  test('a CollBox shows at its centre, and a gate moves without its arrival', () => {
    const map = openDocument(fixture('maps/Moor.world'), 'Moor.world');
    const placed = (id: string) => [map.reading.describe!(map.get(id)!).placement!, map.get(id)!.fields] as const;
    const [box, boxFields] = placed('CollBox/0');
    expect(box.pose(boxFields).position).toEqual([1200, 92.5, 1400]);
    expect(box.place(boxFields, { position: [1200, 100, 1400] })).toEqual({ position: [1200, 87.5, 1400] });
    const [gate, gateFields] = placed('Gate/0');
    expect(gate.place(gateFields, { position: [1, 2, 3] })).toEqual({ position: [1, 2, 3] });
  });
});

describe('side files', () => {
  test.each([
    ['Trees.cfg', 'Tree', { mesh: 'birch.mesh', material: '', position: [10, 0, 20], scale: 1, yaw: 0 }],
    ['Reeds.cfg', 'FloatingBush', { mesh: 'reed.mesh', material: '', position: [1, 2.5, 3], scale: 1, yaw: 0 }],
    [
      'Rocks.cfg',
      'Mesh',
      { mesh: 'slab.mesh', material: 'Granite', position: [1, 2, 3], scale: [1, 1, 1], rotation: [0, 45, 0] },
    ],
    [
      'terrain.cfg',
      'Terrain',
      { PageSource: 'Heightmap', 'Heightmap.image': 'moor.png', PageSize: 513, TileSize: 65, MaxHeight: 300 },
    ],
    ['Critters.cfg', 'Limit', { count: 20 }],
    ['CustomPortals.txt', 'Portal', { position: [1, 2, 3], radius: 15, destination: 'Ridge' }],
  ])('%s holds the kind %s', (name, kind, fields) => {
    expect(parseMap(fixture(`maps/${name}`), name).entities[0]).toEqual({ id: `${kind}/0`, kind, fields });
  });

  test('the section that names a file sets its layout, whatever its rows look like', () => {
    const { entities, problems } = parseMap(fixture('maps/Reeds.cfg'), 'Reeds.cfg', { section: 'Trees' });
    expect(entities[0]!.fields.position).toEqual([0, 0, 0]);
    expect(problems[0]).toEqual({ line: 2, message: expect.stringContaining('Position needs 2 numbers') });
  });

  test('a row with another mesh gets a header, and its neighbours keep theirs', () => {
    const written = edited('[a.mesh]\n1 1;1;0\n2 2;1;0\n3 3;1;0\n', 'T.cfg', (map) =>
      map.set('Tree/1', 'mesh', 'b.mesh'),
    );
    expect(written).toBe('[a.mesh]\n1 1;1;0\n[b.mesh]\n2 2;1;0\n[a.mesh]\n3 3;1;0\n');
  });

  test('an empty file takes a first row', () => {
    const add = (map: ReturnType<typeof parseMap>) => map.add('Tree', { position: [1, 0, 2] });
    expect(edited('#', 'T.cfg', add, { section: 'Bushes' })).toBe('[tree.mesh]\n1 2;1;0\n#');
  });
});
