import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectText, run, setNumber, useYard, YARD } from './support.js';

const openYard = useYard({ hasPlugin: false });

test('downloads the patched file where the browser has no file picker', async () => {
  const { page, read } = await openYard();
  await run(page, 'window.showOpenFilePicker = undefined');
  await setNumber(page, 'Low', 'Position Z', 4);
  const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('F9')]);
  expect(download.suggestedFilename()).toBe('yard.json');
  expect([readFileSync(await download.path(), 'utf8'), read()]).toEqual([YARD.replace('0, 0]', '0, 4]'), YARD]);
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
