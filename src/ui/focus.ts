import { STATES } from '../style/selector.js';
import type { Box } from './box.js';
import type { Layers } from './layers.js';
import type { Modifiers } from './pointer.js';
import { LAYERS, type Root } from './root.js';
import { scrollIntoView } from './scrolling.js';

/** A key press as data. `key` is the DOM's name for it. */
export interface KeyInput extends Modifiers {
  readonly key: string;
}

const FOCUS_STATES = STATES.focus | STATES['focus-visible'];

/** Which box has the keyboard, and the key of this frame. */
export class Focus {
  box: Box | undefined = undefined;
  /** The window or popup that keys go to, even when none of its boxes has the focus. */
  root: Root<Box> | undefined = undefined;
  /** The box that Tab has just brought the focus to. */
  tabbedTo: Box | undefined = undefined;
  /** The key that caused this frame, until somebody takes it. */
  key: KeyInput | undefined = undefined;

  constructor(private readonly layers: Layers) {}

  /** Whether the keyboard, not a press, brought the focus. */
  get isVisible(): boolean {
    return this.box?.hasState(STATES['focus-visible']) === true;
  }

  set(box: Box | undefined, isVisible = false): void {
    this.box?.setStates(FOCUS_STATES, false);
    box?.setStates(isVisible ? FOCUS_STATES : STATES.focus, true);
    this.box = box;
    this.root = box?.root;
  }

  /** Takes this frame's key, if it is one of the two and Ctrl or Cmd is not held. */
  take(key: string, other?: string): KeyInput | undefined {
    const input = this.key;
    if (input === undefined || input.mod || (input.key !== key && input.key !== other)) return undefined;
    this.key = undefined;
    return input;
  }

  /** The same, for the box that has the focus. */
  takeFor(box: Box, key: string, other?: string): KeyInput | undefined {
    return this.key !== undefined && this.box === box && !box.isDisabled ? this.take(key, other) : undefined;
  }

  /** Moves through the boxes that take focus, going round at the ends. A popup or a modal keeps it inside. */
  step(direction: 1 | -1): boolean {
    const { roots } = this.layers;
    const top = roots.findLast(({ layer }) => layer === LAYERS.popups);
    const stops = (top ? [top] : roots).flatMap((root) => tabStopsIn(root.box));
    const at = stops.indexOf(this.box!);
    const next = stops.at(at < 0 ? Math.min(0, direction) : (at + direction) % stops.length);
    this.goTo(next);
    this.tabbedTo = next;
    return next !== undefined;
  }

  /** Moves among the items of a list, a menu or a group, and stops at the ends. */
  stepAmong(group: Box, roles: ReadonlySet<string | undefined>, direction: 1 | -1): void {
    const stops = tabStopsIn(group).filter(({ role }) => roles.has(role));
    const at = stops.indexOf(this.box!);
    this.goTo(at < 0 ? stops.at(Math.min(0, direction)) : stops[at + direction]);
  }

  /** Lets go of a box that was not declared in this frame, or takes no input now. */
  endFrame(frame: number): void {
    const { box, root } = this;
    if (box && (box.frame !== frame || box.isDisabled)) this.set(undefined);
    this.root = this.box?.root ?? (root?.isShown ? root : undefined);
    this.tabbedTo = undefined;
  }

  private goTo(box: Box | undefined): void {
    if (!box) return;
    this.set(box, true);
    scrollIntoView(box);
  }
}

function tabStopsIn(box: Box): Box[] {
  if (box.isHidden || box.isDisabled) return [];
  const inside = box.laidOut.flatMap(tabStopsIn);
  return box.takesFocus ? [box, ...inside] : inside;
}
