import type * as Cannon from 'cannon-es';
import { changedCopy, memoized, poseOf, relativeTo, type Body, type Collider, type Engine } from './engine.js';
import { boxLines, capsuleLines, gridLines, planeLines, triangleLines } from './wireframes.js';
import type { Xyz } from './worlds.js';

/** Values of `BODY_TYPES`, `BODY_SLEEP_STATES` and `SHAPE_TYPES`. The tables are in the game's copy of the engine. */
const [DYNAMIC, KINEMATIC, SLEEPING] = [1, 4, 2] as const;
const [SPHERE, PLANE, BOX, CONVEX, HEIGHTFIELD, CYLINDER, TRIMESH] = [1, 2, 4, 16, 32, 128, 256] as const;
const PLANE_NORMAL = { x: 0, y: 0, z: 1 };

/** The adapter for a world of cannon-es. */
export function cannonEngine(world: Cannon.World): Engine {
  const bodyOf = memoized((raw: Cannon.Body): Body => {
    let isHeld = false;
    /** Its collision group while it is disabled. */
    let group: number | undefined;
    const stop = (): void => {
      for (const vector of [raw.velocity, raw.angularVelocity, raw.force, raw.torque]) vector.setZero();
      raw.wakeUp();
    };
    return {
      handle: raw,
      get type() {
        return isHeld || raw.type === DYNAMIC ? 'dynamic' : raw.type === KINEMATIC ? 'kinematic' : 'fixed';
      },
      get mass() {
        return raw.mass;
      },
      get colliders() {
        return raw.shapeOffsets.map((offset) => colliderOf(offset, raw));
      },
      get isValid() {
        return raw.world === world;
      },
      get speed() {
        return raw.velocity.length();
      },
      get isAsleep() {
        return raw.sleepState === SLEEPING;
      },
      pose: () => poseOf(raw.position, raw.quaternion),
      moveTo(position, { x, y, z, w }) {
        for (const each of [raw.position, raw.previousPosition, raw.interpolatedPosition])
          each.set(...position.toArray());
        for (const each of [raw.quaternion, raw.previousQuaternion, raw.interpolatedQuaternion]) each.set(x, y, z, w);
        if (this.type === 'dynamic') stop();
        raw.updateInertiaWorld();
        raw.aabbNeedsUpdate = world.broadphase.dirty = true;
      },
      // The game still holds the body, and may remove it itself. So it stays in the world, where nothing meets it.
      setEnabled(isEnabled) {
        group ??= raw.collisionFilterGroup;
        raw.collisionFilterGroup = isEnabled ? group : 0;
        if (isEnabled) group = undefined;
        this.hold(false);
      },
      wake: () => raw.wakeUp(),
      hold(isAsked) {
        const holds = isAsked || group !== undefined;
        const isDue = holds ? raw.type === DYNAMIC : isHeld && raw.type === KINEMATIC;
        isHeld = holds && (isHeld || isDue);
        if (!isDue) return;
        raw.type = holds ? KINEMATIC : DYNAMIC;
        stop();
      },
    };
  });

  // Bodies may share a shape, but each use of one has an offset of its own.
  const colliderOf = memoized((offset: Cannon.Vec3, raw: Cannon.Body): Collider => {
    const body = bodyOf(raw);
    const index = (): number => raw.shapeOffsets.indexOf(offset);
    const original = raw.shapes[index()]!;
    const shapeOf = (): Cannon.Shape => raw.shapes[index()]!;
    const replace = (shape: Cannon.Shape): void => {
      raw.shapes[index()] = shape;
      raw.updateBoundingRadius();
      raw.updateMassProperties();
      raw.aabbNeedsUpdate = world.broadphase.dirty = true;
    };
    // A contact takes its numbers from the shapes' materials, from a contact material, or from the world's default.
    const surface = (key: 'friction' | 'restitution'): number => {
      const material = original.material ?? raw.material;
      if (material && material[key] >= 0) return material[key];
      const contact = world.contactmaterials.find(({ materials }) => materials.includes(material!));
      return (contact ?? world.defaultContactMaterial)[key];
    };
    return {
      handle: offset,
      body,
      mesh: original.type === TRIMESH ? meshOf(original as Cannon.Trimesh) : undefined,
      normal: original.type === PLANE ? PLANE_NORMAL : undefined,
      get type() {
        return body.type;
      },
      get mass() {
        return raw.mass;
      },
      get colliders() {
        return [this];
      },
      get isValid() {
        return body.isValid && index() >= 0;
      },
      get friction() {
        return surface('friction');
      },
      get restitution() {
        return surface('restitution');
      },
      get isEnabled() {
        return raw.collisionFilterGroup !== 0 && shapeOf().collisionFilterGroup !== 0;
      },
      get isSensor() {
        return raw.isTrigger || !raw.collisionResponse;
      },
      pose: () => body.pose().multiply(poseOf(offset, raw.shapeOrientations[index()]!)),
      moveTo(position, quaternion) {
        const [at, { x, y, z, w }] = relativeTo(body, position, quaternion);
        offset.set(...at.toArray());
        raw.shapeOrientations[index()]!.set(x, y, z, w);
        replace(shapeOf());
      },
      setEnabled: (isEnabled) =>
        replace(
          changedCopy(shapeOf(), {
            collisionFilterGroup: isEnabled ? original.collisionFilterGroup : 0,
            collisionResponse: isEnabled && original.collisionResponse,
          }),
        ),
      lines: () => linesOf(shapeOf()),
      setScale(scale) {
        const shape = scaled(original, scale);
        if (shape) replace(shape);
        return shape !== undefined;
      },
    };
  });

  return { isValid: true, solids: () => world.bodies.map((body) => bodyOf(body)) };
}

