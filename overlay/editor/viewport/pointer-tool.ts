import type { Vector3 } from 'three';
import type { HandleSet } from '../../../src/handles/handle-set.js';
import { HandleSlider2D } from '../../../src/handles/slider-2d.js';
import { HandleSliderSphere } from '../../../src/handles/slider-sphere.js';
import { fade } from '../../../src/paint/color.js';
import { contains, type Rect } from '../../../src/paint/rect.js';
import type { Surface, SurfacePointer } from '../../../src/ui/surface.js';
import { isWithin } from '../../scene/flags.js';
import type { Target } from '../../scene/targets/target.js';
import { NONE } from '../selection.js';
import { create, type StructureNeeds } from '../structure.js';
import type { Needs } from '../parts.js';
import { iconOf } from './markers.js';
import type { Chain, Picker } from './picker.js';

export type PointerToolNeeds = Needs<'view' | 'settings' | 'targets' | 'selection' | 'projection' | 'rays'> &
  StructureNeeds;

/** A click this near to the last one goes on to the next thing under the pointer. */
const SAME_PLACE_PX = 4;
/** Where a ray goes past more objects than this, hovering waits until the pointer rests. */
const CHEAP_RAY = 5000;
const REST_FRAMES = 4;

/** Turns the pointer in the view into hovering, selecting and placing. */
export class PointerTool {
  private gesture: 'select' | 'handle' | undefined;
  private x = NaN;
  private y = NaN;
  private isOver = false;
  private stillFrames = 0;
  private hovered = NONE;
  private lastClick: { x: number; y: number; before: readonly Target[] } | undefined;
  private isDropping = false;

  constructor(
    private readonly parts: PointerToolNeeds,
    private readonly picker: Picker,
  ) {}

  /** The point of the world under the pointer, if that is in the view. */
  pointUnderPointer(): Vector3 | undefined {
    return this.isOver ? this.picker.pointAt(this.x, this.y) : undefined;
  }

  /** Says that something was dragged from the palette and let go, so it is placed if that was over the view. */
  drop(): void {
    this.isDropping = true;
  }

  update(surface: Surface, handles: HandleSet): void {
    const { pointer } = surface;
    const { settings, projection, view } = this.parts;
    this.stillFrames = pointer.x === this.x && pointer.y === this.y ? this.stillFrames + 1 : 0;
    this.x = pointer.x;
    this.y = pointer.y;
    this.isOver = pointer.hovered && contains(projection.viewport, pointer.x, pointer.y);
    if (this.isDropping) this.place(false);
    this.isDropping = false;

    if (pointer.pressed) {
      const isOurs =
        pointer.button === 0 && !pointer.alt && contains(projection.viewport, pointer.pressX, pointer.pressY);
      // The gizmo's knob and ball cover the thing that they move, so a click goes through them.
      const { active } = handles;
      const isSeeThrough =
        active instanceof HandleSlider2D || active instanceof HandleSliderSphere || pointer.clicks === 2;
      this.gesture = !isOurs ? undefined : !active ? 'select' : isSeeThrough ? 'handle' : undefined;
    }
    if (pointer.cancelled || pointer.button < 0) this.gesture = undefined;
    if (this.gesture && pointer.released) this.release(pointer);
    else if (this.gesture === 'select' && pointer.dragged && !settings.placing) paintBox(surface, boxOf(pointer));

    const isIdle = this.isOver && pointer.button < 0 && !handles.hovered && !view.isSteering && !settings.placing;
    const isDue = this.stillFrames === REST_FRAMES || (this.stillFrames === 0 && this.parts.rays.visited < CHEAP_RAY);
    if (!isIdle) this.hovered = NONE;
    else if (isDue) this.hovered = this.choices(this.picker.at(this.x, this.y, true).slice(0, 1))[0] ?? NONE;
    if (this.isOver) this.parts.selection.hovered = this.hovered;
    if (settings.placing) this.paintPlacingLabel(surface);
  }

