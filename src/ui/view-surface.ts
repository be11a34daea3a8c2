import type { Rgba } from '../paint/color.js';
import type { Painter } from '../paint/painter.js';
import type { Point } from '../paint/rect.js';
import type { Context } from './context.js';
import { LAYERS } from './root.js';
import type { Cursor, InspectedItem, Surface, SurfacePointer } from './surface.js';

/** The game's view as handles and markers see it: a painter, and the input that no window took. */
export class ViewSurface implements Surface {
  readonly pointer: { -readonly [Name in keyof SurfacePointer]: SurfacePointer[Name] } = {
    x: 0,
    y: 0,
    deltaX: 0,
    deltaY: 0,
    type: 'mouse',
    hovered: false,
    button: -1,
    pressed: false,
    released: false,
    cancelled: false,
    dragged: false,
    pressX: 0,
    pressY: 0,
    clicks: 0,
    wheel: 0,
    shift: false,
    mod: false,
    alt: false,
  };
  /** The `code` of each key that is held and that no widget took. */
  readonly heldKeys = new Set<string>();
  /** While false, as in Play, the pointer never counts as over the view. */
  takesInput = true;
  private readonly describers: (() => InspectedItem[])[] = [];
  private describerCount = 0;

  constructor(private readonly cx: Context) {}

  get width(): number {
    return this.cx.width;
  }

  get height(): number {
    return this.cx.height;
  }

  get deltaSeconds(): number {
    return this.cx.deltaSeconds;
  }

  get painter(): Painter {
    return this.cx.resources.painter;
  }

  begin(): void {
    const { pointer: from, resources, layers } = this.cx;
    const { pointer } = this;
    const owns = from.isOnView;
    pointer.x = from.x;
    pointer.y = from.y;
    pointer.deltaX = from.deltaX;
    pointer.deltaY = from.deltaY;
    pointer.type = from.type;
    pointer.hovered = owns || (this.takesInput && from.isPresent && from.button < 0 && from.over === undefined);
    pointer.button = owns ? from.button : -1;
    pointer.pressed = owns && from.pressed;
    pointer.released = owns && from.released;
    pointer.cancelled = owns && from.cancelled;
    pointer.dragged = owns && from.dragged;
    pointer.pressX = from.pressX;
    pointer.pressY = from.pressY;
    pointer.clicks = from.clicks;
    pointer.wheel = from.wheel;
    pointer.shift = from.shift;
    pointer.mod = from.mod;
    pointer.alt = from.alt;
    this.describerCount = 0;
    resources.painter.begin(layers.viewMeshes, resources.font(resources.cascade.root.child('view').style), 1);
  }

  end(): void {
    this.cx.resources.painter.end();
  }

  isKeyDown(code: string): boolean {
    return this.heldKeys.has(code);
  }

  color(variable: string): Rgba {
    return this.cx.resources.cascade.root.color(variable);
  }

  isCovered(point: Point, margin: number): boolean {
    const { roots } = this.cx.layers;
    for (let index = 0; index < roots.length; index++) {
      const { layer, box } = roots[index]!;
      const outside = Math.max(
        box.x - point.x,
        point.x - box.x - box.width,
        box.y - point.y,
        point.y - box.y - box.height,
      );
      if (layer >= LAYERS.docks && layer < LAYERS.popups && outside < margin) return true;
    }
    return false;
  }

  setCursor(cursor: Cursor): void {
    if (this.pointer.hovered) this.cx.cursor = cursor;
  }

  describe(list: () => InspectedItem[]): void {
    this.describers[this.describerCount++] = list;
  }

  inspect(): InspectedItem[] {
    return this.describers.slice(0, this.describerCount).flatMap((list) => list());
  }
}
