import { Axis, type Flow, type LayoutNode } from '../layout/node.js';
import { Bounds } from '../paint/bounds.js';
import { MAX_TEXT_LENGTH, type DrawList } from '../paint/draw-list.js';
import type { Font } from '../paint/font.js';
import type { Icon } from '../paint/icons.js';
import type { Piece } from '../paint/piece.js';
import { wrap } from '../paint/text-fit.js';
import { STATES } from '../style/selector.js';
import type { StyleNode } from '../style/style-node.js';
import { Style } from '../style/style.js';
import { laysOutAlike, Overrides, type GroupOptions } from './box-options.js';
import { Scope, type Key } from './memory.js';
import type { Root } from './root.js';
import type { InspectedItem } from './surface.js';

/** Paints a box's own content, in its own coordinates. */
export type Draw<A, B, C> = (painter: DrawList, box: Box, a: A, b: B, c: C) => void;

const NO_OPTIONS: GroupOptions = {};
const NO_OVERRIDES = new Overrides();
const ONE_COLUMN: readonly number[] = [1];
const UNSTYLED = new Style();

/**
 * One rectangle of the GUI. Widgets declare their boxes in every frame, but the objects last, and each setter notes
 * only a real change. So a frame in which nothing changed ends with the declaring.
 */
export class Box implements LayoutNode {
  // What declaring touches comes first, so that an unchanged box costs few cache lines.
  parent: Box | undefined = undefined;
  root!: Root;
  /** The frame in which it was last declared. */
  frame = -1;
  readonly children: Box[] = [];
  /** How many children this frame has declared so far. */
  count = 0;
  /** Where it is kept by its key. */
  keptIn: Scope | undefined = undefined;
  /** It was declared in the last frame too, and since then neither its style nor a state of its children changed. */
  isCalm = false;
  /** Bits of `STATES`. */
  private states = 0;
  private styledStates = -1;
  private styledUnder: StyleNode | undefined = undefined;
  node: StyleNode | undefined = undefined;
  private hadOptions = false;
  private isOwnDisabled = false;
  text = '';
  icon: Icon | undefined = undefined;
  wraps = false;
  draw: Draw<unknown, unknown, unknown> | undefined = undefined;
  /** The arguments of `draw`. A box that has none may hold here what its widget was last given. */
  a: unknown = undefined;
  b: unknown = undefined;
  c: unknown = undefined;
  role: string | undefined = undefined;
  label = '';
  value: InspectedItem['value'] = undefined;
  /** A press on it, or on a child that does not take presses, is its own. */
  takesPresses = false;
  takesFocus = false;
  private variant = '';
  flow: Flow = 'column';
  columns = ONE_COLUMN;
  private classes = '';
  private id: Key | undefined = undefined;
  overrides = NO_OVERRIDES;
  isHidden = false;
  isInactive = false;
  tooltip: string | undefined = undefined;

  /** The `Look.epoch` of its pieces, or -1 if they are out of date. */
  paintedIn = -1;
  /** Equals `Root.placement` while it is on screen. */
  placement = -1;
  style = UNSTYLED;
  font!: Font;
  readonly pieces: Piece[] = [];
  /** Painted over its children. Only a box that scrolls has them. */
  scrollbars: Piece[] | undefined = undefined;
  isDuplicate = false;
  isCutShort = false;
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
  private textWidth = -1;
  scrollX = 0;
  scrollY = 0;
  /** On the screen, in CSS pixels, as last laid out. */
  x = 0;
  y = 0;
  width = 0;
  height = 0;

  /** A finger that drags it up or down does not scroll. */
  holdsTouch = false;
  private ownScope: Scope | undefined = undefined;
  private memory: unknown = undefined;

  constructor(
    readonly tag: string,
    readonly key: Key | undefined,
  ) {}

  get isDisabled(): boolean {
    return this.hasState(STATES.disabled);
  }

  get isShown(): boolean {
    return this.placement === this.root.placement && this.root.isShown;
  }

  /** Where the keyed boxes inside a keyed box are kept. */
  get scope(): Scope {
    if (this.key === undefined) return this.parent!.scope;
    return (this.ownScope ??= new Scope(this.keptIn, this.key));
  }

  get scopeIfAny(): Scope | undefined {
    return this.ownScope;
  }

  /** Declares the next child. One with a key is found again wherever it moves; one without goes by its position. */
  add(tag: string, key?: Key, options?: GroupOptions, scope?: Scope): Box {
    const { root } = this;
    const keeper = key === undefined ? undefined : (scope ?? this.scope);
    const box = this.count < this.children.length ? this.children[this.count] : undefined;
    if (box?.tag === tag && box.key === key && box.keptIn === keeper && box.frame !== root.frame)
      return this.adopt(box, options);
    return this.adopt(keeper?.find(tag, key!, root.frame, makeBox) ?? new Box(tag, undefined), options);
  }

  /** Declares a box that its owner keeps as the next child. */
  adopt(box: Box, options?: GroupOptions): Box {
    if (this.count >= this.children.length || this.children[this.count] !== box || box.parent !== this) {
      this.children[this.count] = box;
      this.root.isRestructured = true;
      box.parent = this;
    }
    this.count++;
    box.declare(this.root, this.node!, this.isDisabled, options);
    return box;
  }

