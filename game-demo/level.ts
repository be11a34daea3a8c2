import { Group, type Vector3 } from 'three';
import type { Fields } from 'three-scrim/world';
import type { LevelEntry } from './level-files.js';
import type { Mood } from './look/sky.js';
import type { Body } from './player/body.js';
import type { CameraRay } from './player/camera-ray.js';
import type { Thing } from './thing.js';

/** What the game needs of a level, whichever kind of file it came from. */
export abstract class Level {
  readonly root = new Group();
  /** By the id of their entity. */
  readonly things = new Map<string, Thing>();
  /** What to tell the player on arrival. */
  readonly notices: string[] = [];
  abstract readonly mood: Mood;

  constructor(readonly entry: LevelEntry) {
    this.root.name = entry.name;
  }

  abstract spawnPoint(): Vector3;

  /** The height of the terrain, or -Infinity where there is none. */
  abstract groundAt(x: number, z: number): number;

  /** Makes or updates the thing for an entity. Entities that show as nothing give undefined. */
  put(id: string, kind: string, fields: Fields): Thing | undefined {
    const thing = this.things.get(id) ?? this.make(kind);
    if (!thing) return undefined;
    if (!this.things.has(id)) {
      thing.object.name = kind;
      this.things.set(id, thing);
      this.root.add(thing.object);
    }
    thing.apply(fields);
    return thing;
  }

  remove(id: string): void {
    const thing = this.things.get(id);
    thing?.object.removeFromParent();
    thing?.dispose?.();
    this.things.delete(id);
  }

  collide(body: Body): void {
    for (const thing of this.things.values()) thing.collide?.(body);
    body.landOn(this.groundAt(body.position.x, body.position.z));
  }

  blockCamera(ray: CameraRay): void {
    for (const thing of this.things.values()) thing.blockCamera?.(ray);
  }

  dispose(): void {
    for (const id of this.things.keys()) this.remove(id);
    this.root.removeFromParent();
  }

  protected abstract make(kind: string): Thing | undefined;
}
