import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { MapError, parseMap, type Entity, type FieldValue } from 'three-scrim/world';
import { describe, expect, test } from 'vitest';
import type { EditableDocument } from '../../../src/world/document.js';
import { openDocument } from '../../../src/world/parse.js';
import { changedTokens, edited, SAMPLES } from './samples.js';

const number = fc.integer({ min: 1, max: 999_999 }).map((value) => value / 1000);
const words = fc.oneof(
  fc.string({ unit: 'grapheme', minLength: 1, maxLength: 6 }),
  fc.constantFrom('12', 'true', '__proto__', '$&', '"a"', 'a\\', '1 2 3', 'a;b', '[a]', '// a', 'a\nb', ' ', ''),
);
const step = fc.record({
  op: fc.constantFrom('set', 'set', 'set', 'add', 'copy', 'remove', 'restore'),
  at: fc.nat(),
  field: fc.nat(),
  axis: fc.nat(),
  number,
  words,
});
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

function changed(value: FieldValue, step: Step): FieldValue {
  if (typeof value === 'number') return step.number;
  if (typeof value === 'boolean') return !value;
  if (typeof value === 'string') return step.words;
  if (value === null) return value;
  const entries = Object.entries(value).map(
    ([key, part], at, all) => [key, at === step.axis % all.length ? changed(part, step) : part] as const,
  );
  return Array.isArray(value) ? entries.map(([, part]) => part) : Object.fromEntries(entries);
}

/** The edit that a step stands for in a document, unless the step has none there. */
function editFor(document: EditableDocument, step: Step) {
  const all = document.everyEntity();
  const entity = all[step.at % all.length]!;
  const { id, kind, fields } = entity;
  // A matrix gives its angles back as other, equal ones, and a copy's own entities are listed only on the next read.
  const names = Object.keys(fields).filter(
    (name) => !/^(\$key|type)$/.test(name) && !(name === 'rotation' && /signs|object|nodes|\+/.test(id)),
  );
  const field = names[step.field % names.length]!;
  if (step.op === 'set') {
    if (names.length === 0) return undefined;
    const value = changed(fields[field]!, step);
    return { entity, field, value, run: () => document.set(id, field, value) };
  }
  if (step.op === 'remove' || step.op === 'restore') return { entity, run: () => document[step.op as 'remove'](id) };
  if (document.name === 'scrim.overrides.json')
    return { entity, run: () => document.add(kind, { $key: `new ${all.length}`, size: step.number }) };
  if (kind === 'crates' && (step.op === 'add' || fields.scale)) return undefined;
  return { entity, run: () => document.add(kind, {}, step.op === 'copy' ? id : undefined) };
}