  declare(root: Root, under: StyleNode, isDisabled: boolean, options: GroupOptions | undefined): void {
    this.isCalm = this.root === root && this.frame === root.frame - 1;
    this.root = root;
    this.frame = root.frame;
    this.count = 0;
    root.declared++;
    if (options !== undefined || this.hadOptions) this.readOptions(options);
    this.states = isDisabled || this.isOwnDisabled ? this.states | STATES.disabled : this.states & ~STATES.disabled;
    if (under !== this.styledUnder || this.states !== this.styledStates) this.restyle(under);
  }

  /**
   * Declares the next children, which have none of their own, to be as they were. Only a calm box may. Not touching
   * them is what makes an idle window cheap, since the time goes into fetching boxes from memory.
   */
  keepChildren(count: number): void {
    this.count += count;
    this.root.declared += count;
  }

  /** For the pointer and the focus. It shows when the box is next declared. */
  setStates(bits: number, isOn: boolean): void {
    this.states = isOn ? this.states | bits : this.states & ~bits;
    if (this.parent) this.parent.styledStates = -1;
  }

  hasState(bit: number): boolean {
    return (this.states & bit) !== 0;
  }

  /** What a widget remembers between frames. It outlives the box's absence by a while. */
  state<State>(create: () => State): State {
    if (this.memory === undefined) {
      this.memory = create();
      this.keep();
    }
    return this.memory as State;
  }

  /** Marks it as holding something that the user would miss. */
  keep(): void {
    if (this.key !== undefined) this.scope.keep();
    else this.parent?.keep();
  }

  /** Call this, and `setVariant`, before adding children, whose style may depend on it. */
  setChecked(isChecked: boolean): this {
    this.states = isChecked ? this.states | STATES.checked : this.states & ~STATES.checked;
    if (this.states !== this.styledStates) this.restyle(this.styledUnder!);
    return this;
  }

  /** Class names of the widget's own, beside the caller's. */
  setVariant(variant: string): this {
    if (variant === this.variant) return this;
    this.variant = variant;
    this.restyle(this.styledUnder!);
    return this;
  }

  setFlow(flow: Flow, columns = ONE_COLUMN): this {
    if (flow !== this.flow || columns !== this.columns) this.root.needsLayout = true;
    this.flow = flow;
    this.columns = columns;
    return this;
  }

  setText(given: string, icon?: Icon, wraps = false): this {
    // Plain JavaScript callers pass numbers too.
    const text =
      typeof given === 'string' && given.length <= MAX_TEXT_LENGTH ? given : String(given).slice(0, MAX_TEXT_LENGTH);
    if (text === this.text && icon === this.icon && wraps === this.wraps) return this;
    const reshaped = wraps || this.wraps || !icon !== !this.icon || !text !== !this.text;
    const { textWidth } = this;
    this.text = text;
    this.icon = icon;
    this.wraps = wraps;
    this.textWidth = -1;
    if (reshaped || (this.textSetsWidth && this.measureText() !== textWidth)) this.root.needsLayout = true;
    this.repaint();
    return this;
  }

  /** Has `draw` paint over the background, and again whenever it or an argument differs from the last frame's. */
  paint<A = undefined, B = undefined, C = undefined>(draw: Draw<A, B, C> | undefined, a?: A, b?: B, c?: C): this {
    if (draw === this.draw && Object.is(a, this.a) && Object.is(b, this.b) && Object.is(c, this.c)) return this;
    this.draw = draw as Box['draw'];
    this.a = a;
    this.b = b;
    this.c = c;
    this.repaint();
    return this;
  }

  repaint(): void {
    if (this.paintedIn !== -1) this.root.stale[this.root.staleCount++] = this;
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
    return wrap(this.font, this.text, (width - this.iconWidth) * this.root.look.pixelRatio);
  }

  private measureText(): number {
    if (this.textWidth < 0) {
      const { font, text } = this;
      const widest = this.wraps ? Math.max(...text.split('\n').map((line) => font.measure(line))) : font.measure(text);
      this.textWidth = Math.ceil(widest / this.root.look.pixelRatio);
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
    const overrides = this.overrides.after(options);
    if (overrides !== this.overrides || isHidden !== this.isHidden || isInactive !== this.isInactive)
      this.root.needsLayout = true;
    this.overrides = overrides;
    this.isHidden = isHidden;
    this.isInactive = isInactive;
  }

  private restyle(under: StyleNode): void {
    const classes = this.variant && this.classes ? `${this.variant} ${this.classes}` : this.variant || this.classes;
    const node = under.child(this.tag, classes, typeof this.id === 'string' ? this.id : undefined, this.states);
    this.isCalm = false;
    this.styledUnder = under;
    this.styledStates = this.states;
    if (node === this.node) return;
    const font = this.root.look.font(node.style);
    if (font !== this.font) this.textWidth = -1;
    if (font !== this.font || !laysOutAlike(node.style, this.style)) this.root.needsLayout = true;
    this.node = node;
    this.style = node.style;
    this.font = font;
    this.repaint();
  }
}

function makeBox(tag: string, key: Key): Box {
  return new Box(tag, key);
}
