import { Fog, FogExp2, MathUtils, Object3D, PerspectiveCamera, Scene } from 'three';
import { expect, onTestFinished, test } from 'vitest';
import { thinFog } from '../../../overlay/scene/view/fog.js';
import { upAxis } from '../../../overlay/scene/view/up-axis.js';

type Triple = [number, number, number];

test.each<[string, Triple, Triple, Triple, Triple]>([
  ['a usual game', [0, 1, 0], [0, 1, 0], [0, 4, 8], [0, 1, 0]],
  ['camera.up along Z', [0, 1, 0], [0, 0, 1], [0, -8, 4], [0, 0, 1]],
  ['DEFAULT_UP along Z', [0, 0, 1], [0, 0, 1], [0, -8, 4], [0, 0, 1]],
  ['DEFAULT_UP along Z, seen from above', [0, 0, 1], [0, 1, 0], [0, 0, 9], [0, 0, 1]],
  ['a map seen from above', [0, 1, 0], [0, 0, 1], [0, 9, 0], [0, 1, 0]],
  ['a map seen from nearly above', [0, 1, 0], [0, 0, -1], [0, 9, 2], [0, 1, 0]],
  ['a banking aircraft', [0, 1, 0], [0.6, 0.8, 0], [0, 4, 8], [0, 1, 0]],
])('the up axis of %s', (_name, defaultUp, cameraUp, position, expected) => {
  Object3D.DEFAULT_UP.set(...defaultUp);
  onTestFinished(() => void Object3D.DEFAULT_UP.set(0, 1, 0));
  const camera = new PerspectiveCamera();
  camera.up.set(...cameraUp);
  camera.position.set(...position);
  camera.lookAt(0, 0, 0);
  camera.updateMatrixWorld();
  expect(upAxis(new Scene(), camera).toArray()).toEqual(expected);
});

/** How much of a surface the fog hides, by the formulas of three's shaders. */
const hidden = (fog: Fog | FogExp2, depth: number) =>
  'density' in fog ? 1 - Math.exp(-((fog.density * depth) ** 2)) : MathUtils.smoothstep(depth, fog.near, fog.far);

test.each([new Fog(0, 10, 50), new Fog(0, 0, 50), new Fog(0, -20, 50), new FogExp2(0, 0.05)])(
  'fog is thinned until a distance is clear, and then put back exactly',
  (fog) => {
    const scene = Object.assign(new Scene(), { fog });
    const before = fog.toJSON();
    expect(thinFog(scene, 3)).toBeUndefined();
    const restore = thinFog(scene, 400)!;
    expect(hidden(fog, 400)).toBeCloseTo(0.22, 1);
    restore();
    expect(fog.toJSON()).toEqual(before);
  },
);
