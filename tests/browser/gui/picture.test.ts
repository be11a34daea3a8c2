import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { click, drag, find, findAll, frames, inspect } from '../support/drive.js';
import { scratchFolder } from '../support/server.js';
import { useFonts } from './fonts.js';
import { pixels, read, useGuiPage } from './support.js';

const folder = scratchFolder();
const open = useGuiPage({ publicDir: folder.path });
afterAll(() => folder.remove());
writeFileSync(join(folder.path, 'look.css'), 'button { background: #ff0000 }');

const showGallery = (window: any) =>
  (window.overlay.panels.find(({ title }: any) => title === 'Gallery').isOpen = true);

test('text and hairlines are sharp at every pixel ratio, as it changes', async () => {
  const page = await open((window) => {
    window.overlay.panel('Lines', (ui: any) => [ui.label('HELL'), ui.separator()], { rect: { x: 13, y: 11 } });
  });
  await useFonts(
    page,
    ['latin'],
    'content { background: #000 } rule { background: #fff } label { color: #fff; font-size: 16px }',
  );
  const cdp = await page.context().newCDPSession(page);
  for (const ratio of [1, 1.25, 1.5, 2, 1]) {
    await cdp.send('Emulation.setDeviceMetricsOverride', {
      width: 640,
      height: 480,
      deviceScaleFactor: ratio,
      mobile: false,
    });
    await frames(page, 3);
    const { rect } = await find(page, 'text');
    const result = await page.evaluate(({ x, y }) => {
      const canvas = document.querySelector<HTMLCanvasElement>('[data-scrim] canvas')!;
      const { left, width } = canvas.getBoundingClientRect();
      const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d')!;
      copy.drawImage(canvas, 0, 0);
      const reds = (from: number, across: number) =>
        [
          ...copy.getImageData(from * devicePixelRatio, y * devicePixelRatio, across, 40 * devicePixelRatio).data,
        ].filter((_, at) => at % 4 === 0);
      const ink = reds(x, 60 * devicePixelRatio);
      return {
        scale: [left, canvas.width / (width * devicePixelRatio)],
        line: reds(x + 200, 1).filter(Boolean),
        letters: ink.slice(0, ink.length * 0.6).filter(Boolean),
      };
    }, rect);
    expect(result.scale).toEqual([0, 1]);
    expect(result.line).toEqual(Array(Math.floor(ratio)).fill(255));
    // Stretched or resampled letters would be mostly half-tones.
    expect(result.letters.filter((red) => red > 200).length / result.letters.length).toBeGreaterThan(
      ratio === 2 ? 0.55 : 0.3,
    );
  }
});

