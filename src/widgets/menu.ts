import type { Icon } from '../paint/icons.js';
import type { GroupOptions, WidgetOptions } from '../ui/box-options.js';
import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { isActivated } from '../ui/interaction.js';
import { CLICKED } from '../ui/last-widget.js';
import type { Root } from '../ui/root.js';
import { dropBelow, popup, togglePopup } from './popup.js';

/** What `ui.menu` takes. */
export interface MenuOptions extends WidgetOptions {
  icon?: Icon;
  /** Shows only the icon. */
  hideLabel?: boolean;
}

/** What `ui.menuItem` takes. */
export interface MenuItemOptions extends WidgetOptions {
  icon?: Icon;
  /** The shortcut to show, such as `'Ctrl+S'`. Showing it binds nothing. */
  keys?: string;
  /** Makes it an item with a tick. */
  checked?: boolean;
}

/** Passing over a submenu's row on the way elsewhere does not open it. */
const HOVER_SECONDS = 0.15;

/** A row of menus. */
export function menuBar(cx: Context, draw: () => void, options?: GroupOptions): void {
  cx.within(cx.add('menu-bar', undefined, options).setFlow('row').describe('menubar', ''), draw, undefined);
}

/** A button that opens a menu, or inside a menu a submenu. */
export function menu(cx: Context, label: string, draw: () => void, options?: MenuOptions): void {
  const { popups, pointer, focus } = cx;
  const isNested = cx.parent.root.box.role === 'menu';
  const box = cx.add(isNested ? 'menu-item' : 'menu', label, options);
  const wasOpen = popups.isOpen(box);
  const isHovered = pointer.over?.isWithin(box) === true && !box.isDisabled;
  // With one menu of a bar open, its neighbours open as the pointer comes to them.
  const follows = isNested
    ? pointer.hoverSeconds > HOVER_SECONDS
    : popups.firstOwner?.parent === box.parent && pointer.deltaX !== 0;

  if (isActivated(cx, box) || focus.takeFor(box, isNested ? 'ArrowRight' : 'ArrowDown')) {
    if (!isNested || !wasOpen) togglePopup(cx, box);
  } else if (isHovered && follows && !wasOpen) popups.open(box, true);

  const isOpen = popups.isOpen(box);
  box.setChecked(isOpen).describe('menuitem', label, isOpen);
  if (isNested) fillItem(box, label, options?.icon, '').add('mark').setText('', 'chevron-right');
  else box.setText(options?.hideLabel === true ? '' : label, options?.icon);
  if (options?.hideLabel === true) box.tooltip = isOpen ? undefined : (options.tooltip ?? label);
  cx.last.set(box);
  if (!isOpen) return;

  const root = showMenu(cx, box, draw);
  if (isNested)
    root.moveTo('beside', box.root.box.x, box.y - root.box.vertical.paddingStart, box.root.box.width, box.height);
  else dropBelow(root, box);
}

/** A row of a menu. Returns true in the frame in which it is chosen. */
export function menuItem(cx: Context, label: string, options?: MenuItemOptions): boolean {
  const box = cx.add('menu-item', label, options);
  const checked = options?.checked;
  const clicked = isActivated(cx, box);
  fillItem(box, label, checked === true ? 'check' : checked === false ? undefined : options?.icon, options?.keys ?? '');
  box.describe(checked === undefined ? 'menuitem' : 'menuitemcheckbox', label, checked);
  if (clicked) cx.popups.closeAbove(undefined);
  else if (cx.pointer.over?.isWithin(box) && cx.pointer.hoverSeconds > HOVER_SECONDS && !cx.focus.isVisible)
    cx.popups.closeAbove(box.root);
  cx.last.set(box, clicked ? CLICKED : 0);
  return clicked;
}

/** For the last widget: opens on a secondary click, a long press, or the menu key. */
export function contextMenu(cx: Context, draw: () => void): void {
  const { pointer, popups } = cx;
  const owner = cx.last.box;
  if (!owner) return;
  const asked = pointer.contextMenuTarget;
  if (asked?.isWithin(owner) && !owner.isDisabled) {
    pointer.contextMenuTarget = undefined;
    pointer.cancelSoon();
    popups.open(owner, false);
  }
  if (!popups.isOpen(owner) || owner.role === 'menuitem') return;
  const root = showMenu(cx, owner, draw);
  if (!asked) return;
  if (pointer.button >= 0) root.moveTo('below', pointer.x + 1, pointer.y + 1);
  else dropBelow(root, asked);
}

function showMenu(cx: Context, owner: Box, draw: () => void): Root<Box> {
  return popup(cx, owner, 'menu', () => {
    const { root } = cx.parent.describe('menu', owner.label);
    draw();
    if (cx.focus.root === root && owner.root.box.role === 'menu' && cx.focus.take('ArrowLeft')) cx.popups.close(owner);
  });
}

function fillItem(box: Box, label: string, icon: Icon | undefined, keys: string): Box {
  box.setFlow('row').add('mark').setText('', icon);
  box.add('text').setText(label);
  if (keys !== '') box.add('detail').setText(keys);
  return box;
}