/** Why a sample must refuse an edit, by the documented rules of its format. It must accept every other edit. */
function refusalOf(name: string, { op }: Step, { entity, field, value }: NonNullable<ReturnType<typeof editFor>>) {
  const { id, kind } = entity;
  const isSettings = name === 'terrain.cfg' || name === 'Critters.cfg';
  if (op === 'restore') return undefined;
  if (op !== 'set') {
    if (isSettings) return 'only the values of this file are edited';
    if (name.startsWith('hut.')) return 'refers to nodes by their index';
    if (id === '/spawn') return 'it is not an item of a list';
    if (id === 'Initialize/0' && op !== 'add') return 'a map needs exactly one';
    if (name !== 'scene.json') return undefined;
    if (op !== 'remove' && (kind === 'Scene' || kind === 'Group')) return 'its children would share their uuids';
    return kind === 'Scene' ? 'it is the root' : kind.endsWith('Material') ? 'objects refer to it' : undefined;
  }
  if (/\.(json|gl)/.test(name)) return undefined;
  if (field === 'count' || field === 'roamAreaIndex') return Number.isInteger(value) ? undefined : 'a whole number';
  for (const text of [value].flat()) {
    if (typeof text !== 'string' || (text === '' && (field === 'sound' || isOptionalMaterial(kind, field!)))) continue;
    if (text.trim() === '') return 'it cannot be empty';
    if (/[[#\r\n\0]/.test(text)) return 'has no way to write';
    if (isSettings && /^\s*[=:]/.test(text)) return 'it cannot start with';
    const headerSigns = field === 'mesh' ? /[;\]]/ : /]|^;|;;|;$/;
    if (!isSettings && name.endsWith('.cfg') && headerSigns.test(text)) return 'inside a header';
  }
  return undefined;
}

const isOptionalMaterial = (kind: string, field: string) =>
  field === 'material' && ['Object', 'Tree', 'FloatingBush', 'Mesh'].includes(kind);

/** Makes a step's edit, and checks that it took effect, or was refused for the right reason and changed nothing. */
function perform(document: EditableDocument, step: Step) {
  const edit = editFor(document, step);
  if (!edit) return;
  const { entity, field, value } = edit;
  const refusal = refusalOf(document.name, step, edit);
  const [before, count] = [[...document.entities], document.everyEntity().length];
  if (refusal) {
    expect(edit.run).toThrow(new RegExp(`^${document.name}: cannot .*${refusal}`, 's'));
    expect(document.entities).toEqual(before);
    return;
  }
  const addedId = edit.run();
  if (step.op === 'set') expect(document.peek(entity.id)!.fields[field!]).toEqual(storedAs(entity, field!, value!));
  else if (step.op === 'remove') expect(document.get(entity.id)).toBeUndefined();
  else if (step.op !== 'restore') {
    expect([document.peek(addedId!)?.kind, document.everyEntity().length]).toEqual([entity.kind, count + 1]);
  }
}

// A tree stands on the ground, and a file of `key=value` lines drops the blanks around a value.
function storedAs({ kind }: Entity, field: string, value: FieldValue) {
  if (kind === 'Tree' && field === 'position') return (value as number[]).with(1, 0);
  return /^(Terrain|Critter)$/.test(kind) && typeof value === 'string' ? value.trim() : value;
}

// An emptied list of points is a field of its entity again.
const contents = (entities: readonly Entity[]) =>
  entities.map(({ kind, fields }) => ({ kind, fields: { ...fields, patrol: undefined } }));

describe.each(SAMPLES)('%s', (name, bytes) => {
  test('random edits, written and read again, give the edited entities, here and from the list of edits', () => {
    fc.assert(
      fc.property(fc.array(step, { maxLength: 8 }), (steps) => {
        const document = openDocument(bytes, name);
        for (const each of steps) perform(document, each);
        const written = document.toBytes();
        const section = { 'Trees.cfg': 'Trees', 'Reeds.cfg': 'FloatingBushes' }[name];
        expect(contents(parseMap(written, name, { section }).entities)).toEqual(contents(document.entities));
        const server = openDocument(bytes, name);
        server.apply(JSON.parse(JSON.stringify(document.edits())));
        expect(Buffer.from(server.toBytes()).toString()).toBe(Buffer.from(written).toString());
      }),
      { numRuns: Number(process.env.SCRIM_RUNS ?? 120) },
    );
  });

  test('any edits, taken back, give the original bytes', () => {
    let changedRuns = 0;
    fc.assert(
      fc.property(fc.array(step, { maxLength: 8 }), (steps) => {
        const document = openDocument(bytes, name);
        const originals = new Map(document.entities.map(({ id, fields }) => [id, fields]));
        for (const each of steps) perform(document, each);
        if (Buffer.compare(document.toBytes(), bytes) !== 0) changedRuns++;
        for (const { id } of document.everyEntity()) {
          if (!originals.has(id)) document.remove(id);
          else document.restore(id);
          for (const [field, value] of Object.entries(originals.get(id) ?? {})) document.set(id, field, value);
        }
        expect(Buffer.compare(document.toBytes(), bytes)).toBe(0);
      }),
      { numRuns: 40 },
    );
    expect(changedRuns).toBeGreaterThan(5);
  });

  const placed = parseMap(bytes, name).entities.filter(({ id, fields }) => fields.position && id !== '/nodes/1');
  // A GLB's header has lengths, which change too.
  if (placed.length > 0 && name !== 'hut.glb')
    test('a move along one axis changes one number and no other byte', () => {
      fc.assert(
        fc.property(fc.constantFrom(...placed), fc.constantFrom(0, 2), number, ({ id, fields }, axis, by) => {
          const document = parseMap(bytes, name);
          document.set(id, 'position', (fields.position as number[]).with(axis, -by - 10));
          expect(changedTokens(bytes, document.toBytes())).toEqual([expect.stringMatching(/>-\d+(\.\d{1,3})?$/)]);
        }),
        { numRuns: 40 },
      );
    });

  test('a mutated file is read and given back as it is, or refused with a line', () => {
    const runs = { opened: 0, edited: 0 };
    const junk = fc.oneof(
      fc.uint8Array({ maxLength: 3 }).map((list) => [...list]),
      fc.constantFrom(...'[]{}",:;#/*\\\r\n =-e.'.split('').map((it) => [it.charCodeAt(0)])),
    );
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.nat(bytes.length), fc.nat(4), junk), { maxLength: 4 }),
        step,
        (mutations, edit) => {
          const mutated = [...bytes];
          for (const [at, cut, insert] of mutations) mutated.splice(at, cut, ...insert);
          let document;
          try {
            document = openDocument(Uint8Array.from(mutated), name);
          } catch (error) {
            expect(error).toBeInstanceOf(MapError);
            expect((error as MapError).message).toMatch(/^[\w.]+:\d+: \S/);
            return;
          }
          expect(Buffer.compare(document.toBytes(), Buffer.from(mutated))).toBe(0);
          runs.opened++;
          if (document.entities.length === 0) return;
          // No rule says which edits a damaged file takes, so the count below checks that some are taken.
          try {
            editFor(document, edit)?.run();
          } catch (error) {
            expect(error).toMatchObject({ name: 'Error', message: expect.stringContaining(`${name}: cannot`) });
          }
          if (Buffer.compare(document.toBytes(), Buffer.from(mutated)) !== 0) runs.edited++;
          parseMap(document.toBytes(), name);
        },
      ),
      { numRuns: Number(process.env.SCRIM_RUNS ?? 200) },
    );
    expect(runs.opened).toBeGreaterThan(20);
    expect(runs.edited).toBeGreaterThan(3);
  });
});

