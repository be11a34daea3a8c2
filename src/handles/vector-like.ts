/** A point or a direction. three's own type of this name is newer than the oldest three that Scrim works with. */
export interface Vector3Like {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}
