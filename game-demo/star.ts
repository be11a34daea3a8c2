import { Group, Mesh, MeshLambertMaterial, Vector3 } from 'three';
import { vectorOf } from './fields.js';
import { glow } from './look/effects.js';
import { STAR } from './look/models.js';
import type { GameState, Thing } from './thing.js';

const GOLD = new MeshLambertMaterial({ name: 'Gold', color: 0xffc83d, emissive: 0xc07a00 });
const REACH = 11;

/** A spinning star that the player, or a spark, collects. */
export class Star extends Group {
  isFound = false;
  private readonly mesh = new Mesh(STAR, GOLD);
  private readonly halo = glow(0xffb830, 22);

  constructor() {
    super();
    this.add(this.mesh.add(this.halo));
  }

  update(game: GameState, seconds: number): void {
    const { mesh } = this;
    mesh.rotation.y += seconds * (this.isFound ? 20 : 2);
    if (this.isFound) {
      mesh.position.y += seconds * 50;
      mesh.scale.setScalar(Math.max(0.01, mesh.scale.x - seconds * 2));
      mesh.visible = mesh.scale.x > 0.01;
      return;
    }
    mesh.position.y = Math.sin(game.seconds * 2 + this.position.x);
    const bodies = [game.player, ...game.sparks.flying].map(({ body }) => body);
    const place = this.getWorldPosition(new Vector3());
    this.isFound = bodies.some(
      ({ position, height }) =>
        position
          .clone()
          .setY(position.y + height / 2)
          .distanceTo(place) < REACH,
    );
  }

  override dispose(): void {
    super.dispose();
    this.halo.material.dispose();
  }
}

/** A star as a thing of a level. */
export function starThing(): Thing {
  const object = new Star();
  return {
    object,
    get isFound() {
      return object.isFound;
    },
    apply: ({ position }) => object.position.copy(vectorOf(position)),
    update: (game, seconds) => object.update(game, seconds),
    dispose: () => object.dispose(),
  };
}
