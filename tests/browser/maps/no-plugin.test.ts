import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import type { PageOptions } from '../support/browser.js';
import { click } from '../support/drive.js';
import { expectText, positionOf, select, run, setNumber, useYard, YARD } from './support.js';

const openYard = useYard({ hasPlugin: false });

test('downloads the patched file where the browser has no file picker', async () => {
  const { page, read } = await openYard();
  await run(page, 'window.showOpenFilePicker = undefined');
  await setNumber(page, 'Low', 'Position Z', 4);
  const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('F9')]);
  expect(download.suggestedFilename()).toBe('yard.json');
  expect([await text(await download.createReadStream()), read()]).toEqual([YARD.replace('0, 0]', '0, 4]'), YARD]);
  await expectText(page, 'Downloaded yard.json');
});

test('writes through a file that the user picks once, merged with what that file holds', async () => {
  const { page } = await openYard();
  const theirs = YARD.replace('[[2, 1, 2]]', '[[2, 1, 2], [3, 1, 3]]');
  // No test can press the browser's own dialog, so the picker gives a real handle from the page's private folder.
  await run(
    page,
    `(async () => {
    window.handle = await (await navigator.storage.getDirectory()).getFileHandle('yard.json', { create: true });
    const stream = await handle.createWritable();
    await stream.write(${JSON.stringify(theirs)});
    await stream.close();
    window.picks = 0;
    window.showOpenFilePicker = async () => {
      if (picks++ === 0) throw new DOMException('', 'AbortError');
      return [handle];
    };
  })()`,
  );
  const picked = () => run(page, 'handle.getFile().then((file) => file.text()).catch(() => "")');
  await setNumber(page, 'Low', 'Position Z', 4);
  await page.keyboard.press('F9');
  await expectText(page, 'no file was picked. Your edits are still waiting');
  await page.keyboard.press('F9');
  await expect.poll(picked).toBe(theirs.replace('0, 0]', '0, 4]'));
  await setNumber(page, 'Low', 'Position Z', 5);
  await page.keyboard.press('F9');
  await expect.poll(picked).toBe(theirs.replace('0, 0]', '0, 5]'));
  expect(await run(page, 'picks')).toBe(2);
});

test('adds to the overrides file that the game names', async () => {
  const kept = { format: 'three-scrim-overrides', version: 1, objects: {}, values: { Player: { jumpHeight: 7 } } };
  const prepare: PageOptions['prepare'] = (page) =>
    page.route(
      ({ pathname }) => pathname === '/kept.json',
      (route) => route.fulfill({ json: kept }),
    );
  const { page } = await openYard({ query: '&overridesUrl=/kept.json', prepare });
  await run(page, 'window.showOpenFilePicker = undefined');
  await setNumber(page, 'Well', 'Position Y', 3);
  const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('F9')]);
  expect([download.suggestedFilename(), await run(page, 'player.jumpHeight')]).toEqual(['kept.json', 7]);
  expect(JSON.parse(await text(await download.createReadStream()))).toMatchObject({
    ...kept,
    version: 2,
    objects: { Well: { position: [4, 3, -4] } },
  });
});

test('saves through the middleware, across a restart of the server and a change of level', async () => {
  const { page, file, read, restart } = await openYard({ query: '&endpoint=/edit', expectedErrors: /status of 403/ });
  const crates = () => JSON.parse(read()).crates.map(({ name, position }: any) => `${name} ${position[2]}`);
  await select(page, 'Low');
  await page.keyboard.press('Delete');
  await run(page, 'overlay.save()');
  restart();
  await setNumber(page, 'High', 'Position Z', 4);
  await run(page, 'overlay.save()');
  expect(crates()).toEqual(['High 4']);

  await click(page, 'tab', 'Add');
  await click(page, 'button', 'Crates');
  await page.mouse.click(200, 400);
  await setNumber(page, 'High', 'Position Z', 5);
  // The game builds the level again from the file, where the record that was second is now first.
  await run(
    page,
    `(async () => {
    map.close();
    crates[1].position.z = 4;
    window.map = await overlay.openMap(${JSON.stringify(file)}, { spawn: () => (window.again = new THREE.Group()) });
    map.bind(crates[1], '/crates/0');
  })()`,
  );
  expect([await positionOf(page, 'High'), await run(page, 'again.parent === scene')]).toEqual([[0, 1, 5], true]);
  await run(page, 'overlay.save()');
  expect(crates()).toEqual(['High 5', `Low ${await run<number>(page, 'again.position.z')}`]);
});
