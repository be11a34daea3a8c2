import { Axis, type Flow, type LayoutNode } from '../layout/node.js';
import { Bounds } from '../paint/bounds.js';
import { cutText, type DrawList } from '../paint/draw-list.js';
import type { Font } from '../paint/font.js';
import type { Icon } from '../paint/icons.js';
import type { QuadMesh } from '../paint/quad-mesh.js';
import { wrap } from '../paint/text-fit.js';
import { STATES } from '../style/selector.js';
import type { StyleNode } from '../style/style-node.js';
import { Style } from '../style/style.js';
import { hasSameLayout, LayoutOptions, type GroupOptions } from './box-options.js';
import { Scope, type Key } from './scope.js';
import type { Root } from './root.js';
import type { InspectedItem } from './surface.js';

/** What a widget paints in a box, over the background. It holds all that the picture depends on, but for one number. */
export interface Graphic {
  /** Paints in the box's own coordinates. */
  paint(painter: DrawList, box: Box, value: number): void;
}

const NO_OPTIONS: GroupOptions = {};
const NO_LAYOUT_OPTIONS = new LayoutOptions();
const ONE_COLUMN: readonly number[] = [1];
const UNSTYLED = new Style();

/**
 * One rectangle of the GUI. Widgets declare their boxes in every frame, but the objects last, and each setter notes
 * only a real change. So a frame in which nothing changed needs no layout and no painting.
 */
export class Box implements LayoutNode {
  // The fields that are read in every frame come first, so that an unchanged box costs few cache lines.
  parent: Box | undefined = undefined;
  root!: Root<Box>;
  /** The frame in which it was last declared. */
  frame = -1;
  readonly children: Box[] = [];
  /** How many children this frame has declared so far. */
  count = 0;
  /** The scope that holds it under its key. */
  ownerScope: Scope<Box> | undefined = undefined;
  /** The last frame in which input could reach it or a box inside it. */
  private usedIn = -2;
  /** It was declared in the last frame too, has the same style, and no input has reached it since before that frame. */
  isIdle = false;
  /** As of the last layout. */
  childCount = 0;
  descendantCount = 0;
  /** For a widget's row: the view and the value that `keepControls` was last given, and in which frame. */
  rowView: object | undefined = undefined;
  rowValue: InspectedItem['value'] = undefined;
  rowViewFrame = -2;
  hasLabelColumn = false;
  /** Bits of `STATES`. */
  private states = 0;
  private styledStates = -1;
  private styledParent: StyleNode | undefined = undefined;
  node: StyleNode | undefined = undefined;
  private hadOptions = false;
  private isOwnDisabled = false;
  text = '';
  icon: Icon | undefined = undefined;
  wraps = false;
  graphic: Graphic | undefined = undefined;
  /** It starts out undefined so that the engine keeps the number as it came, and does not allocate it at each read. */
  graphicValue: number | undefined = undefined;
  role: string | undefined = undefined;
  label = '';
  value: InspectedItem['value'] = undefined;
  /** It gets the presses on itself and on those children that take none. */
  takesPresses = false;
  takesFocus = false;
  private variant = '';
  flow: Flow = 'column';
  columns = ONE_COLUMN;
  private classes = '';
  private id: Key | undefined = undefined;
  layoutOptions = NO_LAYOUT_OPTIONS;
  isHidden = false;
  isInactive = false;
  tooltip: string | undefined = undefined;

  /** The `Resources.paintVersion` of its meshes, or -1 if they are out of date. */
  paintedIn = -1;
  /** Equals `Root.placedIn` while it is on screen. */
  placedIn = -1;
  style = UNSTYLED;
  font!: Font;
  readonly meshes: QuadMesh[] = [];
  /** Painted over its children. Only a box that scrolls has them. */
  scrollbars: QuadMesh[] | undefined = undefined;
  isDuplicate = false;
  isTruncated = false;
  /** In device pixels. */
  readonly bounds = new Bounds();
  readonly clip = new Bounds();
  clipsChildren = false;

  readonly horizontal = new Axis();
  readonly vertical = new Axis();
  gap = 0;
  readonly laidOut: Box[] = [];
  /** Whether the width of its text has a say in the layout. */
  textSetsWidth = true;
  /** Its size is fixed on both axes and it does not scroll, so nothing that it shows has a say in the layout. */
  hasFixedSize = false;
  private textWidth = -1;
  scrollX = 0;
  scrollY = 0;
  /** On the screen, in CSS pixels, as last laid out. */
  x = 0;
  y = 0;
  width = 0;
  height = 0;

