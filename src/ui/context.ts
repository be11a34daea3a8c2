import type { Graphics } from '../paint/graphics.js';
import type { GroupOptions } from './box-options.js';
import { Box } from './box.js';
import { Focus } from './focus.js';
import { LastWidgetState } from './last-widget.js';
import { Layers } from './layers.js';
import { Resources } from './resources.js';
import { Scope, type Key } from './scope.js';
import { Pointer } from './pointer.js';
import { Popups } from './popups.js';
import { Root } from './root.js';
import { Toasts } from './toasts.js';
import { Typing } from './typing.js';

/** The parts of the GUI, and the place in the frame where the next widget goes. */
export class Context {
  readonly resources: Resources;
  readonly layers: Layers;
  readonly pointer: Pointer;
  readonly focus: Focus;
  readonly popups: Popups;
  readonly last: LastWidgetState;
  readonly typing = new Typing();
  readonly toasts = new Toasts();
  /** Keeps the roots that belong to no panel. */
  readonly topScope = new Scope<Box>(undefined, '');

  /** The screen, in CSS pixels. */
  width = 0;
  height = 0;
  frame = 0;
  /** Time that the GUI has been running. */
  seconds = 0;
  deltaSeconds = 0;
  isInFrame = false;
  /** Overrides the cursor of the box under the pointer for this frame. */
  cursor: string | undefined = undefined;

  parent!: Box;
  scope = this.topScope;

  constructor(graphics: Graphics, maxAtlasSize?: number) {
    this.resources = new Resources(graphics, maxAtlasSize);
    this.layers = new Layers(this.resources);
    this.pointer = new Pointer(this.layers);
    this.focus = new Focus(this.layers);
    this.popups = new Popups(this.focus);
    this.last = new LastWidgetState(this.pointer, this.focus);
  }

  beginFrame(deltaSeconds: number): void {
    this.isInFrame = true;
    this.resources.atlas.frame = ++this.frame;
    this.seconds += this.deltaSeconds = deltaSeconds;
    this.cursor = undefined;
    this.scope = this.topScope;
    this.pointer.beginFrame(deltaSeconds);
    this.typing.beginFrame();
    this.markUsedBoxes();
  }

  endFrame(paints: boolean): void {
    const { frame, pointer } = this;
    this.layers.layOut(this.width, this.height);
    if (paints) this.layers.compose();
    this.cursor ??= (pointer.active ?? pointer.over)?.style.cursor;
    this.popups.endFrame(frame);
    this.focus.endFrame(frame);
    this.typing.endFrame(frame);
    pointer.endFrame();
    this.isInFrame = false;
  }

  /** Declares a box where the next widget goes. Its key is the `id` option, or else `key`. */
  add(tag: string, key?: Key, options?: GroupOptions): Box {
    if (!this.isInFrame) throw new Error('Scrim: widgets can only be declared while a panel is being drawn.');
    return this.parent.add(tag, options?.id ?? key, options, this.scope);
  }

  /** Declares a tree of its own, kept in `scope`. */
  addRoot(tag: string, key: Key, layer: number, options?: GroupOptions, scope = this.scope): Root<Box> {
    const { root } = scope.find(tag, key, this.frame, this.makeRoot);
    root.begin(this.frame, layer);
    root.box.declare(root, this.resources.cascade.root, false, options);
    this.layers.add(root);
    return root;
  }

  /** Runs `draw` with a box as the parent, which is then the last widget. */
  within<Argument>(box: Box, draw: (argument: Argument) => void, argument: Argument): void {
    const { parent, scope } = this;
    this.parent = box;
    if (box.key !== undefined) this.scope = box.scope;
    try {
      draw(argument);
    } finally {
      this.parent = parent;
      this.scope = scope;
      this.last.set(box);
    }
  }

  /** Runs `draw` with keys of its own, and the same parent. */
  scoped<Argument>(key: Key, draw: (argument: Argument) => void, argument: Argument): void {
    const { scope } = this;
    this.scope = scope.enter(key, this.frame);
    try {
      draw(argument);
    } finally {
      this.scope = scope;
    }
  }

  /** Marks the boxes that input can reach in this frame, so that their widgets take no short cut. */
  private markUsedBoxes(): void {
    const { pointer, frame } = this;
    pointer.over?.markUsed(frame);
    pointer.pressedOn?.markUsed(frame);
    this.focus.box?.markUsed(frame);
    this.typing.box?.markUsed(frame);
    this.popups.markOwnersUsed(frame);
  }

  private readonly makeRoot = (tag: string, key: Key): Box => {
    const box = new Box(tag, key);
    box.root = new Root(box, this.resources);
    return box;
  };
}
