import type { Box } from './box.js';
import type { Context } from './context.js';
import type { KeyInput } from './focus.js';
import type { PointerInput } from './pointer.js';
import { scrollAncestor } from './scrolling.js';
import type { Outcome } from './typing.js';

const ITEM_ROLES: ReadonlySet<string | undefined> = new Set(['option', 'treeitem', 'menuitem', 'menuitemcheckbox']);
const ITEM_GROUPS: ReadonlySet<string | undefined> = new Set(['listbox', 'tree', 'menu']);

/**
 * Feeds input to the GUI. A press, a release or a key runs a frame at once, so none is lost or merged however slow
 * the game is, and the host learns inside the DOM event whether a widget took it.
 */
export class Events {
  constructor(
    private readonly cx: Context,
    private readonly runFrame: () => void,
  ) {}

  press(input: PointerInput, button: number, timeMs: number): void {
    const { pointer, layers, popups, focus } = this.cx;
    // Commit typed text in a frame of its own. Otherwise the press could select another object, which would get the value.
    this.finishTyping('commit');
    this.cancelGesture();
    pointer.move(input);
    const box = layers.boxAt(input.x, input.y);
    pointer.press(button, timeMs, popups.closeForPress(box) && !box);
    focus.set(focusTarget(box));
    focus.root = box?.root;
    this.runFrame();
  }

  release(input: PointerInput): void {
    this.cx.pointer.move(input);
    this.cx.pointer.release();
    this.runFrame();
  }

  /** Says whether there was a gesture. */
  cancelGesture(): boolean {
    const { down } = this.cx.pointer;
    this.cx.pointer.cancel();
    if (down) this.runFrame();
    return down;
  }

  wheel(input: PointerInput, x: number, y: number): void {
    const { pointer, layers } = this.cx;
    pointer.move(input);
    const box = layers.boxAt(input.x, input.y);
    if (box && !pointer.isOnView) scrollAncestor(box, input.shift ? x || y : x, input.shift ? 0 : y);
    else pointer.wheel += y;
  }

  finishTyping(outcome: Outcome): void {
    if (!this.cx.typing.box) return;
    this.cx.typing.finish(outcome);
    this.runFrame();
  }

  /** Says whether the GUI used the key. */
  key(input: KeyInput): boolean {
    const { focus, typing } = this.cx;
    if (input.key === 'Escape' && this.cancelGesture()) return true;
    const wasTyping = typing.box !== undefined;
    if (input.key === 'Enter') typing.finish('submit');
    if (input.key === 'Escape') typing.finish('cancel');
    if (input.key === 'Tab') this.finishTyping('commit');

    let isUsed = false;
    if (focus.root) {
      focus.key = input;
      this.runFrame();
      isUsed = focus.key === undefined;
      focus.key = undefined;
    }
    isUsed ||= this.handleDefaultKey(input, wasTyping);
    if (isUsed) this.runFrame();
    return isUsed || (wasTyping && !typing.box);
  }

  /** Ends all that is under way, as when the overlay closes. */
  endInput(): void {
    this.finishTyping('commit');
    this.cancelGesture();
    this.cx.popups.closeAbove(undefined);
    this.cx.focus.set(undefined);
  }

  private handleDefaultKey({ key, shift, mod, alt }: KeyInput, wasTyping: boolean): boolean {
    const { focus, popups, pointer } = this.cx;
    if (mod || alt) return false;
    if (key === 'Tab') return focus.step(shift ? -1 : 1);
    if (key === 'Escape' && popups.closeTop()) return true;
    if (wasTyping) return false;
    if (key === 'Escape' && focus.isVisible) {
      focus.set(undefined);
      return true;
    }
    if (focus.box && (key === 'ContextMenu' || (key === 'F10' && shift))) {
      pointer.contextMenuTarget = focus.box;
      return true;
    }
    // Arrows move among items only after keyboard navigation. After a click the editor nudges the selection with them.
    const group =
      itemGroup(focus.isVisible && ITEM_ROLES.has(focus.box?.role) ? focus.box : undefined) ?? popups.top?.box;
    if (group && (key === 'ArrowDown' || key === 'ArrowUp')) {
      focus.stepAmong(group, ITEM_ROLES, key === 'ArrowDown' ? 1 : -1);
      return true;
    }
    if (focus.box && focus.isVisible && (key === 'PageDown' || key === 'PageUp')) {
      scrollAncestor(focus.box, 0, focus.box.root.box.height * (key === 'PageDown' ? 0.75 : -0.75));
      return true;
    }
    return false;
  }
}

function focusTarget(box: Box | undefined): Box | undefined {
  if (!box || box.isDisabled) return undefined;
  return box.takesFocus ? box : focusTarget(box.parent);
}

function itemGroup(box: Box | undefined): Box | undefined {
  return box?.parent && !ITEM_GROUPS.has(box.role) ? itemGroup(box.parent) : box;
}