  /** A finger that drags it up or down does not scroll. */
  capturesTouch = false;
  ownScope: Scope<Box> | undefined = undefined;
  private memory: unknown = undefined;

  constructor(
    readonly tag: string,
    readonly key: Key | undefined,
  ) {}

  get isDisabled(): boolean {
    return this.hasState(STATES.disabled);
  }

  get isShown(): boolean {
    return this.placedIn === this.root.placedIn && this.root.isShown;
  }

  /** Where the keyed boxes inside a keyed box are kept. */
  get scope(): Scope<Box> {
    if (this.key === undefined) return this.parent!.scope;
    return (this.ownScope ??= new Scope(this.ownerScope, this.key));
  }

  /** Declares the next child. One with a key is found again wherever it moves; one without goes by its position. */
  add(tag: string, key?: Key, options?: GroupOptions, scope?: Scope<Box>): Box {
    const { root } = this;
    const ownerScope = key === undefined ? undefined : (scope ?? this.scope);
    const box = this.count < this.children.length ? this.children[this.count] : undefined;
    if (box?.tag === tag && box.key === key && box.ownerScope === ownerScope && box.frame !== root.frame)
      return this.adopt(box, options);
    return this.adopt(ownerScope?.find(tag, key!, root.frame, makeBox) ?? new Box(tag, undefined), options);
  }

  /** Declares a box that its owner keeps as the next child. */
  adopt(box: Box, options?: GroupOptions): Box {
    if (this.count >= this.children.length || this.children[this.count] !== box || box.parent !== this) {
      this.children[this.count] = box;
      this.root.isTreeChanged = true;
      box.parent = this;
    }
    this.count++;
    box.declare(this.root, this.node!, this.isDisabled, options);
    return box;
  }

  declare(root: Root<Box>, parentNode: StyleNode, isDisabled: boolean, options: GroupOptions | undefined): void {
    this.isIdle = this.root === root && this.frame === root.frame - 1 && this.usedIn < this.frame;
    this.root = root;
    this.frame = root.frame;
    this.count = 0;
    root.declared++;
    if (options !== undefined || this.hadOptions) this.readOptions(options);
    this.states = isDisabled || this.isOwnDisabled ? this.states | STATES.disabled : this.states & ~STATES.disabled;
    if (parentNode !== this.styledParent || this.states !== this.styledStates) this.restyle(parentNode);
  }

  /**
   * Declares the rest of an idle box's contents to be as in the last frame, without touching them. Most of an idle
   * window's time would otherwise go into fetching those boxes from memory. Children so far must have none of their own.
   */
  keepChildren(): void {
    this.root.declared += this.descendantCount - this.count;
    this.count = this.childCount;
  }

  /** Like `keepChildren`, for just the next child, which has no children of its own. */
  keepChild(): void {
    this.count++;
    this.root.declared++;
  }

  /** Whether a frame that has ended declared it, or kept it among its parent's controls. */
  isDeclaredIn(frame: number): boolean {
    return this.frame === frame || (this.parent?.rowViewFrame === frame && this.parent.children.includes(this));
  }

  /** Notes that input can reach it in this frame, so that neither it nor an ancestor is idle. */
  markUsed(frame: number): void {
    this.usedIn = frame;
    this.parent?.markUsed(frame);
  }

  /** Sets or clears bits of `STATES`. The box is restyled when it is next declared. */
  setStates(bits: number, isOn: boolean): void {
    this.states = isOn ? this.states | bits : this.states & ~bits;
    this.markUsed(this.root.frame);
  }

  hasState(bit: number): boolean {
    return (this.states & bit) !== 0;
  }

  /** What a widget remembers between frames. It outlives the box's absence by a while. */
  state<State>(create: () => State): State {
    if (this.memory === undefined) {
      this.memory = create();
      this.retain();
    }
    return this.memory as State;
  }

  /** Keeps the box for a while after its widget vanishes, because it holds state such as a scroll position. */
  retain(): void {
    if (this.key !== undefined) this.scope.retain();
    else this.parent?.retain();
  }

  /** Call this, and `setVariant`, before adding children, whose style may depend on it. */
  setChecked(isChecked: boolean): this {
    this.states = isChecked ? this.states | STATES.checked : this.states & ~STATES.checked;
    if (this.states !== this.styledStates) this.restyle(this.styledParent!);
    return this;
  }

  /** Class names of the widget's own, beside the caller's. */
  setVariant(variant: string): this {
    if (variant === this.variant) return this;
    this.variant = variant;
    this.restyle(this.styledParent!);
    return this;
  }

