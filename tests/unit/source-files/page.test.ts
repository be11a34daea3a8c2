import { readFileSync } from 'node:fs';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { folderWith } from '../maps/support.js';
import { loadPage, startServer } from './project.js';

const GAME = '\ufeff// Jörð 🦊\r\nconst JUMP=12.50\r\nslab(.5, HALL/2, 0xFF8800) // well\r\nturn(Math.PI/2)\r\n';

async function start(text = GAME) {
  const server = await startServer(folderWith({ 'game.js': text }));
  return { server, read: () => server.read('game.js'), ...(await loadPage(server)) };
}

test('exports can be repeated, and undone back to the original bytes', async () => {
  const { files, at, save, read, waiting } = await start();
  files.set(at('.5', '('), -0.75, 'slab: Position X');
  files.setOffset(at('HALL/2'), 0.7);
  expect(await waiting()).toMatchObject([
    {
      subject: 'slab: Position X',
      diff: {
        line: 3,
        before: 'slab(.5, HALL/2, 0xFF8800) // well',
        after: 'slab(-.75, HALL/2 + 0.7, 0xFF8800) // well',
      },
    },
    { subject: 'Line 3' },
  ]);
  expect((await save()).edits).toBe(2);
  files.setOffset(at('HALL/2'), -1);
  files.set(at('12.50'), 14);
  files.set(at('Math.PI/2'), 0.3);
  await save();
  expect(read()).toBe(
    GAME.replace('.5, HALL/2', '-.75, HALL/2 - 1').replace('12.50', '14').replace('Math.PI/2', '0.3'),
  );
  expect(await waiting()).toEqual([]);

  files.set(at('.5', '('), 0.5);
  files.setOffset(at('HALL/2'), 0);
  for (const token of ['12.50', 'Math.PI/2']) files.set(at(token), undefined);
  await save();
  expect(read()).toBe(GAME);
});

test('a value that the token cannot hold is refused, and nothing changes', async () => {
  const { files, at, waiting } = await start();
  expect(() => files.set(at('0xFF8800'), 0.5)).toThrow('holds only whole numbers');
  expect(() => files.setOffset(at('HALL/2'), NaN)).toThrow('NaN is not a number');
  expect(files.whyNot(at('12.50'), 'high')).toBe('"high" is not a number');
  expect(await waiting()).toEqual([]);
});

test('after a formatter, edits keep its style, and an undo gives its bytes', async () => {
  const { files, at, save, read, server } = await start();
  files.set(at('0xFF8800'), 0xaabbcc);
  files.set(at('12.50'), 3);
  files.setRemoved(at('turn'), true);
  const pretty = await format(GAME, { parser: 'babel' });
  server.write('game.js', pretty);
  await save();
  expect(read()).toBe(
    pretty
      .replace('ff8800', 'aabbcc')
      .replace('12.5', '3')
      .replace(/turn.*\n/, ''),
  );
  for (const token of ['0xFF8800', '12.50']) files.set(at(token), undefined);
  files.setRemoved(at('turn'), false);
  await save();
  expect(read()).toBe(pretty);
});

test.each([
  ['keepMine', '14', []],
  ['revert', '20', [{ op: 'set', value: 20 }]],
] as const)('a value that changed on both sides waits for %s', async (side, token, shown) => {
  const { files, at, save, read, edit, waiting, listener } = await start();
  files.set(at('12.50'), 14);
  await edit(GAME.replace('12.50', '20'));
  await expect(save()).rejects.toThrow('1 edit clashes');
  const [clash] = await waiting();
  expect(clash!.diff).toMatchObject({
    before: 'const JUMP=20',
    after: 'const JUMP=14',
    why: 'the value was changed on disk too',
  });
  clash![side]!();
  await save();
  expect(read()).toBe(GAME.replace('12.50', token));
  expect(listener.changed.mock.calls.flat()).toMatchObject(shown);
});

test('a guessed place waits until it is accepted, and a file that does not parse until it does', async () => {
  const { files, at, save, read, edit, waiting } = await start();
  files.set(at('12.50'), 14);
  await edit(`${GAME}{`);
  await expect(save()).rejects.toThrow('game.js does not parse');
  await edit(GAME.replace('JUMP', 'LEAP'));
  await expect(save()).rejects.toThrow('1 edit clashes');
  (await waiting())[0]!.keepMine!();
  await save();
  expect(read()).toBe(GAME.replace('JUMP=12.50', 'LEAP=14'));
});

test('literals that are changed in a text editor reach the game with no reload', async () => {
  const { files, at, save, read, edit, listener, server, waiting } = await start();
  files.setOffset(at('HALL/2'), 1);
  await save();
  expect(await edit(read().replace('12.50', '-3').replace('FF8800', '0'))).toBe(true);
  expect(listener.applyLive.mock.calls).toEqual([
    [
      [
        { span: at('12.50'), value: -3 },
        { span: at('0xFF8800'), value: 0 },
      ],
    ],
  ]);
  expect(await edit(read().replace('-3', '12.5'))).toBe(true);
  expect(listener.applyLive).toHaveBeenLastCalledWith([{ span: at('12.50'), value: 12.5 }]);
  expect([await waiting(), server.reload.mock.calls]).toEqual([[], []]);
});

