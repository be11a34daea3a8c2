import type { Camera, Object3D } from 'three';
import type { StoredFields } from '../../shell/types.js';
import { isOrthographic } from './camera-copy.js';
import type { CameraRig } from './camera-rig.js';

/** The version under which the editor's camera is stored. */
export const CAMERA_VERSION = 1;

/** The editor's camera as it is kept across a reload. */
export interface StoredCamera {
  /** Which of the game's views it was in, by `viewName`. */
  readonly view: string;
  readonly position: readonly number[];
  readonly quaternion: readonly number[];
  readonly distance: number;
  readonly zoom: number;
  readonly viewDistance: number;
}

/** A name for a view that is the same after a reload, and that tells a named menu or level from another. */
export function viewName(scene: Object3D, camera: Camera): string {
  const nameOf = ({ name, uuid }: Object3D): string => (name === uuid ? '' : name);
  return `${isOrthographic(camera) ? 'orthographic' : 'perspective'}/${nameOf(scene)}/${nameOf(camera)}`;
}

/** Describes a rig for storing. */
export function storeRig(
  { position, quaternion, distance, zoom, viewDistance }: CameraRig,
  view: string,
): StoredCamera {
  return { view, position: position.toArray(), quaternion: quaternion.toArray(), distance, zoom, viewDistance };
}

/** Puts a rig where a stored one was. */
export function restoreRig(rig: CameraRig, { position, quaternion, distance, zoom, viewDistance }: StoredCamera): void {
  rig.position.fromArray(position);
  rig.quaternion.fromArray([...quaternion]).normalize();
  Object.assign(rig, { distance, zoom, viewDistance }).pose();
}

/** Checks what was stored. It gives undefined if the user was at the game's camera, and throws if it is damaged. */
export function parseStoredCamera({ camera }: StoredFields): StoredCamera | undefined {
  if (camera === null) return undefined;
  const { view, position, quaternion, distance, zoom, viewDistance } = camera as StoredCamera;
  const isWhole =
    typeof view === 'string' &&
    position.length === 3 &&
    quaternion.length === 4 &&
    [...position, ...quaternion, distance, zoom, viewDistance].every(Number.isFinite) &&
    Math.min(distance, zoom) > 0;
  if (!isWhole) throw new Error('it is not a camera');
  return { view, position, quaternion, distance, zoom, viewDistance };
}
