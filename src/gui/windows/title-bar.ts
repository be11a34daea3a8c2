import type { Icon } from '../../paint/icons.js';
import { EDGES } from '../../ui/arrangement.js';
import type { Box } from '../../ui/box.js';
import type { Context } from '../../ui/context.js';
import { isActivated, makeControl } from '../../widgets/behaviours.js';
import { contextMenu, menuItem } from '../../widgets/menu.js';
import { separator } from '../../widgets/separator.js';
import { resizeFloating, type Arranger, type Gestures } from './gestures.js';
import type { Shown } from './placement.js';

const KEY_STEP_PX = 16;

/** A window's top row: its title or tabs, its buttons and its menu. */
export function titleBar(cx: Context, desk: Arranger, gestures: Gestures, shown: Shown, box: Box): void {
  const { pointer } = cx;
  const { frame, tabs, active } = shown;
  const bar = makeControl(box.add('title-bar')).setFlow('row').describe('toolbar', active.title);
  bar.holdsTouch = true;
  const isDragged = pointer.dragged && pointer.down && !gestures.isActive;
  if (isDragged && pointer.active === bar) gestures.move(frame, box);

  const folds = barButton(
    cx,
    bar,
    frame.collapsed ? 'chevron-right' : 'chevron-down',
    frame.collapsed ? 'Expand' : 'Collapse',
    active.title,
  );
  if (
    folds ||
    (pointer.clicked(bar) && pointer.clicks === 2 && !pointer.dragged) ||
    cx.focus.takeFor(bar, 'Enter', ' ')
  ) {
    frame.collapsed = !frame.collapsed;
    desk.rearranged(true);
  }

  if (tabs.length === 1) bar.add('title').setText(active.title, active.options.icon);
  for (let index = 0; tabs.length > 1 && index < tabs.length; index++) {
    const { title, handle } = tabs[index]!;
    const tab = bar.add('tab', title).setChecked(title === active.title);
    tab.setText(title).describe('tab', title, title === active.title).holdsTouch = true;
    if (isActivated(cx, tab) && !pointer.dragged) handle.isOpen = true;
    if (isDragged && pointer.active === tab) gestures.move(frame, box, { title, x: tab.x - bar.children[0]!.width });
  }
  bar.add('space').setVariant('across');

  if (barButton(cx, bar, 'pin', frame.pinned ? 'Unpin' : 'Pin', active.title, frame.pinned)) {
    frame.pinned = !frame.pinned;
    desk.rearranged(true);
  }
  if (barButton(cx, bar, 'x', 'Close', active.title)) active.handle.isOpen = false;
  if (cx.focus.box === bar && cx.focus.key) moveByKeys(cx, desk, shown, bar, box);
  if (pointer.menuOn || cx.popups.isOpen(bar)) windowMenu(cx, desk, shown, bar, box);
}

function barButton(cx: Context, bar: Box, icon: Icon, verb: string, title: string, checked?: boolean): boolean {
  const box = bar.add('icon-button', icon === 'pin' || icon === 'x' ? icon : 'fold').setChecked(checked === true);
  if (box.a !== verb || box.b !== title) {
    box.describe('button', `${verb} ${title}`, checked).setText('', icon);
    box.a = verb;
    box.b = title;
    box.tooltip = icon === 'pin' && !checked ? 'Keep on screen during play' : undefined;
  }
  return isActivated(cx, box);
}

/** Arrows move the window, and with Shift resize it. */
function moveByKeys(cx: Context, desk: Arranger, { frame }: Shown, bar: Box, box: Box): void {
  const key = cx.focus.takeFor(bar, 'ArrowLeft', 'ArrowRight') ?? cx.focus.takeFor(bar, 'ArrowUp', 'ArrowDown');
  if (!key) return;
  const byX = key.key === 'ArrowRight' ? KEY_STEP_PX : key.key === 'ArrowLeft' ? -KEY_STEP_PX : 0;
  const byY = key.key === 'ArrowDown' ? KEY_STEP_PX : key.key === 'ArrowUp' ? -KEY_STEP_PX : 0;
  desk.arrangement.float(frame, { x: box.x + byX, y: box.y + byY });
  if (key.shift) resizeFloating(frame, box, { across: 1, down: byY === 0 ? 0 : 1 }, byX, byY, desk.placement.area);
  desk.rearranged(true);
}

function windowMenu(cx: Context, desk: Arranger, { frame, tabs, active }: Shown, bar: Box, box: Box): void {
  const { arrangement } = desk;
  const offer = (label: string, run: () => void, checked?: boolean): void => {
    if (!menuItem(cx, label, { checked })) return;
    run();
    desk.rearranged(true);
  };
  const beside = { x: box.x + KEY_STEP_PX * 2, y: box.y + KEY_STEP_PX * 2 };
  cx.last.set(bar);
  contextMenu(cx, () => {
    offer('Float', () => arrangement.float(frame, frame.dock === undefined ? box : beside), frame.dock === undefined);
    for (const edge of EDGES) offer(`Dock ${edge}`, () => arrangement.dock(frame, edge), frame.dock === edge);
    separator(cx);
    if (tabs.length > 1)
      offer(`Move ${active.title} out`, () => arrangement.float(arrangement.split(frame, active.title), beside));
    for (const other of desk.windows)
      if (other.frame !== frame) offer(`Tab with ${other.active.title}`, () => arrangement.merge(frame, other.frame));
    if (frame.height !== undefined && frame.dock === undefined)
      offer('Fit height to content', () => (frame.height = undefined));
    offer('Keep on screen during play', () => (frame.pinned = !frame.pinned), frame.pinned);
  });
}
