import { Group, Mesh, SphereGeometry, type Vector3 } from 'three';
import type { Fields } from 'three-scrim/world';
import { numberOf, textOf, vectorOf } from './fields.js';
import { whirl } from './look/effects.js';
import type { GameState, Thing } from './thing.js';

const ORB = new SphereGeometry(1, 28, 18);
const GATE_RADIUS = 40;

/** A whirling ball that takes the player to a level. A gate is one of fixed size that also says where to arrive. */
export class Portal implements Thing {
  readonly object = new Group();
  private readonly ball;
  private destination = '';
  private arrival: Vector3 | undefined;
  /** Starts out true, so that arriving inside one does not send the player straight back. */
  private wasTouched = true;

  constructor(color: number) {
    this.ball = new Mesh(ORB, whirl(color));
    this.object.add(this.ball);
  }

  apply({ position, radius, destination, arrival }: Fields): void {
    this.object.position.copy(vectorOf(position));
    this.ball.scale.setScalar(numberOf(radius, GATE_RADIUS));
    this.destination = textOf(destination);
    this.arrival = Array.isArray(arrival) ? vectorOf(arrival) : undefined;
    if (Array.isArray(arrival) && arrival.length === 2) this.arrival?.set(this.arrival.x, -Infinity, this.arrival.y);
  }

  update(game: GameState): void {
    const { position, velocity, height } = game.player.body;
    const middle = position.clone().setY(position.y + height / 2);
    const isTouched = middle.distanceTo(this.object.position) < this.ball.scale.x + height / 3;
    // Only a moving player counts, so that dragging a portal over the player in the editor does not change the level.
    const walkedIn = isTouched && !this.wasTouched && velocity.lengthSq() > 1;
    if (walkedIn) void game.travel(this.destination, this.arrival?.clone());
    this.wasTouched = isTouched;
  }

  dispose(): void {
    this.ball.material.dispose();
  }
}
