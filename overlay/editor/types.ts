import type { Object3D, Quaternion, Vector3 } from 'three';
import type { HandleSlider } from '../../src/handles/slider.js';

/** What a game can tell the editor. */
export interface EditorOptions {
  /** False shows only the game's own panels. */
  editor?: boolean;
  /** The height of the ground, or undefined where there is none. Without it, Scrim casts a ray down. Where Z is up, it is given x and y. */
  groundHeight?: (x: number, z: number) => number | undefined;
  /** Return false for what clicks should pass through, such as a sky dome, with all under it. It stays selectable in the outliner. */
  pickable?: (object: Object3D) => boolean;
}

/** An object, or one instance of an `InstancedMesh` or a `BatchedMesh`. */
export type Selectable = Object3D | { readonly object: Object3D; readonly instance: number };

/** Where the user has put an object, relative to its parent. The values are reused: copy what you keep. */
export interface TransformEdit {
  readonly position: Vector3;
  readonly quaternion: Quaternion;
  readonly scale: Vector3;
  /** Which instance it is, for an `InstancedMesh` or a `BatchedMesh`. */
  readonly instance: number | undefined;
  /** True in each frame of a drag. The last call of every edit has false. */
  readonly held: boolean;
}

/** Shows a game's own handles, for one frame at a time. */
export interface Handles {
  /** Shows a handle. True while it is dragged, including the frame that commits or cancels the drag. */
  use(slider: HandleSlider): boolean;
  /**
   * Shows a handle that sets a property. While it is dragged, `value` gets a copy of the property as it was at the
   * press and gives the new one. The drag is one undo step, Escape cancels it, and export keeps it: under the
   * handle's label, or under `options.panel`, the title of a panel that edits the same property.
   */
  edit<Holder extends object, Key extends keyof Holder & string>(
    slider: HandleSlider,
    object: Holder,
    key: Key,
    value: (start: Holder[Key]) => Holder[Key],
    options?: { panel?: string },
  ): boolean;
}

/** The editor, as a game sees it. */
export interface Editor {
  /** Replaces the selection. */
  select: (objects: Selectable | readonly Selectable[]) => void;
  /** The selected objects. An instance shows as its mesh, and an entity with no object is left out. */
  readonly selection: readonly Object3D[];
  /** Takes back the last gesture. */
  undo: () => void;
  /** Makes the last undone gesture again. */
  redo: () => void;
  /**
   * Calls `draw` in each frame of editing, to show the game's own handles. Gives a function that ends that.
   *
   * @example
   * ```ts
   * const spot = new HandleSliderPlane({ label: 'Spawn point' });
   * overlay.handles((handles) => {
   *   spot.position.copy(spawn.position);
   *   handles.edit(spot, spawn, 'position', (start) => start.add(spot.delta));
   * });
   * ```
   */
  handles: (draw: (handles: Handles) => void) => () => void;
  /**
   * Hands edits of an object's transform to the game, which owns it. Gives a function that ends that.
   *
   * @example
   * ```ts
   * overlay.onTransform(crate, ({ position, held }) => {
   *   body.setTranslation(position, true);
   *   body.setEnabled(!held);
   * });
   * ```
   */
  onTransform: (object: Object3D, apply: (edit: TransformEdit) => void) => () => void;
}
