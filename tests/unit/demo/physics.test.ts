import fc from 'fast-check';
import { Group, Raycaster, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { Body } from '../../../game-demo/player/body.js';
import { Terrain } from '../../../game-demo/world/terrain.js';
import { VALLEY } from '../../../game-demo/world/valley.js';

const CENTER = new Vector3(0, 10, 0);
const SIZE = new Vector3(20, 20, 20);

/** Lets a body fall or walk for two seconds over level ground. */
function simulate(from: number[], velocity: number[], collide: (body: Body) => void) {
  const body = new Body(3, 12);
  body.moveTo(new Vector3(...from));
  body.velocity.set(...(velocity as [number, number, number]));
  for (let step = 0; step < 180; step++) {
    body.velocity.y -= 260 / 90;
    body.advance(1 / 90);
    collide(body);
    body.landOn(0);
  }
  return body;
}

test('a box blocks from the side, and carries from any height', () => {
  expect(simulate([-40, 0, 0], [60, 0, 0], (body) => body.hitBox(CENTER, SIZE)).position).toEqual({
    x: -13,
    y: 0,
    z: 0,
  });
  const thin = new Vector3(20, 0.5, 20);
  expect(simulate([0, 400, 0], [0, -900, 0], (body) => body.hitBox(CENTER, thin)).position.y).toBe(10.25);
});

test('a jump ends at the underside of a box', () => {
  let highest = 0;
  simulate([0, 0, 0], [0, 200, 0], (body) => {
    body.hitBox(new Vector3(0, 40, 0), SIZE);
    highest = Math.max(highest, body.position.y);
  });
  expect(highest).toBe(30 - 12);
});

test('a sphere blocks from the side, and carries on top', () => {
  const hit = (body: Body) => body.hitSphere(CENTER, 10);
  expect(simulate([-40, 0, 0], [60, 0, 0], hit).position.x).toBeCloseTo(-13);
  expect(simulate([6, 50, 0], [0, 0, 0], hit).position.y).toBeCloseTo(18);
});

test('a hollow wall keeps the body in', () => {
  expect(simulate([0, 0, 0], [60, 0, 0], (body) => body.hitColumn(CENTER, 30, false)).position.x).toBeCloseTo(30);
});

test('a body goes where its support is moved', () => {
  const box = new Group();
  new Group().add(box);
  const body = simulate([0, 30, 0], [0, 0, 0], (falling) => falling.hitBox(CENTER, SIZE, box));
  box.position.set(5, 7, 0);
  body.ride();
  expect(body.position).toEqual({ x: 5, y: 27, z: 0 });
});

test('the ground is as high as it is drawn', () => {
  const terrain = new Terrain(1600, 1200, VALLEY);
  const inside = (size: number) => fc.integer({ min: 1, max: size * 7 - 1 }).map((n) => n / 7 + 0.01);
  fc.assert(
    fc.property(inside(1600), inside(1200), (x, z) => {
      const [hit] = new Raycaster(new Vector3(x, 1000, z), new Vector3(0, -1, 0)).intersectObject(terrain.mesh);
      expect(terrain.heightAt(x, z)).toBeCloseTo(hit!.point.y, 2);
    }),
  );
});
