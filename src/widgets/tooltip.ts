import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { LAYERS } from '../ui/root.js';

const DELAY_SECONDS = 0.45;
const GAP = 5;

/** Shows the tooltip of the box that the pointer rests on or Tab has reached, or the whole of text that is cut short. */
export function showTooltip(cx: Context): void {
  const { pointer, focus } = cx;
  const isResting = pointer.hoverSeconds > DELAY_SECONDS && !pointer.down;
  let box: Box | undefined = isResting ? pointer.over : undefined;
  if (!box && focus.isVisible && !cx.typing.box) box = focus.box;
  while (box && !box.tooltip && !box.isTruncated) box = box.parent;
  if (!box || box.frame !== cx.frame || !box.isShown) return;

  const text = box.tooltip || box.text;
  const root = cx.addRoot('tooltip', '', LAYERS.tooltip);
  root.isClickThrough = true;
  root.box.setText(text, undefined, true).describe('tooltip', text);
  root.moveTo('below', box.x, box.y - GAP, box.width, box.height + GAP * 2);
}
