import type { GroupOptions } from '../ui/box-options.js';
import type { Context } from '../ui/context.js';
import { isActivated } from '../ui/interaction.js';
import { LAYERS } from '../ui/root.js';
import { setScrolls } from '../ui/scrolling.js';

/** What a dialog leaves free at each side of a narrow screen. */
const EDGE_PX = 16;

/** A dialog over everything else. Escape, its close button and a click beside it make this return false. */
export function modal(cx: Context, title: string, isOpen: boolean, draw: () => void, options?: GroupOptions): boolean {
  if (!isOpen) return false;
  const { focus, popups, pointer } = cx;
  const root = cx.addRoot('backdrop', options?.id ?? title, LAYERS.popups);
  if (!root.isShown || (focus.root?.layer ?? 0) < LAYERS.popups) {
    focus.set(undefined);
    focus.root = root;
  }
  const dialog = root.box.add('modal', '', { maxWidth: cx.width - 2 * EDGE_PX, ...options }).describe('dialog', title);
  const bar = dialog.add('title-bar').setFlow('row');
  bar.add('title').setText(title);
  const close = bar.add('icon-button').setText('', 'x').describe('button', `Close ${title}`);
  const content = dialog.add('content', '');
  setScrolls(content, false, true);
  const isDismissed =
    isActivated(cx, close) || (pointer.released && pointer.pressedOn === root.box && pointer.over === root.box);
  const hadPopup = popups.top !== undefined;

  cx.within(content, draw, undefined);
  return !isDismissed && !(focus.root === root && !hadPopup && focus.take('Escape'));
}
