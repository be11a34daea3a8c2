import type { Box } from './box.js';
import type { Focus } from './focus.js';
import type { Root } from './root.js';

interface Popup {
  /** The box that it belongs to, which gets the focus back. */
  readonly owner: Box;
  root: Root<Box> | undefined;
  /** A press on the owner is left to its widget, which closes the popup itself. */
  readonly isToggled: boolean;
}

/** The open menus, lists and pickers. Each one after the first was opened from the one before. */
export class Popups {
  private readonly stack: Popup[] = [];

  constructor(private readonly focus: Focus) {}

  get top(): Root<Box> | undefined {
    return this.stack.at(-1)?.root;
  }

  /** The owner of the popup that the others came from. */
  get firstOwner(): Box | undefined {
    return this.stack[0]?.owner;
  }

  isOpen(owner: Box): boolean {
    return this.depthOf(owner) >= 0;
  }

  /** Whether the owner's popup is open, and past its first frame. */
  isShowing(owner: Box): boolean {
    return this.stack[this.depthOf(owner)]?.root !== undefined;
  }

  open(owner: Box, isToggled: boolean): void {
    this.closeAbove(owner.root);
    this.stack.push({ owner, root: undefined, isToggled });
  }

  /** Says which root shows an open popup, and whether this is its first frame. */
  show(owner: Box, root: Root<Box>): boolean {
    const popup = this.stack[this.depthOf(owner)]!;
    const isNew = popup.root === undefined;
    popup.root = root;
    return isNew;
  }

  close(owner: Box): void {
    if (this.isOpen(owner)) this.closeFrom(this.depthOf(owner));
  }

  /** Says whether there was one. */
  closeTop(): boolean {
    return this.closeFrom(Math.max(0, this.stack.length - 1));
  }

  /** Closes what was opened from a root, or all of them if it is no popup. */
  closeAbove(root: Root<Box> | undefined): boolean {
    return this.closeFrom(this.stack.findIndex((popup) => root !== undefined && popup.root === root) + 1);
  }

  /** Closes the popups that a press is outside of, and says whether there were any. */
  closeForPress(box: Box | undefined): boolean {
    const holds = ({ owner, root, isToggled }: Popup): boolean =>
      box !== undefined && (box.root === root || (isToggled && box.isWithin(owner)));
    return this.closeFrom(this.stack.findLastIndex(holds) + 1);
  }

  markOwnersUsed(frame: number): void {
    for (let depth = 0; depth < this.stack.length; depth++) this.stack[depth]!.owner.markUsed(frame);
  }

  /** Closes those whose widget has vanished. */
  endFrame(frame: number): void {
    for (let depth = 0; depth < this.stack.length; depth++)
      if (this.stack[depth]!.root?.frame !== frame) this.closeFrom(depth);
  }

  private depthOf(owner: Box): number {
    for (let depth = 0; depth < this.stack.length; depth++) if (this.stack[depth]!.owner === owner) return depth;
    return -1;
  }

  private closeFrom(depth: number): boolean {
    const closed = this.stack.splice(depth);
    if (closed.some(({ root }) => root !== undefined && root === this.focus.root))
      this.focus.set(closed[0]!.owner, this.focus.isVisible);
    return closed.length > 0;
  }
}
