import type { Object3D } from 'three';

/** Applies the game's `pickable` option, which says what clicks pass through. */
export class Pickable {
  constructor(
    private readonly view: { readonly scene: Object3D },
    private readonly option: ((object: Object3D) => boolean) | undefined,
  ) {}

  /** Whether the option lets clicks select this very object, whatever is above it. */
  readonly allows = (object: Object3D): boolean => this.option?.(object) !== false;

  /** Whether clicks can select an object: the option may rule out the object or anything above it. */
  has(object: Object3D | null): boolean {
    const { scene } = this.view;
    while (object && object !== scene && this.allows(object)) object = object.parent;
    return object === null || object === scene;
  }
}
