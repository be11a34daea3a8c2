import type { Icon } from '../../paint/icons.js';
import type { Box } from '../../ui/box.js';
import type { Context } from '../../ui/context.js';
import { hasLabel, keepControls } from '../../ui/field-row.js';
import { isActivated, makeControl } from '../../ui/interaction.js';
import { contextMenu, menuItem } from '../../widgets/menu.js';
import { separator } from '../../widgets/separator.js';
import { EDGES } from './arrangement.js';
import { resizeFloating, type Gestures, type WindowHost } from './gestures.js';
import type { OpenWindow } from './placement.js';

const KEY_STEP_PX = 16;

/** A window's top row: its title or tabs, its buttons and its menu. */
export function titleBar(cx: Context, desktop: WindowHost, gestures: Gestures, window: OpenWindow, box: Box): void {
  const { pointer } = cx;
  const { state, tabs, active } = window;
  const bar = makeControl(box.add('title-bar')).setFlow('row').describe('toolbar', active.title);
  bar.capturesTouch = true;
  // A window is described anew whenever its tabs or its state change.
  if (keepControls(bar, window as object, undefined)) return;
  const isDragged = pointer.dragged && pointer.down && !gestures.isActive;
  if (isDragged && pointer.active === bar) gestures.move(state, box);

  const folds = barButton(
    cx,
    bar,
    state.collapsed ? 'chevron-right' : 'chevron-down',
    state.collapsed ? 'Expand' : 'Collapse',
    active.title,
  );
  if (
    folds ||
    (pointer.clicked(bar) && pointer.clicks === 2 && !pointer.dragged) ||
    cx.focus.takeFor(bar, 'Enter', ' ')
  ) {
    state.collapsed = !state.collapsed;
    desktop.rearranged(true);
  }

  if (tabs.length === 1) bar.add('title').setText(active.title, active.options.icon);
  for (let index = 0; tabs.length > 1 && index < tabs.length; index++) {
    const { title, handle } = tabs[index]!;
    const tab = bar.add('tab', title).setChecked(title === active.title);
    tab.setText(title).describe('tab', title, title === active.title).capturesTouch = true;
    if (isActivated(cx, tab) && !pointer.dragged) handle.isOpen = true;
    if (isDragged && pointer.active === tab) gestures.move(state, box, { title, x: tab.x - bar.children[0]!.width });
  }
  bar.add('space').setVariant('across');

  if (barButton(cx, bar, 'pin', state.pinned ? 'Unpin' : 'Pin', active.title, state.pinned)) {
    state.pinned = !state.pinned;
    desktop.rearranged(true);
  }
  if (barButton(cx, bar, 'x', 'Close', active.title)) active.handle.isOpen = false;
  if (cx.focus.box === bar && cx.focus.key) moveByKeys(cx, desktop, window, bar, box);
  if (pointer.contextMenuTarget || cx.popups.isOpen(bar)) windowMenu(cx, desktop, window, bar, box);
}

function barButton(cx: Context, bar: Box, icon: Icon, verb: string, title: string, checked?: boolean): boolean {
  const box = bar.add('icon-button', icon === 'pin' || icon === 'x' ? icon : 'fold').setChecked(checked === true);
  // The label is put together only when it changes, so that an idle window allocates nothing.
  if (!hasLabel(box, verb, title)) {
    box.describe('button', `${verb} ${title}`, checked).setText('', icon);
    box.tooltip = icon === 'pin' && !checked ? 'Keep on screen during play' : undefined;
  }
  return isActivated(cx, box);
}

/** Arrows move the window, and with Shift resize it. */
function moveByKeys(cx: Context, desktop: WindowHost, { state }: OpenWindow, bar: Box, box: Box): void {
  const key = cx.focus.takeFor(bar, 'ArrowLeft', 'ArrowRight') ?? cx.focus.takeFor(bar, 'ArrowUp', 'ArrowDown');
  if (!key) return;
  const byX = key.key === 'ArrowRight' ? KEY_STEP_PX : key.key === 'ArrowLeft' ? -KEY_STEP_PX : 0;
  const byY = key.key === 'ArrowDown' ? KEY_STEP_PX : key.key === 'ArrowUp' ? -KEY_STEP_PX : 0;
  desktop.arrangement.float(state, { x: box.x + byX, y: box.y + byY });
  if (key.shift) resizeFloating(state, box, { across: 1, down: byY === 0 ? 0 : 1 }, byX, byY, desktop.placement.area);
  desktop.rearranged(true);
}

function windowMenu(cx: Context, desktop: WindowHost, { state, tabs, active }: OpenWindow, bar: Box, box: Box): void {
  const { arrangement } = desktop;
  const offer = (label: string, run: () => void, checked?: boolean): void => {
    if (!menuItem(cx, label, { checked })) return;
    run();
    desktop.rearranged(true);
  };
  const beside = { x: box.x + KEY_STEP_PX * 2, y: box.y + KEY_STEP_PX * 2 };
  cx.last.set(bar);
  contextMenu(cx, () => {
    offer('Float', () => arrangement.float(state, state.dock === undefined ? box : beside), state.dock === undefined);
    for (const edge of EDGES) offer(`Dock ${edge}`, () => arrangement.dock(state, edge), state.dock === edge);
    separator(cx);
    if (tabs.length > 1)
      offer(`Move ${active.title} out`, () => arrangement.float(arrangement.split(state, active.title), beside));
    for (const other of desktop.windows)
      if (other.state !== state) offer(`Tab with ${other.active.title}`, () => arrangement.merge(state, other.state));
    if (state.height !== undefined && state.dock === undefined)
      offer('Fit height to content', () => (state.height = undefined));
    offer('Keep on screen during play', () => (state.pinned = !state.pinned), state.pinned);
  });
}