  setFlow(flow: Flow, columns = ONE_COLUMN): this {
    if (flow !== this.flow || columns !== this.columns) this.root.needsLayout = true;
    this.flow = flow;
    this.columns = columns;
    return this;
  }

  setText(given: string, icon?: Icon, wraps = false): this {
    const text = cutText(given);
    if (text === this.text && icon === this.icon && wraps === this.wraps) return this;
    const reshaped = wraps || this.wraps || !icon !== !this.icon || !text !== !this.text;
    const { textWidth } = this;
    this.text = text;
    this.icon = icon;
    this.wraps = wraps;
    this.textWidth = -1;
    if (!this.hasFixedSize && (reshaped || (this.textSetsWidth && this.measureText() !== textWidth)))
      this.root.needsLayout = true;
    this.repaint();
    return this;
  }

  /** The box is repainted whenever the graphic, or the number that is passed to it, differs from the last frame's. */
  setGraphic(graphic: Graphic | undefined, value = 0): this {
    if (graphic === this.graphic && Object.is(value, this.graphicValue)) return this;
    this.graphic = graphic;
    this.graphicValue = value;
    this.repaint();
    return this;
  }

  repaint(): void {
    if (this.paintedIn !== -1) this.root.dirtyBoxes[this.root.dirtyCount++] = this;
    this.paintedIn = -1;
  }

  describe(role: string | undefined, label: string, value?: InspectedItem['value']): this {
    this.role = role;
    this.label = label;
    this.value = value;
    return this;
  }

  /** The style of something that the box paints itself, as if that were a child. */
  part(tag: string): Style {
    return this.node!.child(tag).style;
  }

  isWithin(ancestor: Box): boolean {
    return this === ancestor || (this.parent?.isWithin(ancestor) ?? false);
  }

  get lineHeight(): number {
    return Math.round(this.style.fontSize * this.style.lineHeight);
  }

  /** The room that the icon takes before the text. */
  get iconWidth(): number {
    return this.icon === undefined ? 0 : this.style.iconSize + (this.text === '' ? 0 : this.style.gap);
  }

  ownWidth(): number {
    return this.iconWidth + this.measureText();
  }

  ownHeight(width: number): number {
    const lines = this.text === '' ? 0 : this.wraps ? this.lines(width).length : 1;
    return Math.max(lines * this.lineHeight, this.icon === undefined ? 0 : this.style.iconSize);
  }

  lines(width: number): string[] {
    return wrap(this.font, this.text, (width - this.iconWidth) * this.root.resources.pixelRatio);
  }

  private measureText(): number {
    if (this.textWidth < 0) {
      const { font, text } = this;
      const widest = this.wraps ? Math.max(...text.split('\n').map((line) => font.measure(line))) : font.measure(text);
      this.textWidth = Math.ceil(widest / this.root.resources.pixelRatio);
    }
    return this.textWidth;
  }

  private readOptions(given: GroupOptions | undefined): void {
    const options = given ?? NO_OPTIONS;
    this.hadOptions = given !== undefined;
    this.tooltip = options.tooltip;
    this.isOwnDisabled = options.disabled === true;
    const classes = options.class ?? '';
    if (classes !== this.classes || options.id !== this.id) this.styledStates = -1;
    this.classes = classes;
    this.id = options.id;

    const isHidden = options.hidden === true;
    const isInactive = options.inactive === true;
    const layoutOptions = this.layoutOptions.update(options);
    if (layoutOptions !== this.layoutOptions || isHidden !== this.isHidden || isInactive !== this.isInactive)
      this.root.needsLayout = true;
    this.layoutOptions = layoutOptions;
    this.isHidden = isHidden;
    this.isInactive = isInactive;
  }

  private restyle(parentNode: StyleNode): void {
    const classes = this.variant && this.classes ? `${this.variant} ${this.classes}` : this.variant || this.classes;
    const node = parentNode.child(this.tag, classes, typeof this.id === 'string' ? this.id : undefined, this.states);
    this.isIdle = false;
    this.styledParent = parentNode;
    this.styledStates = this.states;
    if (node === this.node) return;
    const font = this.root.resources.font(node.style);
    if (font !== this.font) this.textWidth = -1;
    if (font !== this.font || !hasSameLayout(node.style, this.style)) this.root.needsLayout = true;
    this.node = node;
    this.style = node.style;
    this.font = font;
    this.repaint();
  }
}

function makeBox(tag: string, key: Key): Box {
  return new Box(tag, key);
}
