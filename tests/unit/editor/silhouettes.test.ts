import fc from 'fast-check';
import * as THREE from 'three';
import * as OLD from 'three-r113';
import { expect, test } from 'vitest';
import { Silhouettes } from '../../../overlay/editor/viewport/silhouette/silhouettes.js';
import { Projection } from '../../../src/handles/projection.js';
import { anyCamera, perspective, VIEWPORT } from '../handles/stage.js';
import { cube, openDesk } from './desk.js';

type Loops = readonly (readonly number[])[];

function outliner(camera: THREE.Camera = perspective([2, 3, 6])) {
  const { parts, scene } = openDesk({ camera });
  const silhouettes = new Silhouettes({ camera }, new Projection().set(camera, VIEWPORT), () => true);
  const loopsOf = (object: THREE.Object3D, instance?: number) => {
    object.updateMatrixWorld();
    return silhouettes.of(parts.targets.of(object, instance), 1);
  };
  /** Pixels of a grid lie inside the outline exactly where three's own rays meet the thing, but for those on the line. */
  const expectTrue = (object: THREE.Object3D, instance?: number) => {
    const loops = loopsOf(object, instance)!;
    const [xs, ys] = [0, 1].map((part) => loops.flatMap((loop) => loop.filter((_, at) => at % 2 === part)));
    const along = (all: number[], end: number, step: number) =>
      THREE.MathUtils.clamp(THREE.MathUtils.lerp(Math.min(...all) - 20, Math.max(...all) + 20, step / 13), 5, end - 5);
    const raycaster = new THREE.Raycaster();
    let hits = 0;
    for (let cell = 0; cell < 196; cell++) {
      const [x, y] = [along(xs!, 800, cell % 14), along(ys!, 600, Math.floor(cell / 14))];
      new Projection().set(camera, VIEWPORT).ray(x, y, raycaster.ray);
      const isHit = raycaster
        .intersectObject(object)
        .some((hit) => instance === undefined || (hit.instanceId ?? hit.batchId) === instance);
      const { isInside, distance } = locate(loops, x, y);
      if (distance > 2) expect([x, y, isInside]).toEqual([x, y, isHit]);
      hits += +isHit;
    }
    expect(hits).toBeGreaterThan(5);
  };
  return { scene, loopsOf, expectTrue };
}

function locate(loops: Loops, x: number, y: number) {
  let [isInside, distance] = [false, Infinity];
  const point = new THREE.Vector3(x, y);
  for (const loop of loops) {
    for (let at = 0; at < loop.length; at += 2) {
      const [a, b] = [at, (at + 2) % loop.length].map((index) => new THREE.Vector3(loop[index], loop[index + 1])) as [
        THREE.Vector3,
        THREE.Vector3,
      ];
      if (a.y > y !== b.y > y && x < a.x + ((y - a.y) / (b.y - a.y)) * (b.x - a.x)) isInside = !isInside;
      distance = Math.min(
        distance,
        new THREE.Line3(a, b).closestPointToPoint(point, true, new THREE.Vector3()).distanceTo(point),
      );
    }
  }
  return { isInside, distance };
}

test('a model with a hole is outlined where it is seen, by any camera', () => {
  fc.assert(
    fc.property(anyCamera, (camera) => {
      const model = new THREE.Mesh(new THREE.TorusGeometry(2, 0.6, 6, 12));
      cube('Part', 2, 1, 1, model);
      outliner(camera).expectTrue(model);
    }),
    { numRuns: 8 },
  );
});

test('a box is six straight lines, and a floor that runs behind the camera is cut to the view', () => {
  const { loopsOf, expectTrue } = outliner();
  const [loop, other] = loopsOf(cube('Box'))!;
  expect([loop!.length <= 2 * 12, other]).toEqual([true, undefined]);
  expectTrue(new THREE.Mesh(new THREE.PlaneGeometry(20, 40).rotateX(-Math.PI / 2)));
});

test('the outline follows bones and morph targets, and is made again only then', () => {
  const { loopsOf, expectTrue } = outliner();
  const geometry = new THREE.BoxGeometry(0.6, 3, 0.6, 1, 6);
  const { position } = geometry.attributes;
  const shares = Array.from({ length: position!.count }, (_, at) => position!.getY(at) / 3 + 0.5);
  geometry.setAttribute(
    'skinIndex',
    new THREE.Uint16BufferAttribute(
      shares.flatMap(() => [0, 1, 0, 0]),
      4,
    ),
  );
  geometry.setAttribute(
    'skinWeight',
    new THREE.Float32BufferAttribute(
      shares.flatMap((y) => [1 - y, y, 0, 0]),
      4,
    ),
  );
  geometry.morphAttributes.position = [geometry.clone().scale(3, 1, 1).attributes.position!];
  const [skin, hips, neck] = [new THREE.SkinnedMesh(geometry), new THREE.Bone(), new THREE.Bone()];
  const character = new THREE.Group().add(skin, hips.add(neck));
  skin.bind(new THREE.Skeleton([hips, neck]));
  skin.boundingSphere = new THREE.Sphere(undefined, 99);
  character.position.x = 1;
  const first = loopsOf(character);
  expect(loopsOf(character)).toBe(first);
  neck.rotation.z = 1.2;
  expectTrue(character);
  skin.morphTargetInfluences![0] = 0.7;
  expectTrue(character);
});

test('one instance is outlined alone, and its mesh with all of them', () => {
  const { expectTrue } = outliner();
  const batch = new THREE.BatchedMesh(2, 500, 2000, new THREE.MeshBasicMaterial());
  for (const shape of [new THREE.BoxGeometry(), new THREE.SphereGeometry(0.7, 8, 6)])
    batch.addInstance(batch.addGeometry(shape));
  for (const mesh of [new THREE.InstancedMesh(new THREE.BoxGeometry(), undefined, 2), batch]) {
    mesh.setMatrixAt(1, new THREE.Matrix4().makeRotationZ(1).setPosition(1.5, 0, 0));
    expectTrue(mesh, 1);
    expectTrue(mesh);
  }
});

test('a mesh of an old three is outlined the same, and what is too heavy or has no triangles is left to the box', () => {
  const { loopsOf } = outliner();
  expect(loopsOf(new OLD.Mesh(new OLD.BoxGeometry()) as never)).toEqual(loopsOf(cube('New')));
  expect(loopsOf(new THREE.Mesh(new THREE.PlaneGeometry(1, 1, 250, 250)))).toBeUndefined();
  expect(loopsOf(new THREE.Sprite())).toBeUndefined();
});