test('entities come and go in a JSON list with any spacing, commas and comments, and every comment stays', () => {
  const gap = fc.constantFrom('', ' ', '\n', '\r\n\t', '\n\n  ', ' /* a, */ ', ' // b]\n', '\n  // c\n  ');
  const item = fc.record({ lead: gap, tail: gap, isRemoved: fc.boolean() });
  fc.assert(
    fc.property(fc.array(item, { minLength: 1, maxLength: 5 }), fc.option(gap), fc.nat(2), (items, trailing, adds) => {
      const list = items.map(({ lead, tail }, at) => `${lead}[${at}, 0, 0]${tail}`).join(',');
      const text = `{"points": [${list}${trailing === null ? '' : `,${trailing}`}]}`;
      const written = edited(text, 'a.json', (document) => {
        for (let count = 0; count < adds; count++) document.add('points', { position: [9, 9, count] });
        items.forEach(({ isRemoved }, at) => isRemoved && document.remove(`/points/${at}`));
      });
      const errors: never[] = [];
      const kept = items.flatMap(({ isRemoved }, at) => (isRemoved ? [] : [[at, 0, 0]]));
      const added = Array.from({ length: adds }, (_, count) => [9, 9, count]);
      expect(parse(written, errors, { allowTrailingComma: trailing !== null })).toEqual({
        points: [...kept, ...added],
      });
      expect(errors).toEqual([]);
      expect(written.match(/\/\*.*?\*\/|\/\/.*/g)).toEqual(text.match(/\/\*.*?\*\/|\/\/.*/g));
    }),
    { numRuns: Number(process.env.SCRIM_RUNS ?? 1000) },
  );
});
