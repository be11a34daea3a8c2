// The whole GUI with no page: text is 6 pixels a character, and input is given as data.
import type { Graphics } from '../../../src/paint/graphics.js';
import { BASE_SHEET } from '../../../src/style/themes/base.js';
import { THEMES } from '../../../src/style/themes/themes.js';
import { Gui, type FieldEdit } from '../../../src/gui/gui.js';
import type { Ui } from '../../../src/gui/ui.js';
import type { PanelOptions } from '../../../src/gui/windows/panel.js';

const bitmap = (width: number, height: number, fill: number) => ({
  width,
  height,
  left: 0,
  top: -height,
  colored: false,
  pixels: new Uint8Array(width * height * 4).fill(fill),
});

export const graphics: Graphics = {
  measureText: (_, text) => text.length * 6,
  capHeight: () => 8,
  drawText: (_, text) => (text === ' ' ? bitmap(0, 0, 0) : bitmap(text.length * 6, 8, text.charCodeAt(0) % 251)),
  drawIcon: (_, size) => bitmap(size, size, 255),
  texture: (source) => (typeof source === 'object' ? (source as { width: number; height: number }) : undefined),
  skin: () => ({ positions: new Float32Array(32), uvs: new Float32Array(32) }),
  rope: (points) => new Float32Array(points.length * 2),
};

type Point = { x: number; y: number };
const PLAIN = { type: 'mouse', shift: false, mod: false, alt: false } as const;

export function createHarness(
  draw?: (ui: Ui) => void,
  options: PanelOptions = { rect: { x: 20, y: 20, width: 300 } },
  maxAtlasSize?: number,
) {
  const errors: unknown[] = [];
  const edits: FieldEdit[] = [];
  const gui = new Gui(
    graphics,
    { failed: (_, error) => errors.push(error), fieldShown() {}, fieldEdited: (edit) => edits.push(edit) },
    maxAtlasSize,
  );
  const { cx, events } = gui;
  let clock = 0;
  const setStyles = (text = '') =>
    cx.resources.setSheets(
      [BASE_SHEET, THEMES.dark, text].map((each, index) => ({ name: `sheet${index}`, text: each })),
    );
  const frame = (count = 1, seconds = 1 / 60) => {
    while (count-- > 0) gui.frame(seconds);
  };
  const all = (role: string, label?: string) =>
    gui.inspect().filter((item) => item.role === role && (label === undefined || item.label === label));
  const find = (role: string, label?: string) => {
    const [item] = all(role, label);
    if (!item)
      throw new Error(
        `No ${role} "${label}" among ${gui
          .inspect()
          .map((each) => `${each.role} "${each.label}"`)
          .join(', ')}`,
      );
    return item;
  };
  const move = (to: Point, extra = {}) => {
    cx.pointer.move({ ...PLAIN, ...to, ...extra });
    frame();
  };
  const press = (at: Point, extra = {}, button = 0) =>
    events.press({ ...PLAIN, ...at, ...extra }, button, (clock += 1000));
  const release = () => {
    events.release(cx.pointer);
    frame();
  };
  const click = (role: string, label?: string, button = 0) => {
    press(find(role, label).point, {}, button);
    release();
  };
  const drag = (from: Point, by: Point, extra = {}) => {
    press(from, extra);
    move({ x: from.x + by.x / 2, y: from.y + by.y / 2 }, extra);
    move({ x: from.x + by.x, y: from.y + by.y }, extra);
  };
  const key = (name: string, extra = {}) => {
    const isUsed = events.key({ ...PLAIN, key: name, ...extra });
    frame();
    return isUsed;
  };
  const type = (text: string) => {
    if (!cx.typing.box) throw new Error('Nothing is being typed in');
    cx.typing.text = text;
    frame();
  };

  cx.width = 800;
  cx.height = 600;
  setStyles();
  if (draw) gui.panel('Panel', draw, options);
  frame();
  return { gui, cx, errors, edits, setStyles, frame, all, find, move, press, release, click, drag, key, type };
}

/** The phases that `ui.last` reports, for a log. */
export function phases({ last }: Ui) {
  return (['began', 'changed', 'committed', 'cancelled'] as const).filter((phase) => last[phase]);
}
