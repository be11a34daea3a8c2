import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hashBytes } from '../../../src/world/hash.js';
import { Draft } from '../../../src/world/merge/draft.js';
import { isJournal, journalOf, replay } from '../../../src/world/merge/journal.js';
import { EMPTY_OVERRIDES } from '../../../src/world/overrides-file.js';
import { EXISTS } from '../../../src/world/values.js';
import { encode, fixture, fixtureText, textOf } from './samples.js';

const file = (crates: object[]) => encode(JSON.stringify({ crates }));
const crate = (x: number, rest = {}) => ({ position: [x, 0, 0], hp: 1, ...rest });
const cratesOf = (draft: Draft) => JSON.parse(textOf(draft.document)).crates;
const clashesOf = (draft: Draft) => draft.waiting().flatMap(({ field, isClash }) => (isClash ? field : []));
const save = (draft: Draft) => draft.prepareSave().commit(hashBytes(draft.document.toBytes()));
const THREE = [crate(1), crate(2), crate(3)];

// The same edits must come through whether the page stayed up, or was reloaded and restored its journal.
describe.each<[string, (draft: Draft, bytes: Uint8Array) => Draft]>([
  ['a change on disk', (draft, bytes) => (expect(draft.rebase(bytes)).toEqual([]), draft)],
  [
    'a journal on a changed file',
    (draft, bytes) => {
      const next = new Draft(draft.document.name, bytes);
      expect(replay(next, JSON.parse(JSON.stringify(journalOf(draft))))).toEqual([]);
      return next;
    },
  ],
])('%s', (_, meet) => {
  function merged(field: string, value: any, theirs: object[], base = THREE) {
    const draft = new Draft('a.json', file(base));
    draft.set(draft.entities[1]!, field, value);
    return meet(draft, file(theirs));
  }

  test.each<[string, object[], object[]]>([
    ['an inserted entity', [crate(0), ...THREE], [crate(0), crate(1), crate(2, { hp: 9 }), crate(3)]],
    ['a removed neighbour', [crate(2), crate(3)], [crate(2, { hp: 9 }), crate(3)]],
    ['a new order', [crate(2), crate(3), crate(1)], [crate(2, { hp: 9 }), crate(3), crate(1)]],
    [
      'another field of the entity',
      [crate(1), crate(2, { tag: 'a' }), crate(3)],
      [crate(1), crate(2, { hp: 9, tag: 'a' }), crate(3)],
    ],
    ['a move of the entity', [crate(1), crate(7), crate(3)], [crate(1), crate(7, { hp: 9 }), crate(3)]],
    [
      'an insertion just before the changed entity',
      [crate(1), crate(8), crate(2, { tag: 'a' }), crate(3)],
      [crate(1), crate(8), crate(2, { hp: 9, tag: 'a' }), crate(3)],
    ],
    ['the same edit', [crate(1), crate(2, { hp: 9 }), crate(3)], [crate(1), crate(2, { hp: 9 }), crate(3)]],
  ])('merges with %s', (_name, theirs, expected) => {
    const draft = merged('hp', 9, theirs);
    expect([cratesOf(draft), clashesOf(draft)]).toEqual([expected, []]);
  });

  test('merges two axes of one position', () => {
    const draft = merged('position', [2, 5, 0], [crate(1), { position: [2, 0, 6], hp: 1 }, crate(3)]);
    expect([cratesOf(draft)[1].position, clashesOf(draft)]).toEqual([[2, 5, 6], []]);
  });

  test('holds both sides of a clash', () => {
    const draft = merged('hp', 9, [crate(1), crate(2, { hp: 4 }), crate(3)]);
    expect(draft.waiting()).toMatchObject([{ field: 'hp', before: 4, after: 9, isClash: true }]);
    draft.revert(draft.waiting()[0]!);
    expect([cratesOf(draft)[1].hp, draft.waiting()]).toEqual([4, []]);
  });

  test('an edit of an entity that they removed is a clash, and never lands on a neighbour', () => {
    const draft = merged('hp', 9, [crate(1), crate(3)]);
    expect([cratesOf(draft), clashesOf(draft)]).toEqual([[crate(1), crate(3), crate(2, { hp: 9 })], [EXISTS]]);
  });

  test('removing an entity that they changed is a clash', () => {
    const draft = merged(EXISTS, false, [crate(1), crate(2, { hp: 4 }), crate(3)]);
    expect(clashesOf(draft)).toEqual([EXISTS]);
    draft.revert(draft.waiting()[0]!);
    expect(cratesOf(draft)[1]).toEqual(crate(2, { hp: 4 }));
  });

  test('asks before it edits what may be another thing in the same spot of the list', () => {
    expect(clashesOf(merged('hp', 9, [crate(1), { position: [7, 7, 7], hp: 1, tag: 'tree' }, crate(3)]))).toHaveLength(
      1,
    );
  });

  test('does not add twice what a save cut short has already written', () => {
    const draft = new Draft('a.json', file(THREE));
    draft.set(draft.create('crates', crate(4)), EXISTS, true);
    const next = meet(draft, file([...THREE, crate(4)]));
    expect([cratesOf(next).length, next.waiting()]).toEqual([4, []]);
  });

  test('joins two new overrides of one key', () => {
    const draft = new Draft('scrim.overrides.json', encode(EMPTY_OVERRIDES));
    draft.set(draft.create('values', { $key: 'Player', speed: 2, lives: 1 }), EXISTS, true);
    const next = meet(
      draft,
      encode(EMPTY_OVERRIDES.replace('"values": {}', '"values": {"Player": {"jump": 3, "lives": 9}}')),
    );
    expect(textOf(next.document)).toContain('"values": {"Player": {"jump": 3, "lives": 1, "speed": 2}}');
    expect(clashesOf(next)).toEqual(['lives']);
  });

  test('whatever they insert, remove and change, an edit reaches its own entity or is shown as a clash', () => {
    const fate = fc.record({
      theirs: fc.constantFrom('keep', 'keep', 'remove', 'retag', 'lift'),
      inserts: fc.nat(2),
      isMine: fc.boolean(),
    });
    fc.assert(
      fc.property(fc.array(fate, { minLength: 1, maxLength: 7 }), (fates) => {
        const draft = new Draft('a.json', file(fates.map((_fate, at) => crate(at))));
        draft.set(draft.entities[0]!, 'hp', 100);
        fates.forEach(({ isMine }, at) => isMine && draft.set(draft.entities[at]!, 'hp', 100 + at));
        const theirs = fates.flatMap(({ theirs: change, inserts }, at) => [
          ...Array.from({ length: inserts }, (_none, count) => ({
            position: [50 + at, 9, count + 1],
            hp: 1,
            tag: 'new',
          })),
          ...{
            keep: [crate(at)],
            remove: [],
            retag: [crate(at, { tag: 'a' })],
            lift: [{ position: [at, 3, 0], hp: 1 }],
          }[change],
        ]);
        const next = meet(draft, file(theirs));
        const merged = next.waiting().flatMap(({ target, isClash }) => (isClash ? [] : target.fields));
        for (const { hp, position } of merged) expect(hp).toBe(100 + (position as number[])[0]!);
        // Calling everything a clash would be safe, and useless.
        const untouched = fates.flatMap(({ isMine, theirs: change }, at) =>
          (isMine || at === 0) && change === 'keep' ? 100 + at : [],
        );
        expect(merged.map(({ hp }) => hp)).toEqual(expect.arrayContaining(untouched));
        expect(next.waiting()).toHaveLength(fates.filter(({ isMine }, at) => isMine || at === 0).length);
      }),
      {
        numRuns: Number(process.env.SCRIM_RUNS ?? 300),
        examples: [
          [
            [
              { theirs: 'remove', inserts: 0, isMine: true },
              { theirs: 'lift', inserts: 0, isMine: true },
            ],
          ],
        ],
      },
    );
  });
});

