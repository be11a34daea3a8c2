import { HandleSet } from '../../../src/handles/handle-set.js';
import { HandleSlider } from '../../../src/handles/slider.js';
import { Wire } from '../../../src/handles/wire.js';
import { fade } from '../../../src/paint/color.js';
import type { Surface } from '../../../src/ui/surface.js';
import { has } from '../../scene/flags.js';
import type { Workspace } from '../workspace.js';
import { GameHandles } from './game-handles.js';
import { LightHandles } from './light-handles.js';
import { Markers } from './markers.js';
import { Outlines } from './outlines.js';
import { Picker } from './picker.js';
import { PointerTool } from './pointer-tool.js';
import { ShapeHandles } from './shape-handles.js';
import { TransformTool } from './transform-tool.js';

/** How many objects a frame looks at to follow the game's adds and removes. */
const SWEPT_PER_FRAME = 250;
/** A selected entity is read afresh this often, since a map can change with no word to the editor. */
const REREAD_FRAMES = 30;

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
  private stamp = -1;
  private frames = 0;

  constructor(private readonly work: Workspace) {
    this.handles = new HandleSet(work.projection);
    this.wire = new Wire(work.projection);
    this.markers = new Markers(work, this.wire);
    this.picker = new Picker(work, this.markers);
    this.pointer = new PointerTool(work, this.picker);
    this.tool = new TransformTool(work);
    this.shapes = new ShapeHandles(work);
    this.lights = new LightHandles(work);
    this.outlines = new Outlines(work, this.wire, this.tool);
    this.gameHandles = new GameHandles(work, this.handles);
  }

  draw(surface: Surface): void {
    const { work, handles } = this;
    const { shell, view, edits, ownership, settings } = work;
    const hasTools = work.options.editor !== false;
    if (surface.deltaSeconds > 0) ownership.check();
    if (hasTools) this.follow();
    if (shell.mode === 'edit') {
      work.projection.set(view.camera, view.viewport);
      handles.begin(surface, !view.isSteering && !settings.placing);
      if (hasTools) this.drawTools(surface);
      this.gameHandles.update();
      handles.end(surface);
      if (edits.owner instanceof HandleSlider && edits.owner !== handles.active) edits.cancel();
    } else this.stop();
    ownership.flush(edits.owner !== undefined);
    work.hovered = undefined;
  }

  /** Cancels any drag in the view. */
  stop(): void {
    const { edits, settings } = this.work;
    if (edits.owner === this.tool || edits.owner instanceof HandleSlider) edits.cancel();
    this.handles.letGo();
    settings.placing = undefined;
  }

  /** Keeps up with what the game and the maps have changed. */
  private follow(): void {
    const { keeper, edits, selection, places, sweep, view } = this.work;
    const stamp = keeper.revision + edits.revision + selection.revision;
    if (stamp !== this.stamp) places.forgetAll();
    else if (selection.primary && this.frames++ % REREAD_FRAMES === 0) places.forget(selection.primary);
    this.stamp = stamp;
    sweep.step(view.scene, SWEPT_PER_FRAME);
    if (!edits.owner) selection.prune();
  }

  private drawTools(surface: Surface): void {
    const { work, handles } = this;
    const { selection, states, targets } = work;
    this.pointer.update(surface, handles);
    this.tool.update(handles, surface.pointer.mod);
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
