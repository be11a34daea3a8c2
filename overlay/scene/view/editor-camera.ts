import type { Camera, Object3D, Vector3 } from 'three';
import type { SurfacePointer } from '../../../src/ui/surface.js';
import type { Shell } from '../../shell/types.js';
import { CameraRig } from './camera-rig.js';
import { probeDepth } from './depth-probe.js';
import { FrozenCamera } from './frozen-camera.js';
import {
  CAMERA_VERSION,
  parseStoredCamera,
  restoreRig,
  storeRig,
  viewName,
  type StoredCamera,
} from './stored-camera.js';

/** The distance to the pivot where the middle of the view is empty. */
const FALLBACK_DISTANCE = 10;

/** What the editor's camera needs of the view. */
export interface CameraHost {
  readonly scene: Object3D;
  readonly gameCamera: Camera;
  readonly up: Readonly<Vector3>;
  invalidate(): void;
}

/** Decides which camera replaces the game's: the rig once the user has moved, or a frozen one during a drag. */
export class EditorCamera {
  private rig: CameraRig | undefined;
  private frozen: FrozenCamera | undefined;
  /** Where the camera was before the reload, until the view that it was in is edited again. */
  private stored: StoredCamera | undefined;
  private hasUnstoredMove = false;
  private isDisposing = false;
  private readonly store: (state: { camera: StoredCamera | null }) => void;

  constructor(
    private readonly shell: Shell,
    private readonly view: CameraHost,
  ) {
    this.store = shell.remember('camera', CAMERA_VERSION, (fields) => (this.stored = parseStoredCamera(fields)));
    shell.on('disposing', () => (this.isDisposing = true));
  }

  /** Whether the user has left the game's camera. */
  get hasMoved(): boolean {
    return this.rig !== undefined;
  }

  /** The camera that the last picture was drawn with, if that is not the game's. */
  get current(): Camera | undefined {
    return this.activeRig?.camera ?? this.activeFrozen?.camera;
  }

  /** How far the camera must see through fog. */
  get viewDistance(): number {
    return this.activeRig?.viewDistance ?? 0;
  }

  /** Updates the camera for a picture that is about to be drawn, and returns it if it is not the game's. */
  pose(): Camera | undefined {
    return this.activeRig?.pose() ?? this.activeFrozen?.update();
  }

  /** Returns the rig, for moving it. The first call starts it where the game's camera is. */
  move(): CameraRig {
    this.hasUnstoredMove = true;
    this.stored = undefined;
    this.view.invalidate();
    const { scene, gameCamera, up } = this.view;
    if (this.rig?.gameCamera !== gameCamera) {
      gameCamera.updateWorldMatrix(true, false);
      this.rig = new CameraRig(gameCamera, probeDepth(scene, gameCamera, 0, 0) ?? distanceToOrigin(gameCamera), up);
      this.frozen = undefined;
    }
    return this.rig;
  }

  /** Runs in each frame of the overlay. `isSteering` says that the user is in the middle of moving the camera. */
  update(pointer: SurfacePointer, isSteering: boolean): void {
    const { scene, gameCamera } = this.view;
    const { stored } = this;
    if (stored && this.isEditing && stored.view === viewName(scene, gameCamera)) restoreRig(this.move(), stored);
    if (!isSteering) this.flush();

    if (pointer.button !== 0 || isSteering || !this.isEditing) this.unfreeze();
    else if (pointer.pressed && !this.activeRig) this.frozen = new FrozenCamera(gameCamera);
    this.activeFrozen?.update();
  }

  /** Goes back to the game's camera. An overlay that is replaced, as by a hot reload, leaves its place to the next. */
  reset(): void {
    this.unfreeze();
    if (!this.rig) return;
    if (this.isDisposing) this.flush();
    else this.store({ camera: null });
    this.rig = undefined;
    this.view.invalidate();
  }

  private get isEditing(): boolean {
    return this.shell.isOpen && this.shell.mode === 'edit';
  }

  /** The rig is not used in Play, where the player needs the game's camera, but it keeps its place. */
  private get activeRig(): CameraRig | undefined {
    const { rig } = this;
    return rig && this.isEditing && rig.gameCamera === this.view.gameCamera ? rig : undefined;
  }

  private get activeFrozen(): FrozenCamera | undefined {
    const { frozen } = this;
    return frozen && this.isEditing && frozen.gameCamera === this.view.gameCamera ? frozen : undefined;
  }

  private unfreeze(): void {
    if (this.frozen?.camera) this.view.invalidate();
    this.frozen = undefined;
  }

  private flush(): void {
    const { rig } = this;
    if (rig && this.hasUnstoredMove) this.store({ camera: storeRig(rig, viewName(this.view.scene, rig.gameCamera)) });
    this.hasUnstoredMove = false;
  }
}

/** Most scenes are built around the origin, so the distance to it gives their scale. */
function distanceToOrigin(camera: Camera): number {
  const ahead = -camera.matrixWorldInverse.elements[14];
  return ahead > 0 ? ahead : FALLBACK_DISTANCE;
}