test('undoing a saved edit or removal gives the original bytes', () => {
  const draft = new Draft('yard.jsonc', fixture('maps/yard.jsonc'));
  const [moved, gone] = [draft.entities[1]!, draft.entities[3]!];
  draft.set(moved, 'position', [4, 0, -2]);
  draft.set(gone, EXISTS, false);
  expect(draft.waiting()).toHaveLength(2);
  save(draft);
  expect(draft.waiting()).toEqual([]);
  draft.set(moved, 'position', [1.5, 0, -2]);
  draft.set(gone, EXISTS, true);
  expect(draft.waiting()).toHaveLength(2);
  expect(textOf(draft.document)).toBe(fixtureText('maps/yard.jsonc'));
});

test('an edit made while a save is under way still waits after it', () => {
  const draft = new Draft('a.json', file(THREE));
  draft.set(draft.entities[0]!, 'hp', 2);
  const { commit } = draft.prepareSave();
  draft.set(draft.entities[0]!, 'hp', 3);
  commit('new');
  expect(draft.waiting()).toMatchObject([{ before: 2, after: 3 }]);
});

test('tells of just what changed, and knows an entity that goes and comes back', () => {
  const draft = new Draft('a.json', file(THREE));
  const [entities, heard] = [[...draft.entities], [] as unknown[]];
  draft.onChange = (entity, previous) => heard.push([entities.indexOf(entity), Boolean(previous), entity.exists]);
  draft.rebase(file([crate(1), crate(3)]));
  draft.rebase(file(THREE));
  expect(heard).toEqual([
    [1, true, false],
    [1, false, true],
  ]);
});

