import { fade, TRANSPARENT, WHITE, type Rgba } from '../paint/color.js';
import type { DrawList } from '../paint/draw-list.js';
import { fromHsva, toHsva, type Hsva } from '../paint/hsv.js';
import { clamp } from '../paint/rect.js';
import type { Box, Graphic } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { arrowSteps, isTracking, makeControl, pressEvents } from '../ui/interaction.js';
import { BEGAN, CANCELLED, COMMITTED } from '../ui/last-widget.js';
import { vector } from './vector.js';

const BLACK = 0x000000ff;
const CHECKER_PX = 5;
const HUES: Graphic = { paint: paintHues };
const CHANNELS = { hideLabel: true, min: 0, max: 255, step: 1, speed: 1, parts: ['red', 'green', 'blue'] } as const;

/** Declares the square, the bars and the channels, and changes `hsva`. Returns the phases of the edit. */
export function colorPicker(cx: Context, hsva: Hsva, hasAlpha: boolean): number {
  const square = cx.add('color-square');
  const rise = (cx.focus.takeFor(square, 'ArrowUp') ? 1 : 0) - (cx.focus.takeFor(square, 'ArrowDown') ? 1 : 0);
  let events = track(cx, square, hsva, 'saturation') | (rise === 0 ? 0 : BEGAN | COMMITTED);
  hsva.value = clamp(
    isTracking(cx, square) ? 1 - (cx.pointer.y - square.y) / square.height : hsva.value + rise / 100,
    0,
    1,
  );
  square
    .describe('slider', 'Saturation and brightness', hsva.saturation)
    .setGraphic({ paint: (painter, box) => paintSquare(painter, box, hsva) });

  const hues = cx.add('color-bar');
  events |= track(cx, hues, hsva, 'hue');
  hues.describe('slider', 'Hue', hsva.hue).setGraphic(HUES, hsva.hue);
  if (hasAlpha) {
    const alphas = cx.add('color-bar');
    events |= track(cx, alphas, hsva, 'alpha');
    alphas
      .describe('slider', 'Alpha', hsva.alpha)
      .setGraphic({ paint: (painter, box) => paintAlphas(painter, box, hsva) });
  }

  const color = fromHsva(hsva);
  const channels = vector(cx, 'RGB', [color >>> 24, (color >>> 16) & 255, (color >>> 8) & 255], CHANNELS);
  if (cx.last.changed)
    Object.assign(hsva, toHsva(channels.reduce((sum, byte) => sum * 256 + byte, 0) * 256 + (color & 255), hsva));
  return events | (cx.last.events & (BEGAN | COMMITTED | CANCELLED));
}

/** Sets one part from the pointer's x, or by the arrow keys. */
function track(cx: Context, box: Box, hsva: Hsva, part: keyof Hsva): number {
  const { pointer } = cx;
  makeControl(box).capturesTouch = true;
  const steps = arrowSteps(cx, box);
  hsva[part] = clamp(isTracking(cx, box) ? (pointer.x - box.x) / box.width : hsva[part] + steps / 100, 0, 1);
  if (pointer.active !== box) return steps === 0 ? 0 : BEGAN | COMMITTED;
  return pressEvents(cx);
}

function paintSquare(painter: DrawList, { width, height }: Box, { hue, saturation, value }: Hsva): void {
  const pure = fromHsva({ hue, saturation: 1, value: 1, alpha: 1 });
  painter.gradient(0, 0, width, height, [WHITE, pure, pure, WHITE]);
  painter.gradient(0, 0, width, height, [TRANSPARENT, TRANSPARENT, BLACK, BLACK]);
  paintRing(painter, saturation * width, (1 - value) * height);
}

function paintHues(painter: DrawList, { width, height }: Box, hue: number): void {
  const at = (sixth: number): Rgba => fromHsva({ hue: sixth / 6, saturation: 1, value: 1, alpha: 1 });
  for (let sixth = 0; sixth < 6; sixth++) {
    painter.gradient((width * sixth) / 6, 0, width / 6, height, [at(sixth), at(sixth + 1), at(sixth + 1), at(sixth)]);
  }
  paintRing(painter, hue * width, height / 2);
}

function paintAlphas(painter: DrawList, { width, height }: Box, hsva: Hsva): void {
  const color = fromHsva({ ...hsva, alpha: 1 });
  paintChecker(painter, 0, 0, width, height);
  painter.gradient(0, 0, width, height, [fade(color, 0), color, color, fade(color, 0)]);
  paintRing(painter, hsva.alpha * width, height / 2);
}

/** Black and white, whatever the theme, since it has to show on every colour. */
function paintRing(painter: DrawList, x: number, y: number): void {
  painter.circle(x, y, 5, fade(BLACK, 0.5), 3.5);
  painter.circle(x, y, 5, WHITE, 1.75);
}

/** What shows through a colour that is not opaque. */
export function paintChecker(painter: DrawList, x: number, y: number, width: number, height: number): void {
  painter.rect(x, y, width, height, WHITE);
  for (let top = 0, row = 0; top < height; top += CHECKER_PX, row++) {
    for (let left = (row % 2) * CHECKER_PX; left < width; left += CHECKER_PX * 2) {
      painter.rect(
        x + left,
        y + top,
        Math.min(CHECKER_PX, width - left),
        Math.min(CHECKER_PX, height - top),
        0xb8b8b8ff,
      );
    }
  }
}
