import { HandleSet } from '../../../src/handles/handle-set.js';
import { HandleSlider } from '../../../src/handles/slider.js';
import { Wire } from '../../../src/handles/wire.js';
import { fade } from '../../../src/paint/color.js';
import type { Surface } from '../../../src/ui/surface.js';
import { has } from '../../scene/flags.js';
import type { Needs } from '../parts.js';
import { NONE } from '../selection.js';
import { GameHandles, type GameHandleNeeds } from './game-handles.js';
import { LightHandles } from './light-handles.js';
import { Markers, type MarkerNeeds } from './markers.js';
import { Outlines, type OutlinesNeeds } from './outlines.js';
import { Picker, type PickerNeeds } from './picker.js';
import { PointerTool, type PointerToolNeeds } from './pointer-tool.js';
import { ShapeHandles, type ShapeHandleNeeds } from './shape-handles.js';
import { TransformTool, type TransformToolNeeds } from './transform-tool.js';

type ViewportNeeds = Needs<
  | 'shell'
  | 'view'
  | 'options'
  | 'settings'
  | 'states'
  | 'targets'
  | 'selection'
  | 'edits'
  | 'ownership'
  | 'places'
  | 'projection'
  | 'sweep'
> &
  PickerNeeds &
  TransformToolNeeds &
  GameHandleNeeds &
  PointerToolNeeds &
  ShapeHandleNeeds &
  OutlinesNeeds &
  MarkerNeeds;

/** How many objects a frame looks at to follow the game's adds and removes. */
const SWEPT_PER_FRAME = 250;

/** All that the editor does in the game's view, one frame at a time. */
export class Viewport {
  readonly markers: Markers;
  readonly picker: Picker;
  readonly pointer: PointerTool;
  readonly gameHandles: GameHandles;
  private readonly handles: HandleSet;
  private readonly wire: Wire;
  private readonly tool: TransformTool;
  private readonly shapes: ShapeHandles;
  private readonly lights: LightHandles;
  private readonly outlines: Outlines;

  constructor(private readonly parts: ViewportNeeds) {
    this.handles = new HandleSet(parts.projection);
    this.wire = new Wire(parts.projection);
    this.markers = new Markers(parts, this.wire);
    this.picker = new Picker(parts, this.markers);
    this.pointer = new PointerTool(parts, this.picker);
    this.tool = new TransformTool(parts);
    this.shapes = new ShapeHandles(parts);
    this.lights = new LightHandles(parts);
    this.outlines = new Outlines(parts, this.wire, this.tool);
    this.gameHandles = new GameHandles(parts, this.handles);
  }

  draw(surface: Surface): void {
    const { parts, handles } = this;
    const { shell, view, edits, ownership, settings } = parts;
    const hasTools = parts.options.editor !== false;
    if (surface.deltaSeconds > 0) ownership.check();
    if (hasTools) this.follow();
    if (shell.mode === 'edit' && (hasTools || !this.gameHandles.isEmpty)) {
      parts.projection.set(view.camera, view.viewport);
      handles.begin(surface, !view.isSteering && !settings.placing);
      if (hasTools) this.drawTools(surface);
      this.gameHandles.update();
      handles.end(surface);
      if (edits.owner instanceof HandleSlider && edits.owner !== handles.active) edits.cancel();
    } else this.stop();
    ownership.flush(edits.owner !== undefined);
    parts.selection.hovered = NONE;
  }

  /** Cancels any drag in the view. */
  stop(): void {
    const { edits, settings } = this.parts;
    if (edits.owner === this.tool || edits.owner instanceof HandleSlider) edits.cancel();
    this.handles.cancelDrag();
    settings.placing = undefined;
  }

  /** Keeps up with the objects that the game adds and removes. */
  private follow(): void {
    const { edits, selection, sweep, view } = this.parts;
    sweep.step(view.scene, SWEPT_PER_FRAME);
    if (!edits.owner) selection.prune();
  }

  private drawTools(surface: Surface): void {
    const { parts, handles } = this;
    const { selection, states, targets } = parts;
    this.pointer.update(surface, handles);
    this.tool.update(handles, surface, this.wire);
    const only = selection.targets.length === 1 ? selection.primary : undefined;
    if (only?.exists && !states.isLocked(only)) {
      this.shapes.update(handles, only);
      if (only.object && has(only.object, 'isLight')) {
        this.wire.pen(surface.painter, fade(surface.color('--warning'), 0.7), 1.25);
        this.lights.update(handles, this.wire, targets.own(only.object));
      }
    }
    this.outlines.draw(surface);
    this.markers.draw(surface);
  }
}