test('Arabic is joined, CJK is drawn, and an emoji keeps its colours', async () => {
  const page = await open((window) => {
    window.overlay.panel('Scripts', (ui: any) => ['سسسسسس', '橋', '守', '🍎'].forEach((text) => ui.label(text)));
  });
  await useFonts(
    page,
    ['latin', 'arabic', 'japanese', 'emoji'],
    'content { background: #000 } label { color: #fff; font-size: 24px }',
  );
  const [arabic, bridge, guard, apple] = await Promise.all(
    (await findAll(page, 'text')).map(({ rect }) => pixels(page, rect)),
  );
  const inkedColumns = arabic![0]!.map((_, x) => (arabic!.some((row) => row[x]! > 0x400000) ? '#' : ' ')).join('');
  expect(inkedColumns.trim()).toMatch(/^#{40,}$/);
  // The bridge has sixteen strokes and the guard six. Two boxes for missing glyphs would have the same ink.
  const ink = (picture: number[][]) => picture.flat().filter((color) => color > 0x800000).length;
  expect(ink(bridge!)).toBeGreaterThan(ink(guard!) * 1.3);
  expect(apple!.flat().filter((color) => color >> 16 > 180 && (color & 0xff) < 90).length).toBeGreaterThan(100);
});

test('after any use of the gallery, the picture is what a full repaint gives', async () => {
  const page = await open(showGallery, { viewport: { width: 640, height: 620 } });
  const roles = new Set<string>();
  const note = async () => (await inspect(page)).forEach(({ role }) => roles.add(role));
  await drag(page, (await find(page, 'slider', 'Speed')).point, { x: 30, y: 0 });
  await click(page, 'button', 'Fog');
  await drag(page, (await find(page, 'slider', 'Hue')).point, { x: -40, y: 0 });
  await note();
  for (const tab of ['Layout', 'Popups', 'Data']) {
    await click(page, 'tab', tab);
    await note();
  }
  await drag(page, (await find(page, 'dialog', 'Gallery')).point, { x: -200, y: 40 });
  await page.mouse.move(630, 610);
  expect([...roles]).toEqual(
    expect.arrayContaining(
      'slider spinbutton checkbox radio combobox textbox treeitem menubar table listbox progressbar img separator'.split(
        ' ',
      ),
    ),
  );

  const whole = { x: 0, y: 0, width: 640, height: 620 };
  const patched = await pixels(page, whole);
  await page.setViewportSize({ width: 641, height: 620 });
  await frames(page);
  await page.setViewportSize({ width: 640, height: 620 });
  expect((await pixels(page, whole)).join()).toBe(patched.join());
});

test("a user's sheet reloads live, and a bad one names its mistakes and blanks nothing", async () => {
  const page = await open((window) => window.overlay.panel('Look', (ui: any) => ui.button('', { width: 80 })), {
    attach: { styleUrl: '/look.css' },
  });
  const { point } = await find(page, 'button', '');
  const color = async () => (await pixels(page, { ...point, width: 1, height: 1 }))[0]![0];
  await expect.poll(color).toBe(0xff0000);
  writeFileSync(
    join(folder.path, 'look.css'),
    'button {\n  colour: red;\n  background: #00ff00;\n}\n:root { --panel: 3px }',
  );
  await expect.poll(color).toBe(0x00ff00);
  expect((await find(page, 'alert', 'The style sheet has 2 mistakes')).value).toMatch(
    /^\/look.css:2:3: .*colour.*\n\/look.css:5:9: --panel/,
  );
});

test('a border-image keeps its corners and stretches its middle', async () => {
  const page = await open((window) => {
    const context = Object.assign(document.createElement('canvas'), { width: 24, height: 24 }).getContext('2d')!;
    for (const [fill, inset] of [
      ['#00f', 0],
      ['#ff0', 8],
    ] as const) {
      context.fillStyle = fill;
      context.fillRect(inset, inset, 24 - inset * 2, 24 - inset * 2);
    }
    window.overlay.setStyles(`button { border-image: url("${context.canvas.toDataURL()}") 8 }`);
    window.overlay.panel('Skin', (ui: any) => ui.button('', { width: 200, height: 60 }));
  });
  const { rect } = await find(page, 'button', '');
  const sample = async () => {
    const row = (await pixels(page, rect))[30]!;
    return [row[4], row[30], row[170], row[196]];
  };
  await expect.poll(sample).toEqual([0x0000ff, 0xffff00, 0xffff00, 0x0000ff]);
});

test('gradients, polygons, ribbons and turned lines are drawn as they are given', async () => {
  const page = await open((window) => {
    const paint = (painter: any) => {
      painter.rect(0, 0, 200, 100, 0x000000ff);
      painter.gradient(0, 0, 50, 50, [0xff0000ff, 0x00ff00ff, 0x0000ffff, 0xffffffff]);
      painter.polygon([60, 0, 100, 0, 110, 25, 100, 50, 60, 50], 0xffff0080);
      painter.ribbon([0, 70, 100, 70, 200, 70], 0x00ffffff, 10);
      painter.line(150, 0, 200, 50, 0xff00ffff, 6);
    };
    window.overlay.panel('Paint', (ui: any) => ui.canvas('Shapes', paint, { width: 200, height: 100, role: 'img' }));
  });
  const rows = await pixels(page, (await findAll(page, 'img'))[0]!.rect);
  const at = (x: number, y: number) =>
    [16, 8, 0].map((shift) => Math.round(((rows[y]![x]! >> shift) & 255) / 127.5)).join('');
  expect([at(1, 1), at(48, 1), at(48, 48), at(1, 48)]).toEqual(['200', '020', '002', '222']);
  expect([at(95, 3), at(105, 25), at(90, 40), at(62, 45), at(108, 3)]).toEqual(['110', '110', '110', '110', '000']);
  expect([at(2, 70), at(100, 70), at(197, 70), at(197, 80)]).toEqual(['000', '011', '022', '000']);
  expect([at(160, 10), at(190, 40), at(160, 40)]).toEqual(['202', '202', '000']);
});

test('the overlay follows a canvas that a neighbour pushes aside, which no event tells of', async () => {
  const page = await open((window) => window.overlay.panel('Panel', (ui: any) => ui.label('Text')));
  const top = async () => (await findAll(page, 'dialog'))[0]!.rect.y;
  await read(
    page,
    `document.querySelector('canvas').style.cssText = 'display: block; position: static; height: 300px'`,
  );
  await frames(page, 40);
  const before = await top();
  await read(page, `document.body.insertAdjacentHTML('afterbegin', '<div style="height: 50px"></div>')`);
  await frames(page, 20);
  expect(await top()).toBe(before + 50);
});

test('200 sliders take at most 2 draw calls, no GL call at rest, and little for one that changes', async () => {
  const page = await open(
    (window) => {
      window.changing = 0;
      for (let panel = 0; panel < 5; panel++) {
        const draw = (ui: any) => {
          for (let index = panel * 40; index < panel * 40 + 40; index++)
            ui.slider(`Value ${index}`, index < window.changing ? window.phase : 0.5);
        };
        window.overlay.panel(`Panel ${panel}`, draw, { rect: { x: panel * 250, y: 0, width: 240 } });
      }
      const prototype = WebGL2RenderingContext.prototype as any;
      for (const [name, { value: original }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
        if (typeof original !== 'function' || name === 'constructor') continue;
        prototype[name] = function (...given: any[]) {
          const { cost } = window;
          if (cost) cost.calls++;
          if (cost && name === 'drawElements') cost.draws++;
          if (cost && name === 'bufferSubData') cost.bytes += given[4] * 4;
          if (cost && name === 'texSubImage2D' && given[8] instanceof Int32Array)
            cost.bytes += given[4] * given[5] * 16;
          if (cost && name === 'scissor') cost.pixels += given[2] * given[3];
          return original.apply(this, given);
        };
      }
    },
    { viewport: { width: 1250, height: 980 } },
  );
  const costOfFrame = async (changing: number) => {
    await read(page, `window.changing = ${changing}; window.phase = 0.11`);
    await frames(page, 3);
    await read(page, 'window.phase = 0.82; window.cost = { calls: 0, draws: 0, bytes: 0, pixels: 0 }');
    await frames(page, 3);
    return read(page, 'cost');
  };
  expect(await findAll(page, 'slider')).toHaveLength(200);
  const [all, one, none] = [await costOfFrame(200), await costOfFrame(1), await costOfFrame(0)];
  expect(none.calls).toBe(0);
  expect([all.draws, one.draws]).toEqual([expect.toBeOneOf([1, 2]), 1]);
  expect(one.bytes).toBeLessThan(all.bytes / 50);
  expect(one.pixels).toBeLessThan(all.pixels / 50);
});

test('the metrics window shows what the GUI costs', async () => {
  const page = await open(
    (window) => (window.overlay.panels.find(({ title }: any) => title === 'Metrics').isOpen = true),
  );
  const text = async () => (await findAll(page, 'text')).map(({ label }) => label).join('|');
  await expect
    .poll(text)
    .toMatch(/Draw calls\|[12]\|Batches\|1\|Vertices\|[1-9].*Dirty regions\|[12], .*Glyph atlas\|512 × 512/);
});
