import { Group, type Sprite } from 'three';
import type { Controls } from '../controls.js';
import type { Level } from '../level.js';
import { glow } from '../look/effects.js';
import { Body } from './body.js';
import type { ChaseCamera } from './chase-camera.js';
import type { Player } from './player.js';

const LIFE_SECONDS = 3;
const RELOAD_SECONDS = 0.3;
const THROW_SPEED = 150;
const BOUNCE = 0.6;

/** What throwing needs of the game. */
interface Thrower {
  readonly controls: Controls;
  readonly player: Player;
  readonly chase: ChaseCamera;
}

interface Spark {
  readonly body: Body;
  readonly sprite: Sprite;
  secondsLeft: number;
}

/** Balls of light that the player throws. They bounce, and fetch the stars that they touch. */
export class Sparks {
  readonly object = new Group();
  readonly flying = new Set<Spark>();
  /** How many have been thrown. */
  thrown = 0;
  private reload = 0;

  constructor() {
    this.object.name = 'Sparks';
  }

  update(game: Thrower, level: Level, seconds: number): void {
    const { controls } = game;
    this.reload -= seconds;
    if (controls.wasPressed('Throw') || (controls.isThrowing && this.reload <= 0)) this.launch(game);
    for (const spark of this.flying) {
      const { body, sprite } = spark;
      const fallSpeed = (body.velocity.y -= game.player.tuning.gravity * 0.6 * seconds);
      body.advance(seconds);
      level.collide(body);
      if (body.isGrounded) body.velocity.multiplyScalar(BOUNCE).setY(-fallSpeed * BOUNCE);
      spark.secondsLeft -= seconds;
      sprite.position.copy(body.position).y += body.radius;
      sprite.scale.setScalar(12 * Math.min(1, spark.secondsLeft * 2));
      if (spark.secondsLeft > 0) continue;
      sprite.removeFromParent();
      sprite.material.dispose();
      this.flying.delete(spark);
    }
  }

  private launch({ player, chase }: Thrower): void {
    const spark = { body: new Body(1.5, 3), sprite: glow(0xffc860, 12), secondsLeft: LIFE_SECONDS };
    spark.body.position.copy(player.body.position).y += 9;
    chase.camera.getWorldDirection(spark.body.velocity).y += 0.65;
    spark.body.velocity.setLength(THROW_SPEED);
    this.object.add(spark.sprite);
    this.flying.add(spark);
    this.reload = RELOAD_SECONDS;
    this.thrown++;
  }
}
