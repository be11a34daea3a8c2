// Particles as games write them: in typed arrays, as objects with methods, and as vectors in a callback.
import { Vector3 } from 'three';

const COUNT = 20000;
const GRAVITY = -9.8;
const DRAG = 0.99;
const RULES = { bounce: 0.6, floor: 0 };

const clamp = (value, min, max) => Math.min(max, Math.max(min, value));

const positions = new Float32Array(COUNT * 3).map((_, index) => index % 17);
const speeds = new Float32Array(COUNT * 3).map((_, index) => (index % 7) - 3);

function stepArrays(dt) {
  for (let i = 0; i < COUNT * 3; i += 3) {
    speeds[i + 1] = speeds[i + 1] * DRAG + GRAVITY * dt;
    for (let axis = 0; axis < 3; axis++) positions[i + axis] += speeds[i + axis] * dt;
    if (positions[i + 1] < RULES.floor) speeds[i + 1] = 4 + Math.abs(speeds[i + 1]) * RULES.bounce;
  }
}

class Spark {
  life = 1.5;

  constructor(index) {
    this.x = (index % 100) + 0.5;
    this.y = (index % 13) + 0.5;
    this.vx = (index % 5) - 2.5;
    this.vy = 3.5;
  }

  update(dt) {
    this.vy = this.vy * DRAG + GRAVITY * dt;
    this.x = clamp(this.x + this.vx * dt, -50.5, 50.5);
    this.y += this.vy * dt;
    if (this.y < RULES.floor) this.vy = 4 + Math.abs(this.vy) * RULES.bounce;
    this.life = this.life > 0 ? this.life - dt : 1.5;
  }
}

const sparks = Array.from({ length: COUNT }, (_, index) => new Spark(index));

function stepObjects(dt) {
  for (const spark of sparks) spark.update(dt);
}

const motes = Array.from({ length: COUNT }, (_, index) => ({
  position: new Vector3(index + 0.5, 5.5, 0.5),
  velocity: new Vector3(0.5, index % 9, 1.5),
}));

function stepVectors(dt) {
  motes.forEach(({ position, velocity }) => {
    velocity.y += GRAVITY * dt;
    position.addScaledVector(velocity, dt);
    if (position.y < RULES.floor) velocity.y = 4 + Math.abs(velocity.y) * RULES.bounce;
  });
}

export const steps = {
  'typed arrays': stepArrays,
  'objects with methods': stepObjects,
  'vectors in a callback': stepVectors,
};
