import { Vector3, type Object3D } from 'three';
import { keyPart, keyPrefix, nodesByKey, pinKey, pinnedPart } from '../../../src/world/overrides.js';
import { asVec3, EXISTS, same, type Maybe } from '../../../src/world/values.js';
import type { Edit } from '../../saving/store.js';
import { PARENT, type ObjectTarget } from '../../scene/targets/object-target.js';
import type { Target } from '../../scene/targets/target.js';

/** An object's key in the overrides file, or why it has none. */
export type Keyed =
  { readonly key: string; readonly why?: undefined } | { readonly key?: undefined; readonly why: string };

const MADE_HERE = { why: 'It was made in the editor, and no map holds it' };
const REPARENTED = { why: 'The overrides file does not keep a change of parent' };
const MOVING = { why: 'It has no name and the game moves it, so nothing would find it again. Name it in code' };
/** Beyond this many look-ups in one go, an index of the whole scene is cheaper. */
const FEW = 8;

/** Works out which scene objects the overrides file could find again, and by which key. */
export class ObjectKeys {
  #known = new WeakMap<Object3D, Keyed>();
  readonly #pinned = new WeakMap<Object3D, Keyed>();
  readonly #firstSeen = new WeakMap<Object3D, string>();
  readonly #made = new WeakSet<Object3D>();
  readonly #deleted = new WeakSet<Object3D>();
  readonly #homes = new WeakMap<Object3D, Maybe>();
  #index: ReturnType<typeof nodesByKey> | undefined;
  #looks = 0;

  constructor(private readonly view: { readonly scene: Object3D }) {}

  /** Says that the game may have changed its scene. */
  forget(): void {
    this.#known = new WeakMap();
  }

  /** Hears of an edit before any key is asked for, while it can still tell what the object was like without it. */
  note({ target: { object }, field, before, after }: Edit): void {
    if (!object) return;
    if (field === EXISTS && !after) this.#deleted.add(object);
    else if (field === EXISTS && !this.#deleted.has(object) && !pinnedPart(object)) this.#made.add(object);
    else if (field === PARENT) {
      const parentOf = (value: Maybe): Maybe => (Array.isArray(value) ? (value[0] as Maybe) : undefined);
      if (!this.#homes.has(object)) this.#homes.set(object, parentOf(before));
      if (same(this.#homes.get(object), parentOf(after))) this.#homes.delete(object);
    } else if (field === 'name' && !pinnedPart(object)) {
      pinKey(object, keyPart({ name: before as string, type: object.type, position: object.position, children: [] }));
    } else if (field === 'position' && !pinnedPart(object))
      pinKey(object, keyPart(object, new Vector3(...asVec3(before))));
  }

  /** With `isEdited`, the answer is kept for good. */
  of(target: Target, isEdited = false): Keyed {
    const object = target.object!;
    if (this.isMade(object)) return MADE_HERE;
    if (this.#homes.has(object)) return REPARENTED;
    let keyed = this.#pinned.get(object) ?? (isEdited ? undefined : this.#known.get(object));
    if (keyed) return keyed;
    if (isEdited) pinKey(object);
    keyed = this.#find(object, object.parent ?? (target as ObjectTarget).home?.parent ?? null, isEdited);
    (isEdited ? this.#pinned : this.#known).set(object, keyed);
    return keyed;
  }

  #find(object: Object3D, parent: Object3D | null, isEdited: boolean): Keyed {
    if (object === this.view.scene) return { key: '/' };
    const part = keyPart(object);
    if (!this.#firstSeen.has(object)) this.#firstSeen.set(object, part);
    else if (isEdited && !object.name && this.#firstSeen.get(object) !== part) return MOVING;
    const key = this.#prefixUnder(parent) + part;
    const rivals = this.#holdersOf(key, object).filter((other) => other !== object && !this.isMade(other)).length;
    if (rivals === 0) return { key };
    return { why: `${rivals + 1} objects go by "${key}". Give it a name of its own in code` };
  }

  #holdersOf(key: string, { name, type, position }: Object3D): Object3D[] {
    if (this.#looks++ === 0) queueMicrotask(() => ([this.#looks, this.#index] = [0, undefined]));
    if (this.#looks > FEW) return ((this.#index ??= nodesByKey(this.view.scene)).get(key) ?? []) as Object3D[];
    const found: Object3D[] = [];
    const spot = name
      ? position
      : new Vector3().fromArray(
          key
            .slice(key.lastIndexOf('@') + 1)
            .split(',')
            .map(Number),
        );
    this.view.scene.traverse((other) => {
      const isLikely = other.name
        ? key.endsWith(other.name)
        : other.type === type && other.position.distanceToSquared(spot) < 1e-4;
      if ((isLikely || pinnedPart(other)) && this.#prefixUnder(other.parent) + keyPart(other) === key)
        found.push(other);
    });
    return found;
  }

  #prefixUnder(parent: Object3D | null): string {
    return !parent || parent === this.view.scene ? '' : this.#prefixUnder(parent.parent) + keyPrefix(parent);
  }

  /** Whether the editor made it, or something above it. */
  isMade(object: Object3D | null): boolean {
    return object !== null && (this.#made.has(object) || this.isMade(object.parent));
  }
}
