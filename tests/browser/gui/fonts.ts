// Tests that look at the pixels of text bring their own fonts, since a machine's differ and may lack a script.
import type { Page } from 'playwright-core';
import { frames } from '../support/drive.js';

const FILES = {
  latin: 'inter/files/inter-latin-400-normal.woff2',
  arabic: 'noto-sans-arabic/files/noto-sans-arabic-arabic-400-normal.woff2',
  japanese: 'kosugi/files/kosugi-japanese-400-normal.woff2',
  emoji: 'noto-color-emoji/files/noto-color-emoji-emoji-400-normal.woff2',
};

/** Loads fonts into the page, and makes them the overlay's, under the given style sheet. Rejects if one is missing. */
export async function useFonts(page: Page, scripts: (keyof typeof FILES)[], sheet: string) {
  // No machine has fonts of these names.
  const faces = scripts.map((script) => ({
    name: `test-${script}`,
    url: `/node_modules/@fontsource/${FILES[script]}`,
  }));
  await page.evaluate(
    async ([list, rules]) => {
      for (const { name, url } of list) document.fonts.add(await new FontFace(name, `url(${url})`).load());
      (window as any).overlay.setStyles(`:root { --font: ${list.map(({ name }) => name).join(', ')} } ${rules}`);
    },
    [faces, sheet] as const,
  );
  await frames(page);
}
