// Seeded random use of the demo. SCRIM_MONKEY sets the number of steps and SCRIM_SEED the seed.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import type { Page } from 'playwright-core';
import { expect, onTestFailed, onTestFinished, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { inspect, type Item } from '../support/drive.js';
import { DEMO_LEVELS, read, startDemo, viewport } from './demo.js';

const STEPS = Number(process.env.SCRIM_MONKEY ?? 100);
const SEED = Number(process.env.SCRIM_SEED ?? 20261221);
/** The history holds 1,000 steps, so a long run is undone and checked in rounds. */
const ROUND = 500;
const KEYS = [
  ...'w e r x c v g f l h m p . Home Escape Enter Tab Space Delete ArrowUp ArrowDown ArrowLeft ArrowRight PageUp'.split(
    ' ',
  ),
  ...'Shift+h Control+a Control+c Control+v Control+d Control+k Control+z Control+z Control+Shift+z Control+s F9 Backquote'.split(
    ' ',
  ),
];
const TEXTS = ['0', '-3,5', '2*7', '1e30', '1/0', '', 'abc', '#f80', 'a;b]"\\', '__proto__', '橋 🏹'];

const openPage = useBrowser();
const unit = fc.nat(9999).map((count) => count / 10_000);
const steps = fc.sample(fc.record({ kind: unit, pick: unit, x: unit, y: unit, extra: unit }), {
  numRuns: STEPS,
  seed: SEED,
  unbiased: true,
});
const among = <Value>(values: readonly Value[], share: number) => values[Math.floor(share * values.length)];

function filesIn(folder: string) {
  const names = readdirSync(folder, { recursive: true }).map(String);
  return Object.fromEntries(
    names
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name), 'latin1')]),
  );
}

/** Does one thing, and says what. */
async function act(page: Page, items: Item[], { kind, pick, x, y, extra }: (typeof steps)[number]) {
  const { mouse, keyboard } = page;
  const anywhere = { x: x * viewport.width, y: y * viewport.height };
  const withRole = (...roles: string[]) =>
    among(
      items.filter(({ role }) => roles.includes(role)),
      pick,
    );
  const drag = async (from: Item['point'], button: 'left' | 'right' = 'left') => {
    await mouse.move(from.x, from.y);
    await mouse.down({ button });
    await mouse.move(from.x + (x - 0.5) * 240, from.y + (y - 0.5) * 160);
    if (extra < 0.15) await keyboard.press(among(KEYS, extra / 0.15)!);
    await mouse.up({ button });
  };
  const target =
    kind < 0.22
      ? withRole('handle', 'slider', 'spinbutton')
      : kind < 0.3
        ? withRole('spinbutton', 'textbox')
        : kind < 0.42
          ? withRole('treeitem', 'option', 'img', 'menuitem')
          : kind < 0.58
            ? among(items, pick)
            : undefined;
  const { x: atX, y: atY } = target?.point ?? anywhere;

  if (items.length === 0 || !(await read(page, 'overlay.isOpen'))) await keyboard.press('F1');
  else if (kind < 0.22) await drag(target?.point ?? anywhere);
  else if (kind < 0.68)
    await mouse.click(atX, atY, { button: extra > 0.93 ? 'right' : 'left', clickCount: extra < 0.07 ? 2 : 1 });
  else if (kind < 0.73) await drag(anywhere, pick < 0.3 ? 'right' : 'left');
  else if (kind < 0.75) await mouse.wheel(0, (y - 0.5) * 600);
  else await keyboard.press(among(KEYS, pick)!);
  if (kind >= 0.22 && kind < 0.3) {
    await keyboard.insertText(among(TEXTS, x)!);
    if (y < 0.7) await keyboard.press('Enter');
  }
  return `${kind} ${target ? `${target.role} "${target.label}"` : kind >= 0.75 ? among(KEYS, pick) : ''}`;
}

test(
  'random use gives no error and no NaN, and undoing it all restores every byte',
  { timeout: 120_000 + STEPS * 1500 },
  async () => {
    const demo = await startDemo(join(DEMO_LEVELS, 'Meadow'), 'Meadow.world');
    onTestFinished(demo.stop);
    const page = await openPage(demo.url, { viewport });
    const folder = demo.file('.');
    const original = filesIn(folder);
    const log: string[] = [];
    onTestFailed(() => console.log(`The last steps:\n${log.slice(-25).join('\n')}`));
    let wasEverChanged = false;

    for (let start = 0; start < STEPS; start += ROUND) {
      for (const step of steps.slice(start, start + ROUND)) {
        const items = await inspect(page);
        expect(
          items.filter(
            ({ rect, point, value }) =>
              !Number.isFinite(rect.x + rect.y + rect.width + rect.height + point.x + point.y) || Number.isNaN(value),
          ),
        ).toEqual([]);
        log.push(await act(page, items, step));
      }
      await read(page, 'overlay.close(), overlay.open(), overlay.save()');
      const edited = filesIn(folder);
      wasEverChanged ||= Object.keys(original).some((name) => edited[name] !== original[name]);
      expect(
        Object.keys(edited).filter((name) => !name.endsWith('.png') && /NaN|Infinity|null/.test(edited[name]!)),
      ).toEqual([]);
      const findNaN =
        '(found = [], game.scene.traverse((each) => each.matrixWorld.elements.some(Number.isNaN) && found.push(each.name || each.type)), found)';
      expect(await read(page, findNaN)).toEqual([]);

      await read(page, 'for (let step = 0; step < 1000; step++) overlay.undo(); overlay.save()');
      const { 'overrides.json': _, ...restored } = filesIn(folder);
      expect(restored).toEqual(original);
      if (existsSync(demo.file('overrides.json'))) {
        expect(JSON.parse(readFileSync(demo.file('overrides.json'), 'utf8'))).toEqual({
          format: 'three-scrim-overrides',
          version: 1,
          objects: {},
          values: {},
        });
      }
      // Windows that were closed would take their widgets out of the next round.
      await read(
        page,
        `for (const panel of overlay.panels) if (/Outliner|Inspector/.test(panel.title)) panel.isOpen = true`,
      );
    }
    expect(wasEverChanged).toBe(true);
  },
);
