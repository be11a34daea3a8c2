import type { Rect } from '../paint/rect.js';
import type { Box } from './box.js';
import type { Focus } from './focus.js';
import type { Pointer } from './pointer.js';

/** What happened to the widget that was declared last. */
export interface LastWidget {
  /** The pointer is over it, and is not dragging something else. */
  readonly hovered: boolean;
  /** The pointer is over it, even while it drags something else. */
  readonly pointerOver: boolean;
  /** The main button went down on it in this frame. */
  readonly pressed: boolean;
  /** The main button went down on it and is still down. */
  readonly held: boolean;
  /** It is held, or just released, and the pointer has gone more than a few pixels. */
  readonly dragged: boolean;
  /** The button that went down on it came up in this frame, wherever that was. */
  readonly released: boolean;
  /** It was pressed and released, or activated from the keyboard, in this frame. */
  readonly clicked: boolean;
  readonly doubleClicked: boolean;
  /** It has the keyboard. */
  readonly focused: boolean;
  /** The user opened or shut it in this frame. */
  readonly toggled: boolean;
  /** Typing in it ended with Enter in this frame. */
  readonly submitted: boolean;
  /** An edit began in this frame: a drag, or typing. A click or a key begins, changes and commits at once. */
  readonly began: boolean;
  /** It returned another value than it was given. */
  readonly changed: boolean;
  /** The edit ended in this frame, and its value stands. */
  readonly committed: boolean;
  /** The edit ended in this frame, and the widget returned the value from before it. */
  readonly cancelled: boolean;
  /** Which number of a vector is being edited, or -1. */
  readonly part: number;
  /** Where it was when last drawn, in CSS pixels. The screen is the game's canvas. */
  bounds(relativeTo?: 'parent' | 'window' | 'screen', withMargins?: boolean): Rect;
}

/** An edit began. This and the following are the bits of `LastWidgetState.events`. */
export const BEGAN = 1;
/** The widget returned another value than it was given. */
export const CHANGED = 2;
/** The edit ended, and its value stands. */
export const COMMITTED = 4;
/** The edit ended, and its value was put back. */
export const CANCELLED = 8;
/** Typing ended with Enter. */
export const SUBMITTED = 16;
/** The widget was opened or shut. */
export const TOGGLED = 32;
/** The widget was clicked, or activated from the keyboard. */
export const CLICKED = 64;
/** An edit that is over as soon as it begins. */
export const EDITED = BEGAN | CHANGED | COMMITTED;

/** The state behind `ui.last`. Its properties are getters, so that those which nobody reads cost nothing. */
export class LastWidgetState implements LastWidget {
  box: Box | undefined = undefined;
  /** What the widget reported: `BEGAN`, `CHANGED` and the like. */
  events = 0;
  part = -1;

  constructor(
    private readonly pointer: Pointer,
    private readonly focus: Focus,
  ) {}

  set(box: Box | undefined, events = 0, part = -1): void {
    this.box = box;
    this.events = events;
    this.part = part;
  }

  get hovered(): boolean {
    return this.pointerOver && (!this.pointer.down || this.ownsGesture);
  }

  get pointerOver(): boolean {
    return this.holds(this.pointer.over);
  }

  get pressed(): boolean {
    return this.pointer.pressed && this.ownsGesture;
  }

  get held(): boolean {
    return this.pointer.down && this.ownsGesture;
  }

  get dragged(): boolean {
    return this.pointer.dragged && !this.pointer.cancelled && this.ownsGesture;
  }

  get released(): boolean {
    return this.pointer.released && this.ownsGesture;
  }

  get clicked(): boolean {
    return (this.events & CLICKED) !== 0 || (this.released && !this.pointer.dragged);
  }

  get doubleClicked(): boolean {
    return this.released && !this.pointer.dragged && this.pointer.clicks === 2;
  }

  get focused(): boolean {
    return this.holds(this.focus.box);
  }

  get toggled(): boolean {
    return (this.events & TOGGLED) !== 0;
  }

  get submitted(): boolean {
    return (this.events & SUBMITTED) !== 0;
  }

  get began(): boolean {
    return (this.events & BEGAN) !== 0;
  }

  get changed(): boolean {
    return (this.events & CHANGED) !== 0;
  }

  get committed(): boolean {
    return (this.events & COMMITTED) !== 0;
  }

  get cancelled(): boolean {
    return (this.events & CANCELLED) !== 0;
  }

  bounds(relativeTo: 'parent' | 'window' | 'screen' = 'screen', withMargins = false): Rect {
    const { box } = this;
    if (!box || box.isInactive) return { x: 0, y: 0, width: 0, height: 0 };
    const origin = relativeTo === 'parent' ? box.parent : relativeTo === 'window' ? box.root.box : undefined;
    const { horizontal, vertical } = box;
    const share = withMargins ? 1 : 0;
    return {
      x: box.x - (origin?.x ?? 0) - horizontal.marginStart * share,
      y: box.y - (origin?.y ?? 0) - vertical.marginStart * share,
      width: box.width + (horizontal.marginStart + horizontal.marginEnd) * share,
      height: box.height + (vertical.marginStart + vertical.marginEnd) * share,
    };
  }

  /** A press on a button inside a row that takes presses is the button's alone. */
  private get ownsGesture(): boolean {
    const { box, pointer } = this;
    if (!box || box.isDisabled || pointer.button !== 0) return false;
    return box.takesPresses ? pointer.active === box : this.holds(pointer.pressedOn);
  }

  private holds(inner: Box | undefined): boolean {
    return this.box !== undefined && inner !== undefined && inner.isWithin(this.box);
  }
}
