import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Bounds } from '../../../src/paint/bounds.js';
import { MeshBatches, PLACE_WORDS } from '../../../src/paint/mesh-batches.js';
import { QuadMesh } from '../../../src/paint/quad-mesh.js';
import { QUAD_WORDS, QuadWriter } from '../../../src/paint/quads.js';
import { Stream } from '../../../src/paint/stream.js';

/** Cells are far apart in pixels, so that dirty regions stay apart too. */
const CELLS = 12;
const CELL = 100;
const TEXTURES = [undefined, { width: 1, height: 1 }, { width: 2, height: 2 }];
const SCREEN = new Bounds().set(0, 0, CELLS * CELL, CELLS * CELL);

type Area = readonly [left: number, top: number, right: number, bottom: number];
interface Thing {
  mesh: QuadMesh;
  quads: { area: Area; color: number }[];
  texture: number;
  x: number;
  y: number;
  clip: Bounds;
}

/** Notes in each cell all that was painted on it, in order. */
function paint(cells: string[], [left, top, right, bottom]: Area, within: Bounds, mark: string | undefined) {
  for (let index = 0; index < CELLS * CELLS; index++) {
    const x = ((index % CELLS) + 0.5) * CELL;
    const y = (Math.floor(index / CELLS) + 0.5) * CELL;
    if (x > left && x < right && y > top && y < bottom && within.contains(x, y))
      cells[index] = mark ? cells[index] + mark : '';
  }
}

const rangesOf = ({ dirty, dirtyCount }: Stream) => structuredClone(dirty.slice(0, dirtyCount));

/** Stands for the GPU: it sees only the ranges that are marked for upload, and repaints only the dirty regions. */
function createScreen(batches: MeshBatches) {
  const cells = Array.from({ length: CELLS * CELLS }, () => '');
  const streams = [batches.quads, batches.places, batches.indices];
  const copies = streams.map(() => new Int32Array(1 << 16));
  return () => {
    streams.forEach((stream, index) => {
      for (const { start, end } of rangesOf(stream)) copies[index]!.set(stream.words.subarray(start, end), start);
      stream.markUploaded();
    });
    const [quads, places, indices] = copies as [Int32Array, Int32Array, Int32Array];
    const [corners, origins] = [new Float32Array(quads.buffer), new Float32Array(places.buffer)];
    for (const region of batches.dirty.regions.slice(0, batches.dirty.count)) {
      paint(cells, [0, 0, Infinity, Infinity], region, undefined);
      for (const { texture, start, count } of batches.batches) {
        for (let at = start; at < start + count; at += 6) {
          const from = (indices[at]! >> 2) * QUAD_WORDS;
          const place = indices[at]! * PLACE_WORDS;
          const [x, y] = [origins[place]!, origins[place + 1]!];
          const clip = new Bounds().set(
            places[place + 2]! & 0xffff,
            places[place + 2]! >>> 16,
            places[place + 3]! & 0xffff,
            places[place + 3]! >>> 16,
          );
          const area = [
            corners[from]! + x,
            corners[from + 1]! + y,
            corners[from + 2]! + x,
            corners[from + 3]! + y,
          ] as const;
          paint(cells, area, clip.intersect(region), `${TEXTURES.indexOf(texture)}:${quads[from + 6]} `);
        }
      }
    }
    batches.dirty.clear();
    return cells;
  };
}

function fill(thing: Thing) {
  const writer = new QuadWriter();
  for (const { area, color } of thing.quads) Object.assign(writer, { color }).textured(...area, 0, 0, 0, 0);
  thing.mesh.assign(writer, TEXTURES[thing.texture]);
  return thing;
}

function recolor(thing: Thing) {
  thing.quads = thing.quads.map((quad) => ({ ...quad, color: quad.color + 1 }));
  return fill(thing);
}

function show(batches: MeshBatches, things: Thing[]) {
  batches.begin();
  for (const { mesh, x, y, clip } of things) batches.add(mesh, x, y, clip);
  batches.end();
}

const cell = (max: number) => fc.nat(max).map((count) => count * CELL);
const area = (reach: number, size: number) =>
  fc
    .tuple(cell(reach), cell(reach), cell(size), cell(size))
    .map(([x, y, w, h]): Area => [x, y, x + w + CELL, y + h + CELL]);
const quads = fc.array(fc.record({ area: area(2, 2), color: fc.integer({ min: 1, max: 99 }) }), {
  minLength: 1,
  maxLength: 7,
});
const change = fc.record({
  kind: fc.constantFrom('add', 'add', 'remove', 'content', 'flicker', 'texture', 'move', 'clip', 'depth', 'none'),
  which: fc.nat(),
  to: fc.nat(),
  quads,
  texture: fc.constantFrom(0, 0, 0, 1, 2),
  x: cell(8),
  y: cell(8),
  clip: area(4, 7),
});

