import type { Object3D } from 'three';
import type { Snap } from '../../src/handles/gizmo.js';
import { Projection } from '../../src/handles/projection.js';
import { EXISTS, messageOf } from '../../src/world/values.js';
import type { Creatable, Keeper } from '../saving/keeper.js';
import type { GameView } from '../scene/game-view.js';
import { PARENT } from '../scene/targets/object-target.js';
import { Rays } from '../scene/picking/raycast.js';
import { Sweep } from '../scene/picking/sweep.js';
import type { Target } from '../scene/targets/target.js';
import { Targets } from '../scene/targets/targets.js';
import type { Shell } from '../shell/types.js';
import { Edits } from './edits.js';
import { Ownership } from './ownership.js';
import { Places } from './places.js';
import { Selection } from './selection.js';
import { States } from './states.js';
import type { EditorOptions } from './types.js';

export type ToolName = 'move' | 'rotate' | 'scale';

/** What the user has chosen in the toolbar. */
export class Settings {
  tool: ToolName = 'move';
  space: 'world' | 'local' = 'world';
  pivot: 'center' | 'each' = 'center';
  readonly snap: Snap = { enabled: false, mode: 'grid', distance: 1, angleDeg: 15, scale: 0.1 };
  showsMarkers = true;
  readonly unmarkedKinds = new Set<string>();
  /** Markers further from the camera than this are left out. Unset, it is half of what the camera sees. */
  markerDistance: number | undefined;
  /** What the next click in the view places. */
  placing: Creatable | undefined;
}

/** The state that the editor's tools and panels share. */
export class Workspace {
  readonly settings = new Settings();
  readonly states = new States();
  readonly places = new Places((part) => this.options.pickable?.(part) !== false);
  readonly projection = new Projection();
  readonly rays = new Rays();
  readonly sweep = new Sweep();
  readonly targets: Targets;
  readonly selection: Selection;
  readonly ownership: Ownership;
  readonly edits: Edits;
  /** The target under the pointer, in the view or in the outliner. */
  hovered: Target | undefined;
  private lastRefusal = '';
  private readonly warnings = new Set<string>();

  constructor(
    readonly shell: Shell,
    readonly view: GameView,
    readonly keeper: Keeper,
    readonly options: EditorOptions,
  ) {
    this.targets = new Targets(view, keeper);
    this.selection = new Selection(() => shell.commitTyping());
    this.ownership = new Ownership(({ label }) =>
      shell.toast(`The game is overwriting the transform of ${label}`, {
        tone: 'warning',
        detail: 'Pause the game, or hand it the edit with overlay.onTransform(object, …).',
      }),
    );
    this.edits = new Edits({
      writing: (target, field) => {
        this.ownership.writing(target, field);
        this.places.forget(target);
        view.invalidate();
      },
      kept: (target, { field, before, after }, isUndo) => {
        keeper.record({ target, field, before, after, isUndo });
        this.warnIfLost(target, field);
      },
      refused: (target, error) => this.refuse(target, error),
    });
  }

  /** Whether the game lets clicks select an object: it may rule out the object or anything above it. */
  isPickable(object: Object3D | null): boolean {
    const { pickable } = this.options;
    while (object && object !== this.view.scene && pickable?.(object) !== false) object = object.parent;
    return object === null || object === this.view.scene;
  }

  /** Makes one undo step, and lets the game's hooks hear of it at once. */
  run(label: string, edit: () => void): void {
    this.shell.commitTyping();
    this.edits.run(label, edit);
    this.settle();
  }

  /** Undoes or redoes some steps. During a drag, it cancels the drag and no more. */
  travel(steps: number): void {
    const { edits, selection } = this;
    this.shell.commitTyping();
    if (edits.owner) edits.cancel();
    else {
      const subjects = edits.goTo(edits.history.position + steps).filter((target) => target.placement && target.exists);
      const standing = selection.targets.filter((target) => target.exists);
      // What comes back from a delete is selected again.
      selection.set(standing.length > 0 || this.options.editor === false ? standing : subjects);
    }
    this.settle();
  }

  private settle(): void {
    this.places.forgetAll();
    this.ownership.flush(false);
  }

  /** The inspector marks fields that no file keeps. A delete or a reparent has no field there, so it is told here. */
  private warnIfLost(target: Target, field: string): void {
    const detail = field === EXISTS || field === PARENT ? this.keeper.whyNotKept(target, field) : undefined;
    if (detail === undefined || this.warnings.has(field)) return;
    this.warnings.add(field);
    this.shell.toast('This change will not be exported', { tone: 'warning', detail });
  }

  /** A drag may be refused in each of its frames, and is told so once. */
  private refuse(target: Target, error: unknown): void {
    const detail = messageOf(error);
    const refusal = `${this.edits.revision} ${target.key}`;
    if (refusal !== this.lastRefusal) this.shell.toast(`${target.label} was not changed`, { tone: 'error', detail });
    this.lastRefusal = refusal;
  }
}

/** Names some targets in the history: one by its label, more by their number. */
export function nameOf(targets: readonly Target[]): string {
  return targets.length === 1 ? targets[0]!.label : `${targets.length.toLocaleString('en')} things`;
}
