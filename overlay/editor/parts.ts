import { Projection } from '../../src/handles/projection.js';
import type { Changes } from '../saving/changes.js';
import type { Stores } from '../saving/stores.js';
import type { GameView } from '../scene/game-view.js';
import { Rays } from '../scene/picking/raycast.js';
import { Sweep } from '../scene/picking/sweep.js';
import { derived, type Tracked } from '../scene/revision.js';
import type { Catalogue } from '../scene/targets/catalogue.js';
import type { Provenance } from '../scene/targets/provenance.js';
import { Targets } from '../scene/targets/targets.js';
import type { Shell } from '../shell/types.js';
import { EditWarnings } from './edit-warnings.js';
import { Edits } from './edits.js';
import { Ground } from './ground.js';
import { Mover } from './mover.js';
import { Ownership } from './ownership.js';
import { Pickable } from './pickable.js';
import { Places } from './places.js';
import { Selection } from './selection.js';
import { Settings } from './settings.js';
import { SideView } from './side-view.js';
import { States } from './states.js';
import type { EditorOptions } from './types.js';
import { Undo } from './undo.js';

/** What the editor is given by the rest of the overlay. */
export interface EditorInputs {
  readonly shell: Shell;
  readonly view: GameView;
  readonly catalogue: Catalogue;
  readonly stores: Stores;
  readonly changes: Pick<Changes, 'count' | 'unapplied' | 'whyReadOnly'>;
  readonly options: EditorOptions;
  /** What is known of how the game's code made its objects. */
  readonly provenance?: Provenance | undefined;
}

interface Parts extends EditorInputs {
  readonly settings: Settings;
  readonly states: States;
  readonly targets: Targets;
  readonly selection: Selection;
  readonly edits: Edits;
  readonly undo: Undo;
  readonly ownership: Ownership;
  /** Changes whenever the editor, a map or a store may have changed what is in the scene or where it is. */
  readonly sceneRevision: Tracked;
  readonly places: Places;
  readonly projection: Projection;
  readonly rays: Rays;
  readonly sweep: Sweep;
  readonly pickable: Pickable;
  readonly ground: Ground;
  readonly mover: Mover;
  readonly sideView: SideView;
}

/** The shared parts that a tool, a panel or a command names as its needs. It can reach no others. */
export type Needs<Name extends keyof Parts> = Pick<Parts, Name>;

/** Makes the parts that the editor's tools and panels share. */
export function createParts(inputs: EditorInputs): Parts {
  const { shell, view, catalogue, stores, options } = inputs;
  const warnings = new EditWarnings(shell);
  const targets = new Targets(view, catalogue, inputs.provenance);
  const selection: Selection = new Selection(() => {
    shell.commitTyping();
    // The stores may have to ask the server before a duplicate or a deletion, which should not wait for that.
    queueMicrotask(() => shell.guard('selecting', () => void stores.prepare(selection.targets)));
  });
  const ownership = new Ownership(view, (target) => warnings.overwritten(target));
  const edits: Edits = new Edits(stores, {
    writing(target, field) {
      ownership.writing(target, field);
      places.forget(target);
      view.invalidate();
    },
    refused: (target, error) => warnings.refused(target, error, edits.revision.track()),
    unkept: (edit) => warnings.unkept(edit),
  });
  const undo = new Undo(shell, edits, selection, ownership, options.editor !== false);
  const sceneRevision = derived(() => [edits, catalogue, stores].map(({ revision }) => revision.track()));
  const pickable = new Pickable(view, options.pickable);
  // The game may have resized a thing at any time, so its bounds are measured again when the selection changes.
  const places = new Places(pickable.allows, () => [sceneRevision.track(), selection.targets]);
  const [settings, states, projection, rays] = [new Settings(), new States(), new Projection(), new Rays()];
  const ground = new Ground(view, rays, targets, pickable, options.groundHeight);
  return {
    ...inputs,
    settings,
    states,
    targets,
    selection,
    edits,
    undo,
    ownership,
    sceneRevision,
    places,
    projection,
    rays,
    sweep: new Sweep(),
    pickable,
    ground,
    mover: new Mover({ view, targets, edits, states, places, ownership, ground }),
    sideView: new SideView(view, projection, catalogue, places, selection),
  };
}
