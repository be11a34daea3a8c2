import { CylinderGeometry, Group, Vector3 } from 'three';
import type { Fields } from 'three-scrim/world';
import { numberOf, textOf, vectorOf } from '../fields.js';
import { readLevelFile, type LevelEntry } from '../level-files.js';
import { Level } from '../level.js';
import { BLOCK, ISLE, modelFor } from '../look/models.js';
import { merge, paint, solidMesh } from '../look/painted.js';
import type { Mood } from '../look/sky.js';
import { Portal } from '../portal.js';
import { starThing } from '../star.js';
import type { Thing } from '../thing.js';

/** The game's own level format. Scrim knows nothing of it: each entity is bound by its JSON Pointer. */
interface IslesFile extends Partial<Record<keyof typeof MAKERS, readonly (Fields | number[])[]>> {
  readonly welcome: string;
  readonly mood: Mood;
  readonly spawn: [number, number, number];
}

const SPRING = merge(
  paint(new CylinderGeometry(3, 4, 3, 8).translate(0, 1.5, 0), 0xfff3e0),
  paint(new CylinderGeometry(7, 10, 3, 10).translate(0, 4.5, 0), 0xff5d8f, 0.2),
);

const MAKERS = {
  isles(): Thing {
    const object = solidMesh(ISLE);
    return {
      object,
      apply({ position, scale }) {
        object.position.copy(vectorOf(position));
        object.scale.copy(vectorOf(scale, 1));
      },
      collide: (body) => body.hitBox(object.position, object.scale, object),
      blockCamera: (ray) => ray.hitBox(object.position, object.scale),
    };
  },

  /** The entity's object stays where the file has it, and only the deck inside it travels. */
  ferries(): Thing {
    const deck = solidMesh(BLOCK);
    deck.scale.set(34, 8, 34);
    const object = new Group().add(deck);
    let [route, period] = [new Vector3(), 1];
    return {
      object,
      apply({ position, travel, seconds }) {
        object.position.copy(vectorOf(position));
        [route, period] = [vectorOf(travel), Math.max(0.5, numberOf(seconds))];
      },
      update(game) {
        deck.position.copy(route).multiplyScalar(0.5 - 0.5 * Math.cos((game.seconds / period) * 2 * Math.PI));
      },
      collide: (body) => body.hitBox(deck.getWorldPosition(new Vector3()), deck.scale, deck),
      blockCamera: (ray) => ray.hitBox(deck.getWorldPosition(new Vector3()), deck.scale),
    };
  },

  springs(): Thing {
    const object = solidMesh(SPRING);
    let throwHeight = 0;
    return {
      object,
      apply({ position, height }) {
        object.position.copy(vectorOf(position));
        throwHeight = numberOf(height);
      },
      update({ player }) {
        const { position, velocity } = player.body;
        if (velocity.y <= 0 && position.distanceTo(object.position) < 11) velocity.y = player.launchSpeed(throwHeight);
      },
    };
  },

  props(): Thing {
    const object = solidMesh();
    return {
      object,
      apply({ model, position, scale }) {
        object.geometry = modelFor(textOf(model)).geometry;
        object.position.copy(vectorOf(position));
        object.scale.copy(vectorOf(scale, 1));
      },
    };
  },

  stars: starThing,

  portals: (): Thing => new Portal(0x2fc46a),
};

/** Loads a level of floating isles. */
export async function loadIsles(entry: LevelEntry): Promise<Level> {
  const file = JSON.parse(new TextDecoder().decode(await readLevelFile(entry, entry.file))) as IslesFile;
  if (!file.mood || !file.spawn) throw new Error('It needs a "mood" and a "spawn", as in game-demo/levels/Isles.');
  const level = new IslesLevel(entry, file.mood, vectorOf(file.spawn));
  level.notices.push(file.welcome);
  for (const list of Object.keys(MAKERS) as (keyof typeof MAKERS)[]) {
    file[list]?.forEach((entity, index) => {
      level.put(`/${list}/${index}`, list, Array.isArray(entity) ? { position: entity } : entity);
    });
  }
  return level;
}

class IslesLevel extends Level {
  constructor(
    entry: LevelEntry,
    readonly mood: Mood,
    private spawn: Vector3,
  ) {
    super(entry);
  }

  spawnPoint(): Vector3 {
    return this.spawn.clone();
  }

  groundAt(): number {
    return -Infinity;
  }

  override put(id: string, kind: string, fields: Fields): Thing | undefined {
    if (id === '/spawn') this.spawn = vectorOf(fields.position);
    return super.put(id, kind, fields);
  }

  protected make(kind: string): Thing | undefined {
    return Object.hasOwn(MAKERS, kind) ? MAKERS[kind as keyof typeof MAKERS]() : undefined;
  }
}
