import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Region } from '../../../src/atlas/shelves.js';
import { StaticAtlasLayout } from '../../../src/atlas/static-atlas-layout.js';
import { TextureLayout } from '../../../src/atlas/texture-layout.js';

const extent = fc.record({ width: fc.integer({ min: 1, max: 60 }), height: fc.integer({ min: 1, max: 60 }) });
const isPowerOfTwo = (value: number) => Number.isInteger(Math.log2(value));

function misplaced(regions: readonly Region[], { width, height }: { width: number; height: number }) {
  const overlaps = (a: Region, b: Region) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  return regions.filter(
    (a, index) =>
      a.x < 0 ||
      a.y < 0 ||
      a.x + a.width > width ||
      a.y + a.height > height ||
      regions.slice(index + 1).some((b) => overlaps(a, b)),
  );
}

describe('StaticAtlasLayout', () => {
  test('gives any set places of their own size that do not overlap', () => {
    fc.assert(
      fc.property(
        fc.array(extent, { maxLength: 80 }),
        fc.integer({ min: 1, max: 100 }),
        fc.boolean(),
        (items, initialSize, powerOfTwo) => {
          const atlas = new StaticAtlasLayout(items, { initialSize, maxSize: 1024, powerOfTwo });
          expect(atlas.regions).toMatchObject(items);
          expect(misplaced(atlas.regions, atlas)).toEqual([]);
          expect(atlas.width).toBeGreaterThanOrEqual(initialSize);
          if (powerOfTwo) expect([atlas.width, atlas.height].every(isPowerOfTwo)).toBe(true);
        },
      ),
    );
  });

  test('places the largest first, and grows only as far as it has to', () => {
    const atlas = new StaticAtlasLayout(
      [
        { width: 8, height: 8 },
        { width: 32, height: 32 },
      ],
      { initialSize: 16, maxSize: 512, powerOfTwo: true },
    );
    expect(atlas.regions[1]).toMatchObject({ x: 0, y: 0 });
    expect([atlas.width, atlas.height]).toEqual([64, 32]);
  });

  test('names the item that does not fit', () => {
    expect(
      () =>
        new StaticAtlasLayout(
          [
            { width: 4, height: 4 },
            { width: 70, height: 4 },
          ],
          { initialSize: 16, maxSize: 64 },
        ),
    ).toThrow('Item 1 (70×4) does not fit in an atlas of 64×64');
  });
});

describe('TextureLayout', () => {
  const options = fc.record({
    initialSize: fc.integer({ min: 8, max: 64 }),
    maxSize: fc.constant(256),
    powerOfTwo: fc.boolean(),
    alignByFour: fc.boolean(),
    aspect: fc.constantFrom(undefined, 'square' as const, '2:1' as const),
  });

  test('never overlaps, keeps to its options, and is as new once everything is removed', () => {
    fc.assert(
      fc.property(
        options,
        fc.array(fc.oneof(extent, extent, fc.nat()), { minLength: 20, maxLength: 120 }),
        (given, steps) => {
          const layout = new TextureLayout(given);
          const held: Region[] = [];
          for (const step of steps) {
            if (typeof step !== 'number') {
              const region = layout.tryAdd(step.width, step.height);
              // No two items fill a layout, so it may not refuse these.
              if (held.length < 2 || region) expect(region).toMatchObject({ ...step });
              if (region) held.push(region);
            } else if (held.length > 0) layout.remove(held.splice(step % held.length, 1)[0]!);
          }
          const { width, height } = layout.size;
          expect(misplaced(held, layout.size)).toEqual([]);
          if (given.powerOfTwo) expect([width, height].every(isPowerOfTwo)).toBe(true);
          if (given.aspect) expect(width / height).toBe(given.aspect === 'square' ? 1 : 2);
          if (given.alignByFour)
            expect([width, height, ...held.flatMap(({ x, y }) => [x, y])].filter((value) => value % 4)).toEqual([]);

          for (const region of held) layout.remove(region);
          const fresh = new TextureLayout(given);
          expect([layout.size, layout.fragments, layout.occupancy]).toEqual([fresh.size, 1, 0]);
        },
      ),
    );
  });

  test('rejoins free space, so that the whole of it can be taken again', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(extent, fc.nat()), { maxLength: 40 }), (items) => {
        const layout = new TextureLayout({ initialSize: 256, maxSize: 256 });
        const held = items.map(([{ width, height }, order]) => ({ region: layout.tryAdd(width, height), order }));
        expect(held.slice(0, 4).filter(({ region }) => !region)).toEqual([]);
        for (const { region } of held.toSorted((a, b) => a.order - b.order)) if (region) layout.remove(region);
        expect(layout.add(256, 256)).toEqual({ x: 0, y: 0, width: 256, height: 256 });
      }),
    );
  });

  test('says plainly what is wrong', () => {
    const layout = new TextureLayout({ initialSize: 16, maxSize: 32 });
    const region = layout.add(32, 32);
    expect(() => layout.add(1, 1)).toThrow('1×1 does not fit in a texture of at most 32×32 that holds 1 other items');
    expect(() => layout.add(0, NaN)).toThrow('whole sizes of at least 1×1');
    layout.remove(region);
    expect(() => layout.remove(region)).toThrow('removed already');
  });
});