function linesOf(shape: Cannon.Shape): number[] {
  switch (shape.type) {
    case SPHERE:
      return capsuleLines((shape as Cannon.Sphere).radius, 0);
    case PLANE:
      return planeLines(PLANE_NORMAL);
    case BOX:
      return boxLines((shape as Cannon.Box).halfExtents);
    case CONVEX:
    case CYLINDER: {
      const { vertices, faces } = shape as Cannon.ConvexPolyhedron;
      const ends = faces.flatMap((face) => face.flatMap((corner, at) => [corner, face.at(at - 1)!]));
      return ends.flatMap((corner) => vertices[corner]!.toArray());
    }
    case HEIGHTFIELD: {
      const { data, elementSize: size } = shape as Cannon.Heightfield;
      return gridLines(data.length - 1, data[0]!.length - 1, (x, y) => [x * size, y * size, data[x]![y]!]);
    }
    case TRIMESH: {
      const { vertices, indices } = meshOf(shape as Cannon.Trimesh);
      return triangleLines(vertices, indices);
    }
    default:
      return [];
  }
}

function meshOf({ vertices, indices, scale }: Cannon.Trimesh): NonNullable<Collider['mesh']> {
  const factors = scale.toArray();
  return { vertices: vertices.map((value, at) => value * factors[at % 3]!), indices };
}

function scaled(shape: Cannon.Shape, by: Xyz): Cannon.Shape | undefined {
  const times = (vector: Cannon.Vec3): Cannon.Vec3 => vector.vmul(by as Cannon.Vec3);
  switch (shape.type) {
    case PLANE:
      return shape;
    case SPHERE: {
      const sphere = shape as Cannon.Sphere;
      return changedCopy(sphere, { radius: sphere.radius * Math.max(by.x, by.y, by.z) });
    }
    case BOX: {
      const box = changedCopy(shape as Cannon.Box, { halfExtents: times((shape as Cannon.Box).halfExtents) });
      box.updateConvexPolyhedronRepresentation();
      return box;
    }
    case CONVEX:
    case CYLINDER: {
      const { vertices } = shape as Cannon.ConvexPolyhedron;
      const hull = changedCopy(shape as Cannon.ConvexPolyhedron, {
        vertices: vertices.map(times),
        faceNormals: [],
        uniqueEdges: [],
        uniqueAxes: null,
        worldVertices: [],
        worldFaceNormals: [],
        worldVerticesNeedsUpdate: true,
        worldFaceNormalsNeedsUpdate: true,
      });
      hull.computeNormals();
      hull.computeEdges();
      return hull;
    }
    default:
      return undefined;
  }
}
