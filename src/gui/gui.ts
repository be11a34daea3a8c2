import type { Graphics } from '../paint/graphics.js';
import { Context } from '../ui/context.js';
import { Events } from '../ui/events.js';
import { describedBoxes, inspectBox } from '../ui/inspect.js';
import { KEEP_SECONDS } from '../ui/scope.js';
import type { Box } from '../ui/box.js';
import { LAYERS, type Root } from '../ui/root.js';
import { layOutRoot } from '../ui/root-layout.js';
import type { InspectedItem, Surface } from '../ui/surface.js';
import { ViewSurface } from '../ui/view-surface.js';
import { createUi } from './create-ui.js';
import { Fields, type FieldListener } from '../widgets/field.js';
import { showToasts } from '../widgets/toast.js';
import { showTooltip } from '../widgets/tooltip.js';
import type { Ui } from './ui.js';
import { Desktop } from './windows/desktop.js';
import type { Panel, PanelOptions } from './windows/panel.js';

/** An edit made through `ui.field`. The property already holds the new value. */
export interface FieldEdit {
  readonly panel: string;
  readonly object: object;
  readonly key: string;
  /** Copies of the value from before the gesture and from its end. */
  readonly before: unknown;
  readonly after: unknown;
}

/** What the GUI tells its host. */
export interface GuiListener {
  /** Something that the GUI called threw. It goes on regardless. */
  failed(where: string, error: unknown): void;
  fieldShown(panel: string, object: object, key: string): void;
  fieldEdited(edit: FieldEdit): void;
}

const SWEEP_EVERY_FRAMES = 120;

/** The whole GUI, with no page: it takes input as data, and leaves batches to draw. */
export class Gui {
  readonly cx: Context;
  readonly ui: Ui;
  readonly events: Events;
  readonly desktop: Desktop;
  readonly surface: ViewSurface;
  /** While false, only pinned windows and toasts show. */
  isOpen = true;
  readonly surfaces: ((surface: Surface, ui: Ui) => void)[] = [];
  readonly bars: Record<'top' | 'bottom', ((ui: Ui) => void)[]> = { top: [], bottom: [] };
  readonly dialogs: ((ui: Ui) => void)[] = [];
  private readonly fields: Fields;
  private swept = { frame: 0, seconds: 0, layouts: 0 };

  constructor(
    graphics: Graphics,
    private readonly listener: GuiListener,
    maxAtlasSize?: number,
  ) {
    const outsidePanels = this.fieldListener('');
    this.cx = new Context(graphics, maxAtlasSize);
    this.fields = new Fields(this.cx);
    this.desktop = new Desktop(this.cx, (where, error) => listener.failed(where, error));
    this.ui = createUi(this.cx, this.fields, () => this.desktop.current?.listener ?? outsidePanels);
    this.events = new Events(this.cx, () => this.frame(0));
    this.surface = new ViewSurface(this.cx);
  }

  /** Whether a frame would show anything. */
  get hasContent(): boolean {
    return this.isOpen || this.cx.toasts.shown.length > 0 || this.desktop.hasPinned;
  }

  panel(title: string, draw: (ui: Ui) => void, options: PanelOptions = {}): Panel {
    return this.desktop.add(title, () => draw(this.ui), options, this.fieldListener(title));
  }

  /**
   * Declares, lays out and paints. A call from inside a frame does nothing. With `parts`, it paints nothing, and declares
   * only so many of the view, the bars and the windows.
   */
  frame(deltaSeconds: number, parts = Infinity): void {
    const { cx, isOpen } = this;
    if (cx.isInFrame) return;
    cx.beginFrame(deltaSeconds);
    try {
      const view = this.view(isOpen);
      const top = isOpen && parts > 1 ? this.bar('top') : 0;
      const bottom = cx.height - (isOpen && parts > 1 ? this.bar('bottom') : 0);
      this.desktop.declare(top, bottom, !isOpen, parts - 2);
      if (view) this.drawAll(view, this.dialogs, 'a dialog');
      showToasts(cx, bottom, isOpen);
      showTooltip(cx);
      this.fields.endFrame();
    } finally {
      cx.endFrame(parts === Infinity);
    }
    // Widgets vanish only in a frame with a layout. Vanished ones that hold state expire later, so sweep by time too.
    const isDue = cx.layers.layouts !== this.swept.layouts || cx.seconds - this.swept.seconds > KEEP_SECONDS;
    if (isDue && cx.frame - this.swept.frame >= SWEEP_EVERY_FRAMES) this.sweep();
  }

  /** Forgets vanished widgets, and gives the number of keyed boxes that are left. */
  sweep(): number {
    const { frame, seconds, topScope } = this.cx;
    this.swept = { frame, seconds, layouts: this.cx.layers.layouts };
    const live = this.desktop.entries.filter(({ content }) => content.frame === frame);
    return live.reduce((sum, { content }) => sum + content.scope.sweep(frame, seconds), topScope.sweep(frame, seconds));
  }

  /** What is on screen, back to front, in the overlay's own pixels. */
  inspect(): InspectedItem[] {
    const inView = this.surface.inspect().filter(({ point }) => !this.cx.layers.boxAt(point.x, point.y));
    return [...inView, ...describedBoxes(this.cx).map((box) => inspectBox(this.cx, box))];
  }

  /** Runs what draws on the game's view. Widgets that are declared there go into a see-through root. */
  private view(isOpen: boolean): Root<Box> | undefined {
    const { cx, surface, surfaces } = this;
    const root = isOpen ? cx.addRoot('view', '', LAYERS.view) : undefined;
    surface.begin();
    if (root) {
      root.isClickThrough = true;
      cx.parent = root.box.setFlow('free');
      cx.scope = root.box.scope;
      for (let index = 0; index < surfaces.length; index++) {
        try {
          surfaces[index]!(surface, this.ui);
        } catch (error) {
          this.listener.failed('the view', error);
        }
      }
      cx.scope = cx.topScope;
    }
    surface.end();
    return root;
  }

  /** Gives the bar's height. */
  private bar(edge: 'top' | 'bottom'): number {
    const { cx } = this;
    const draws = edge === 'top' ? this.bars.top : this.bars.bottom;
    if (draws.length === 0) return 0;
    const root = cx.addRoot('bar', edge, LAYERS.bars);
    root.box
      .setFlow('row')
      .setVariant(edge)
      .describe('toolbar', edge === 'top' ? 'Top bar' : 'Bottom bar');
    this.drawAll(root, draws, 'a bar');
    layOutRoot(root, cx.width, cx.height);
    const height = root.box.vertical.size;
    root.moveTo('at', 0, edge === 'top' ? 0 : cx.height - height);
    return height;
  }

  private drawAll(root: Root<Box>, draws: readonly ((ui: Ui) => void)[], where: string): void {
    for (let index = 0; index < draws.length; index++) {
      try {
        this.cx.within(root.box, draws[index]!, this.ui);
      } catch (error) {
        this.listener.failed(where, error);
      }
    }
  }

  private fieldListener(panel: string): FieldListener {
    return {
      shown: (object, key) => this.listener.fieldShown(panel, object, key),
      edited: (object, key, before, after) => this.listener.fieldEdited({ panel, object, key, before, after }),
    };
  }
}
