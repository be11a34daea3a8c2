import { Group, type Object3D, type Vector3 } from 'three';
import type { Fields } from 'three-scrim/world';
import type { Game } from './game.js';
import type { LevelEntry } from './level-files.js';
import type { Mood } from './look/sky.js';
import type { Body } from './player/body.js';

/** Something placed in a level. */
export interface Thing {
  readonly object: Object3D;
  /** Takes its record's fields: once at the start, and again whenever they are edited. */
  apply(fields: Fields): void;
  update?(game: Game, seconds: number): void;
  /** Blocks, carries or floats a body. */
  collide?(body: Body): void;
  /** For a star: whether the player has it. */
  isFound?: boolean;
  /** Frees what it does not share with others. */
  dispose?(): void;
}

/** What the game needs of a level, whichever kind of file it came from. */
export abstract class Level {
  readonly root = new Group();
  /** By the id of their record. */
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

  /** Makes or updates the thing for a record. Records that show as nothing give undefined. */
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

  dispose(): void {
    for (const id of this.things.keys()) this.remove(id);
    this.root.removeFromParent();
  }

  protected abstract make(kind: string): Thing | undefined;
}
