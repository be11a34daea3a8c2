// How controls read the pointer and the keyboard.
import type { Box } from './box.js';
import type { Context } from './context.js';
import { BEGAN, CANCELLED, COMMITTED } from './last-widget.js';

/** Makes a box take presses and the focus. */
export function makeControl(box: Box): Box {
  box.takesPresses = box.takesFocus = true;
  return box;
}

/** Whether the box was clicked, or got Enter or Space. */
export function isActivated(cx: Context, box: Box): boolean {
  makeControl(box);
  return cx.pointer.clicked(box) || cx.focus.takeFor(box, 'Enter', ' ') !== undefined;
}

/** Whether the box is pressed, focused or typed in. A widget can skip its input handling if not. */
export function hasInput(cx: Context, box: Box): boolean {
  return cx.pointer.active === box || cx.focus.box === box || cx.typing.box === box;
}

/** 1 for Right or Up, -1 for Left or Down, ten times that with Shift, a tenth with Alt, and else 0. */
export function arrowSteps(cx: Context, box: Box): number {
  const more = cx.focus.takeFor(box, 'ArrowRight', 'ArrowUp');
  const key = more ?? cx.focus.takeFor(box, 'ArrowLeft', 'ArrowDown');
  return key ? (more ? 1 : -1) * (key.shift ? 10 : key.alt ? 0.1 : 1) : 0;
}

/** Whether the box's gesture sets a value now. A finger does so only once it is clear that it is not scrolling. */
export function isTracking(cx: Context, box: Box): boolean {
  const { pointer } = cx;
  if (pointer.active !== box || pointer.cancelled) return false;
  return pointer.type === 'mouse' || box.capturesTouch || pointer.dragged || pointer.released;
}

/** Whether a text input lies over the box, which then shows no text of its own. */
export function isTypingIn({ typing }: Context, box: Box): boolean {
  return typing.box === box && typing.outcome === undefined;
}

/** The events of an edit that lasts from a press to its release. */
export function pressEvents({ pointer }: Context): number {
  return (pointer.pressed ? BEGAN : 0) | (pointer.released ? COMMITTED : 0) | (pointer.cancelled ? CANCELLED : 0);
}