  private release(pointer: SurfacePointer): void {
    const { selection, settings, targets } = this.parts;
    const adds = pointer.shift || pointer.mod;
    if (settings.placing) this.place(pointer.shift);
    else if (!pointer.dragged) this.click(pointer, adds);
    else if (this.gesture === 'select') {
      const inBox = new Set<Target>();
      for (const target of this.picker.within(boxOf(pointer))) {
        if (!inBox.has(target)) for (const member of targets.assemblyOf(target)) inBox.add(member);
      }
      selection.set([...(adds ? selection.targets : []), ...inBox]);
    }
    this.gesture = undefined;
  }

  private click({ pressX: x, pressY: y, clicks }: SurfacePointer, adds: boolean): void {
    const { selection } = this.parts;
    const chains = this.picker.at(x, y);
    const last = this.lastClick;
    const isAgain = last !== undefined && Math.hypot(last.x - x, last.y - y) <= SAME_PLACE_PX;
    const current = selection.targets;
    this.lastClick = { x, y, before: current };
    const choices = this.choices(chains);
    if (adds) return selection.toggle(choices[0] ?? NONE);
    // The first click of a double click may have gone on to what lies behind, so the thing before it comes first.
    const inner =
      clicks === 2 ? (this.inside(chains, isAgain ? last.before : NONE) ?? this.inside(chains, current)) : undefined;
    const isCurrent = (choice: readonly Target[]): boolean =>
      choice.length === current.length && selection.has(choice[0]!);
    const next = choices[isAgain ? (choices.findIndex(isCurrent) + 1) % choices.length : 0];
    selection.set(inner ? [inner] : (next ?? NONE));
  }

  /** What a click on each thing would select: the thing that is placed, or its parts once the user has gone inside. */
  private choices(chains: readonly Chain[]): (readonly Target[])[] {
    const { selection, targets } = this.parts;
    const { primary } = selection;
    const isEntered = ({ object, instance }: Target): boolean =>
      object !== undefined && instance === undefined && isWithin(primary?.object?.parent, object);
    const choices: (readonly Target[])[] = [];
    for (const chain of chains) {
      const target = chain.find((each) => !isEntered(each)) ?? chain.at(-1)!;
      if (choices.some((choice) => choice.includes(target))) continue;
      const assembly = targets.assemblyOf(target);
      const isInside = assembly.includes(primary!) && !assembly.every((member) => selection.has(member));
      choices.push(isInside ? [target] : assembly);
    }
    return choices;
  }

  /** The part under the pointer of a model, or the member of an assembly. */
  private inside(chains: readonly Chain[], outer: readonly Target[]): Target | undefined {
    if (outer.length > 1 && !this.parts.targets.isAssembly(outer)) return undefined;
    for (const chain of chains) {
      const depth = chain.findIndex((target) => outer.includes(target));
      if (depth >= 0) return chain[outer.length > 1 ? depth : depth + 1];
    }
    return undefined;
  }

  private place(staysArmed: boolean): void {
    const { settings } = this.parts;
    const creatable = settings.placing;
    const at = this.pointUnderPointer();
    if (!staysArmed) settings.placing = undefined;
    if (creatable && at) create(this.parts, creatable, at);
  }

  private paintPlacingLabel(surface: Surface): void {
    const { painter } = surface;
    const creatable = this.parts.settings.placing!;
    const { x, y } = this;
    painter.rect(x + 14, y + 14, painter.measure(creatable.label) + 38, 24, surface.color('--panel'), 6);
    painter.icon(iconOf(creatable), x + 28, y + 26, surface.color('--accent'), 14);
    painter.text(creatable.label, x + 42, y + 26, surface.color('--text'));
    if (this.isOver) surface.setCursor('crosshair');
  }
}

function boxOf({ x, y, pressX, pressY }: SurfacePointer): Rect {
  return { x: Math.min(x, pressX), y: Math.min(y, pressY), width: Math.abs(x - pressX), height: Math.abs(y - pressY) };
}

function paintBox(surface: Surface, { x, y, width, height }: Rect): void {
  const color = surface.color('--accent');
  surface.painter.rect(x, y, width, height, fade(color, 0.15));
  surface.painter.strokeRect(x, y, width, height, color, 1);
}