test('the page reloads for any other change, and for a literal that cannot be applied', async () => {
  const { edit, listener, server } = await start('a(1, 2);\na(3, 4);\nb("x");');
  for (const text of [
    'a(3, 4);\na(1, 2);\nb("x");',
    'a(1, 2);\na(3, 4);\nb("y");',
    'a(1, n);\na(3, 4);\nb("x");',
    'a(1',
  ]) {
    expect(await edit(text), text).toBe(false);
  }
  expect([listener.applyLive.mock.calls, server.reload.mock.calls]).toEqual([[], []]);
  listener.applyLive.mockReturnValue(false);
  expect(await edit('a(5, 2);\na(3, 4);\nb("x");')).toBe(true);
  expect(server.reload).toHaveBeenCalledOnce();
});

test('waiting edits move to the version that a hot update brings, and old spans follow them', async () => {
  const { files, at, save, read, edit, run, listener, waiting } = await start();
  files.set(at('12.50'), 14);
  const next = `${GAME}more()\r\n`.replace('const', 'let a\r\nconst');
  await edit(next);
  const now = await run();
  expect(listener.changed.mock.calls).toEqual([[{ op: 'set', span: now('12.50'), value: 14 }]]);
  files.set(at('12.50'), 15);
  files.set(at('.5', '('), 2);
  files.set(now('0xFF8800'), 1);
  expect(await waiting()).toHaveLength(3);
  await save();
  expect(read()).toBe(next.replace('12.50', '15').replace('(.5', '(2').replace('FF8800', '000001'));
});

test('a copy takes the edits of its original, is edited on after an export, and can be undone', async () => {
  const { files, at, save, read, waiting } = await start();
  const unit = { ...at('slab'), ...(await files.unitsAt([at('slab')]))[0] };
  files.set(at('.5', '('), 3);
  files.startCopy(unit, 'a');
  files.setCopy(unit, 'a', true);
  files.setOffset({ ...at('HALL/2'), copy: 'a' }, 1);
  expect(await waiting()).toHaveLength(2);
  await save();
  files.set({ ...at('.5', '('), copy: 'a' }, 4);
  files.set(at('.5', '('), undefined);
  await save();
  expect(read()).toBe(GAME.replace('well', 'well\r\nslab(4, HALL/2 + 1, 0xFF8800)'));
  files.setCopy(unit, 'a', false);
  await save();
  expect(read()).toBe(GAME);
});

test.each([
  ['the same file', (text: string) => text],
  ['a file that has changed', (text: string) => `first();${text.slice(1)}`],
])('after a crash and a restart, the journal restores edits to %s', async (_, change) => {
  const first = await start();
  first.files.set(first.at('0xFF8800'), 1);
  await first.save();
  first.files.set(first.at('12.50'), 14);
  first.files.setOffset(first.at('HALL/2'), 2);
  await first.settle();
  const text = change(first.read());
  first.server.write('game.js', text);

  const { changes, at, listener, save, settle } = await loadPage(await startServer(first.server));
  expect(changes.journals!.offers).toMatchObject([{ summary: '2 places' }]);
  changes.journals!.restore(changes.journals!.offers[0]!);
  await settle();
  expect(listener.changed.mock.calls.flat()).toEqual([
    { op: 'set', span: at('12.50'), value: 14 },
    { op: 'offset', span: at('HALL/2'), value: 2 },
  ]);
  await save();
  expect(first.read()).toBe(text.replace('12.50', '14').replace('HALL/2', 'HALL/2 + 2'));
});

test('an export whose answer was lost is not made twice', async () => {
  const first = await start();
  first.files.setOffset(first.at('HALL/2'), 2);
  first.files.setCopy(first.at('turn'), 'a', true);
  await first.settle();
  await first.server.post('save', { files: [first.files.files[0]!.prepareSave().request] });
  const { changes, waiting } = await loadPage(await startServer(first.server));
  changes.journals!.restore(changes.journals!.offers[0]!);
  expect(await waiting()).toEqual([]);
  expect(first.read()).toBe(`${GAME.replace('HALL/2', 'HALL/2 + 2')}turn(Math.PI/2)\r\n`);
});

test('a journal of version 1 still opens', async () => {
  const journal = JSON.parse(
    readFileSync(new URL('../../fixtures/stored/source-journal-1.json', import.meta.url), 'utf8'),
  );
  const { files, save, read, settle } = await start("// Moved down.\nslab(2, HALL / 2, 'red');\nwell(1);\n");
  files.files[0]!.recover(journal)!.restore();
  await settle();
  await save();
  expect(read()).toBe("// Moved down.\nslab(2, HALL / 2 + 0.7, 'blue');\nslab(5, HALL / 2, 'red');\n");
  expect(files.files[0]!.recover({ ...journal, version: 2 })).toBeUndefined();
});
