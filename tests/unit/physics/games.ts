// One small game on each of the real engines, with the editor and the stores on it.
import * as CANNON from 'cannon-es';
import rapierNew from '@dimforge/rapier3d-compat';
import rapierOld from 'rapier-0.11';
import { BoxGeometry, Mesh, Quaternion, Scene, SphereGeometry, Vector3, type Object3D } from 'three';
import { onTestFinished } from 'vitest';
import { findWorlds, newRegistry } from '../../../overlay/physics/worlds.js';
import { idle, openPage } from '../saving/page.js';

await Promise.all([rapierNew.init(), rapierOld.init()]);

export const RAPIER = rapierNew;
type Triple = [number, number, number];

/** What the tests ask of an engine, in its own terms and not through Scrim's adapter. */
export interface Kit {
  world: any;
  /** A box of this size, or a ball of this radius. */
  body: (at: Triple, size: Triple | number, isDynamic?: boolean) => any;
  /** One fixed body at the origin with a box at each place. */
  compound: (places: Triple[], size: Triple) => any;
  step: () => void;
  position: (body: any) => Vector3;
  quaternion: (body: any) => Quaternion;
  isAsleep: (body: any) => boolean;
  remove: (body: any) => void;
  /** The height at which a ray down from y = 50 hits, after a step. */
  top: (x: number, z: number) => number | undefined;
}

function rapierKit(R: any): Kit {
  const world = new R.World({ x: 0, y: -10, z: 0 });
  const shape = (size: Triple | number) =>
    typeof size === 'number' ? R.ColliderDesc.ball(size) : R.ColliderDesc.cuboid(...size.map((each) => each / 2));
  return {
    world,
    body(at, size, isDynamic) {
      const body = world.createRigidBody(R.RigidBodyDesc[isDynamic ? 'dynamic' : 'fixed']().setTranslation(...at));
      world.createCollider(shape(size), body);
      return body;
    },
    compound(places, size) {
      const body = world.createRigidBody(R.RigidBodyDesc.fixed());
      for (const at of places) world.createCollider(shape(size).setTranslation(...at), body);
      return body;
    },
    step: () => world.step(),
    position: (body) => new Vector3().copy(body.translation()),
    quaternion: (body) => new Quaternion().copy(body.rotation()),
    isAsleep: (body) => body.isSleeping(),
    remove: (body) => world.removeRigidBody(body),
    top(x, z) {
      const hit = world.castRay(new R.Ray({ x, y: 50, z }, { x: 0, y: -1, z: 0 }), 100, true);
      return hit ? 50 - (hit.timeOfImpact ?? hit.toi) : undefined;
    },
  };
}

function cannonKit(): Kit {
  const world = new CANNON.World({ gravity: new CANNON.Vec3(0, -10, 0), allowSleep: true });
  world.broadphase = new CANNON.SAPBroadphase(world);
  // Games share shapes.
  const shapes: Record<string, CANNON.Shape> = {};
  const shape = (size: Triple | number) =>
    (shapes[String(size)] ??=
      typeof size === 'number' ? new CANNON.Sphere(size) : new CANNON.Box(new CANNON.Vec3(...size).scale(0.5)));
  return {
    world,
    body(at, size, isDynamic) {
      const body = new CANNON.Body({ mass: isDynamic ? 2 : 0, position: new CANNON.Vec3(...at), shape: shape(size) });
      world.addBody(body);
      return body;
    },
    compound(places, size) {
      const body = new CANNON.Body();
      for (const at of places) body.addShape(shape(size), new CANNON.Vec3(...at));
      world.addBody(body);
      return body;
    },
    step: () => world.step(1 / 60),
    position: (body) => new Vector3().copy(body.position),
    quaternion: ({ quaternion: { x, y, z, w } }) => new Quaternion(x, y, z, w),
    isAsleep: (body) => body.sleepState === CANNON.Body.SLEEPING,
    remove: (body) => world.removeBody(body),
    top(x, z) {
      const hit = new CANNON.RaycastResult();
      world.raycastClosest(new CANNON.Vec3(x, 50, z), new CANNON.Vec3(x, -50, z), {}, hit);
      return hit.hasHit ? hit.hitPointWorld.y : undefined;
    },
  };
}

export const ENGINES: [string, () => Kit][] = [
  ['Rapier', () => rapierKit(rapierNew)],
  ['Rapier 0.11', () => rapierKit(rapierOld)],
  ['cannon-es', cannonKit],
];

/** Finds the worlds that are made until the test ends, as the plugin's script does. */
export function watch() {
  const registry = newRegistry();
  onTestFinished(findWorlds(registry));
  return registry;
}

/** A level with a floor whose top is at y = 0. */
export function newGame(makeKit: () => Kit) {
  const registry = watch();
  const kit = makeKit();
  const scene = new Scene();
  const copied: [Object3D, any][] = [];
  const mesh = (at: Triple, size: Triple | number, parent: Object3D = scene) => {
    const made = new Mesh(typeof size === 'number' ? new SphereGeometry(size) : new BoxGeometry(...size));
    made.position.set(...at);
    parent.add(made);
    return made;
  };
  const game = {
    ...kit,
    scene,
    registry,
    copied,
    mesh,
    /** A mesh with a fixed body that the game never looks at again. */
    fixed: (at: Triple, size: Triple) => ({ mesh: mesh(at, size), body: kit.body(at, size) }),
    /** A mesh that has no place but the one that it is given from its body in each frame. */
    driven(at: Triple, size: Triple | number, { isDynamic = true, parent = scene as Object3D } = {}) {
      const made = { mesh: mesh([0, 0, 0], size, parent), body: kit.body(at, size, isDynamic) };
      copied.push([made.mesh, made.body]);
      return made;
    },
    /** Runs frames of the game, in one task. */
    play(frames = 1) {
      for (let frame = 0; frame < frames; frame++) {
        kit.step();
        for (const [object, body] of copied) {
          object.position.copy(kit.position(body));
          object.quaternion.copy(kit.quaternion(body));
        }
        scene.updateMatrixWorld();
      }
    },
    async open(disk: Record<string, string> = {}, remembered = {}) {
      const page = await openPage(disk, { scene, registry, remembered });
      const { undo, mover, targets } = page.parts;
      return {
        ...page,
        physics: (page.view as any).simulation,
        async move(object: Object3D, ...by: Triple) {
          undo.step('Move', () => mover.moveBy(targets.of(object), new Vector3(...by)));
          await idle();
        },
        async put(object: Object3D, field: string, value: any) {
          page.set(targets.of(object), field, value);
          await idle();
        },
      };
    },
  };
  return { ...game, floor: game.fixed([0, -0.5, 0], [40, 1, 40]) };
}

/** A vector to two decimals. */
export const rounded = ({ x, y, z }: { x: number; y: number; z: number }) =>
  [x, y, z].map((each) => Math.round(each * 100) / 100 + 0);