test('any sequence of changes paints what a full rebuild paints', () => {
  fc.assert(
    fc.property(fc.array(fc.array(change, { maxLength: 3 }), { minLength: 12, maxLength: 25 }), (frames) => {
      const batches = new MeshBatches();
      const screen = createScreen(batches);
      const things: Thing[] = [];
      for (const changes of frames) {
        for (const { kind, which, to, quads, texture, x, y, clip } of changes) {
          const index = which % things.length;
          const thing = things[index];
          if (kind === 'add')
            things.splice(
              to % (things.length + 1),
              0,
              fill({ mesh: new QuadMesh(), quads, texture, x, y, clip: SCREEN }),
            );
          else if (!thing) continue;
          else if (kind === 'remove') things.splice(index, 1);
          else if (kind === 'content') fill(Object.assign(thing, { quads }));
          else if (kind === 'flicker') for (let round = 0; round < 5; round++) recolor(thing);
          else if (kind === 'texture') fill(Object.assign(thing, { texture }));
          else if (kind === 'move') Object.assign(thing, { x, y });
          else if (kind === 'clip') thing.clip = new Bounds().set(...clip);
          else if (kind === 'depth') things.splice(to % things.length, 0, ...things.splice(index, 1));
        }
        const isInPlace = changes.every(({ kind }) => ['content', 'flicker', 'texture'].includes(kind));
        if (!isInPlace || !things.every(({ mesh }) => batches.refresh(mesh))) show(batches, things);

        const expected = Array.from({ length: CELLS * CELLS }, () => '');
        for (const { quads, texture, x, y, clip } of things) {
          for (const {
            area: [l, t, r, b],
            color,
          } of quads)
            paint(expected, [l + x, t + y, r + x, b + y], clip, `${texture}:${color} `);
        }
        expect(screen().join('|')).toBe(expected.join('|'));
      }
    }),
  );
});

const square = (texture: number, x = 0): Thing =>
  fill({ mesh: new QuadMesh(), quads: [{ area: [0, 0, CELL, CELL], color: 1 }], texture, x, y: 0, clip: SCREEN });

test('another texture splits the batch, and the halves rejoin when it goes', () => {
  const batches = new MeshBatches();
  const [back, picture, front] = [square(0), square(1), square(0)];
  show(batches, [back, picture, front]);
  expect(batches.batches.map(({ texture }) => texture)).toEqual([undefined, TEXTURES[1], undefined]);
  show(batches, [back, front]);
  expect(batches.batches).toHaveLength(1);
});

test('a change of place, clip or depth rebuilds no geometry, and no change dirties nothing', () => {
  const batches = new MeshBatches();
  const screen = createScreen(batches);
  const [a, b] = [square(0), square(0)];
  const touched = () => (['quads', 'places', 'indices'] as const).filter((name) => batches[name].dirtyCount > 0);
  const after = (things: Thing[]) => {
    screen();
    show(batches, things);
    return touched();
  };
  after([a, b]);
  expect(after([fill(a), b])).toEqual([]);
  expect(batches.dirty.count).toBe(0);
  expect(after([Object.assign(a, { x: 9 * CELL }), b])).toEqual(['places']);
  expect(batches.dirty.regions.map(({ left, right }) => [left, right])).toEqual([
    [0, CELL],
    [9 * CELL, 10 * CELL],
  ]);
  expect(after([a, Object.assign(b, { clip: new Bounds().set(0, 0, 50, 50) })])).toEqual(['places']);
  expect(after([b, a])).toEqual(['indices']);
  a.quads[0]!.color = 2;
  expect(after([b, fill(a)])).toEqual(['quads']);
});

test('meshes that keep changing are uploaded without those between them, and coming and going takes no more room', () => {
  const batches = new MeshBatches();
  const screen = createScreen(batches);
  const things = Array.from({ length: 50 }, () => square(0));
  const change = () => {
    screen();
    [things[0]!, things[49]!].forEach(recolor);
    show(batches, things);
  };
  for (let frame = 0; frame < 20; frame++) change();
  const ranges = rangesOf(batches.quads);
  expect(ranges.map(({ start, end }) => end - start)).toEqual([2 * things[0]!.mesh.words.length]);

  for (let round = 0; round < 5; round++) {
    show(batches, []);
    things[0] = square(0);
    for (let frame = 0; frame < 20; frame++) change();
  }
  expect(rangesOf(batches.quads)).toEqual(ranges);
});

test('every word that is touched is uploaded, and two far changes leave out what lies between', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(50_000), fc.integer({ min: 1, max: 3000 }))), (touches) => {
      const stream = new Stream(16);
      for (const [start, length] of touches) stream.touch(start, start + length);
      const ranges = rangesOf(stream);
      for (const [from, length] of touches)
        expect(ranges.some(({ start, end }) => start <= from && end >= from + length)).toBe(true);
      expect(ranges.filter(({ end }) => end > stream.words.length)).toEqual([]);
    }),
  );
  const stream = new Stream(16);
  for (const start of [0, 40_000, 10]) stream.touch(start, start + 10);
  expect(rangesOf(stream)).toEqual([
    { start: 0, end: 20 },
    { start: 40_000, end: 40_010 },
  ]);
});
