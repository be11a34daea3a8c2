import type { GroupOptions } from '../ui/box-options.js';
import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { LAYERS, type Root } from '../ui/root.js';
import { setScrolls } from '../ui/scrolling.js';

/** Declares the popup of an owner that has one open. `draw` hears whether this is its first frame. */
export function popup(
  cx: Context,
  owner: Box,
  variant: string,
  draw: (isNew: boolean) => void,
  options?: GroupOptions,
): Root<Box> {
  const { box, events, part } = cx.last;
  const root = cx.addRoot('popup', '', LAYERS.popups, options, owner.scope);
  const isNew = cx.popups.show(owner, root);
  if (isNew) {
    cx.focus.set(undefined);
    cx.focus.root = root;
  }
  setScrolls(root.box.setVariant(variant), false, true);
  cx.within(root.box, draw, isNew);
  cx.last.set(box, events, part);
  return root;
}

/** Opens the owner's popup, or closes it if it is open. */
export function togglePopup(cx: Context, owner: Box): void {
  if (cx.popups.isOpen(owner)) cx.popups.close(owner);
  else cx.popups.open(owner, true);
}

const DROP_GAP = 3;

/** Puts a popup under a box, or over it if there is no room. */
export function dropBelow(root: Root<Box>, { x, y, width, height }: Box): void {
  root.moveTo('below', x, y - DROP_GAP, width, height + DROP_GAP * 2);
}