test('follows its entities when a tool adds a field to every one of a long list', () => {
  const crates = Array.from({ length: 600 }, (_, at) => crate(at));
  const draft = new Draft('a.json', file(crates));
  draft.set(draft.entities[300]!, 'hp', 9);
  draft.rebase(file([crate(-1), ...crates.map((each) => ({ ...each, tag: 'a' }))]));
  expect([cratesOf(draft)[301], clashesOf(draft)]).toEqual([crate(300, { hp: 9, tag: 'a' }), []]);
});

test('an entity that they removed comes back in its own list, or not at all', () => {
  const rooms = (...lists: object[][]) => encode(JSON.stringify({ rooms: lists.map((crates) => ({ crates })) }));
  const draft = new Draft('a.json', rooms([crate(1), crate(2)], [crate(3)], [crate(4)]));
  const [first, , third] = draft.entities;
  draft.rebase(rooms([crate(2)], [], [crate(4)]));
  draft.set(first!, EXISTS, true);
  expect(() => draft.set(third!, EXISTS, true)).toThrow('the list that it was in has no other left');
  expect(draft.document.toBytes()).toEqual(rooms([crate(2), crate(1)], [], [crate(4)]));
});

test('a version that cannot be read changes nothing', () => {
  const draft = new Draft('a.json', file(THREE));
  draft.set(draft.entities[0]!, 'hp', 2);
  expect(() => draft.rebase(encode('{"crates": ['))).toThrow('a.json:1');
  expect(cratesOf(draft)[0].hp).toBe(2);
});

test('of two identical sections, the journal finds the one that was edited, after a save too', () => {
  const draft = new Draft('Moor.world', fixture('maps/Moor.world'));
  draft.set(draft.entities[3]!, EXISTS, false);
  save(draft);
  const next = new Draft('Moor.world', draft.document.toBytes());
  draft.set(draft.entities[11]!, 'size', [1, 1, 1]);
  replay(next, journalOf(draft)!);
  expect(textOf(next.document)).toBe(textOf(draft.document));
});

test('opens a journal of version 1', () => {
  const journal = JSON.parse(fixtureText('stored/journal-1.json'));
  expect([isJournal(journal), isJournal({ ...journal, version: 2 }), isJournal({ ...journal, entries: [1] })]).toEqual([
    true,
    false,
    false,
  ]);
  const draft = new Draft('Trees.cfg', fixture('maps/Trees.cfg'));
  expect(journal.hash).toBe(draft.disk);
  expect(replay(draft, journal)).toEqual([]);
  expect(textOf(draft.document)).toBe(
    '[birch.mesh]\n11 20;1;0\n\n[pine.mesh;Bark(0);Needles(1)]\n50 60;1.20;270\n51 61;1.20;270\n#',
  );
});
