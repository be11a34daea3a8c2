// Rapier throws, and stays broken, if it is given a handle that it has freed. So validity is read on the JavaScript side.
import type * as Rapier from '@dimforge/rapier3d-compat';
import { changedCopy, memoized, poseOf, relativeTo, type Body, type Collider, type Engine } from './engine.js';
import { boxLines, capsuleLines, cylinderLines, gridLines, planeLines, triangleLines } from './wireframes.js';
import type { Xyz } from './worlds.js';

/** The members that Rapier's shapes have between them. */
interface Shape {
  type: number;
  halfExtents?: Xyz;
  radius?: number;
  halfHeight?: number;
  vertices?: ArrayLike<number>;
  normal?: Xyz;
  heights?: Float32Array;
  nrows: number;
  ncols: number;
  scale?: Xyz;
}

/** Values of `RigidBodyType` and `ShapeType`. The enums are in the game's copy of the engine. */
const [DYNAMIC, FIXED, KINEMATIC] = [0, 1, 2];
const [CAPSULE, POLYLINE, TRIMESH, CONE, ROUND_CONE] = [2, 4, 6, 11, 15];
/** A mesh is built again in each frame of a drag, which takes too long beyond this many coordinates. */
const MAX_SCALED = 30_000;
const ZERO = { x: 0, y: 0, z: 0 };

/** The adapter for a world of Rapier 0.11 or later. */
export function rapierEngine(world: Rapier.World): Engine {
  // React Three Rapier's proxy makes a new world when it is touched after `free`, and the sets do not.
  const { bodies, colliders } = world;
  const isAlive = (): boolean => Boolean(bodies.raw);

  const bodyOf = memoized((raw: Rapier.RigidBody): Body => {
    let isHeld = false;
    const rawType = (): number => raw.bodyType();
    const stop = (): void => {
      raw.setLinvel(ZERO, true);
      raw.setAngvel(ZERO, true);
    };
    return {
      handle: raw,
      get type() {
        return isHeld || rawType() === DYNAMIC ? 'dynamic' : rawType() === FIXED ? 'fixed' : 'kinematic';
      },
      get mass() {
        return raw.mass();
      },
      get colliders() {
        return Array.from({ length: raw.numColliders() }, (_, index) => colliderOf(raw.collider(index)));
      },
      get isValid() {
        return isAlive() && bodies.get(raw.handle) === raw;
      },
      get speed() {
        const { x, y, z } = raw.linvel();
        return Math.hypot(x, y, z);
      },
      get isAsleep() {
        return raw.isSleeping();
      },
      pose: () => poseOf(raw.translation(), raw.rotation()),
      moveTo(position, quaternion) {
        raw.setTranslation(position, true);
        raw.setRotation(quaternion, true);
        if (this.type === 'dynamic') stop();
        world.propagateModifiedBodyPositionsToColliders();
      },
      setEnabled: (isEnabled) => raw.setEnabled(isEnabled),
      wake: () => raw.wakeUp(),
      hold(holds) {
        const isDue = holds ? rawType() === DYNAMIC : isHeld && rawType() === KINEMATIC;
        isHeld = holds && (isHeld || isDue);
        if (!isDue) return;
        raw.setBodyType(holds ? KINEMATIC : DYNAMIC, true);
        stop();
      },
    };
  });

  const colliderOf = memoized((raw: Rapier.Collider): Collider => {
    const parent = raw.parent();
    const body = parent ? bodyOf(parent) : undefined;
    const shapeOf = (): Shape => raw.shape as unknown as Shape;
    let original: Shape | undefined;
    return {
      handle: raw,
      body,
      normal: shapeOf().normal,
      mesh: shapeOf().type === TRIMESH ? (raw.shape as Rapier.TriMesh) : undefined,
      get type() {
        return body?.type ?? 'fixed';
      },
      get mass() {
        return body?.mass ?? 0;
      },
      get colliders() {
        return [this];
      },
      get isValid() {
        return isAlive() && colliders.get(raw.handle) === raw;
      },
      get friction() {
        return raw.friction();
      },
      get restitution() {
        return raw.restitution();
      },
      get isEnabled() {
        return raw.isEnabled() && parent?.isEnabled() !== false;
      },
      get isSensor() {
        return raw.isSensor();
      },
      pose: () => poseOf(raw.translation(), raw.rotation()),
      moveTo(position, quaternion) {
        if (body) {
          const [offset, turn] = relativeTo(body, position, quaternion);
          raw.setTranslationWrtParent(offset);
          raw.setRotationWrtParent(turn);
        }
        raw.setTranslation(position);
        raw.setRotation(quaternion);
      },
      setEnabled: (isEnabled) => raw.setEnabled(isEnabled),
      lines: () => linesOf(raw, shapeOf()),
      setScale(scale) {
        const changes = scaled((original ??= shapeOf()), scale);
        if (changes) raw.setShape(changedCopy(original, changes) as unknown as Rapier.Shape);
        return changes !== undefined;
      },
    };
  });

  return {
    get isValid() {
      return isAlive();
    },
    solids() {
      // A collider's own pose is out of date if its body was placed since the last step.
      world.propagateModifiedBodyPositionsToColliders();
      const lone = colliders.getAll().filter((collider) => !collider.parent());
      return [...bodies.getAll().map((body) => bodyOf(body)), ...lone.map((collider) => colliderOf(collider))];
    },
  };
}

function linesOf(raw: Rapier.Collider, shape: Shape): number[] {
  const { type, halfExtents, radius, halfHeight, normal, heights, nrows, ncols, scale } = shape;
  if (halfExtents) return boxLines(halfExtents);
  if (normal) return planeLines(normal);
  if (radius !== undefined) {
    if (halfHeight === undefined || type === CAPSULE) return capsuleLines(radius, halfHeight ?? 0);
    return cylinderLines(radius, type === CONE || type === ROUND_CONE ? 0 : radius, halfHeight);
  }
  if (heights && scale) {
    return gridLines(ncols, nrows, (column, row) => [
      (column / ncols - 0.5) * scale.x,
      heights[column * (nrows + 1) + row]! * scale.y,
      (row / nrows - 0.5) * scale.z,
    ]);
  }
  // A hull's shape holds only the points that it was made from, and the engine has its faces.
  return shape.vertices && type !== POLYLINE ? triangleLines(raw.vertices(), raw.indices() ?? []) : [];
}

function scaled(shape: Shape, by: Xyz): Partial<Shape> | undefined {
  const { type, halfExtents, radius, halfHeight, vertices, scale, normal } = shape;
  const times = ({ x, y, z }: Xyz): Xyz => ({ x: x * by.x, y: y * by.y, z: z * by.z });
  if (normal) return {};
  if (halfExtents) return { halfExtents: times(halfExtents) };
  if (scale) return { scale: times(scale) };
  if (radius === undefined) {
    if (!vertices || vertices.length > MAX_SCALED) return undefined;
    const factors = [by.x, by.y, by.z];
    return { vertices: Float32Array.from(vertices, (value, index) => value * factors[index % 3]!) };
  }
  if (halfHeight === undefined) return { radius: radius * Math.max(by.x, by.y, by.z) };
  const [wider, cap] = [radius * Math.max(by.x, by.z), type === CAPSULE ? 1 : 0];
  return { radius: wider, halfHeight: Math.max(0, (halfHeight + cap * radius) * by.y - cap * wider) };
}
