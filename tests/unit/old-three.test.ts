// The overlay's own math is the newest three's, and here it meets the objects of older ones.
import * as Newest from 'three';
import * as R160 from 'three-oldest';
import * as R113 from 'three-r113';
import * as R128 from 'three-r128';
import * as R150 from 'three-r150';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { localBox } from '../../overlay/scene/picking/bounds.js';
import { Rays } from '../../overlay/scene/picking/raycast.js';
import { primitiveMakers } from '../../overlay/scene/primitives.js';
import { writeInstance } from '../../overlay/scene/targets/instances.js';
import { readProperty, writeProperty } from '../../overlay/scene/targets/properties.js';
import { CameraRig } from '../../overlay/scene/view/camera-rig.js';
import { applyOverrides } from '../../src/world/index.js';

const VERSIONS = [R113, R128, R150, R160, Newest].map((three) => [three.REVISION, three as any] as const);
const ORANGE = [1, 0.5333, 0];

describe.each(VERSIONS)('three r%s', (_, THREE) => {
  const mesh = (geometry = new THREE.BoxGeometry(2, 2, 2)) => new THREE.Mesh(geometry, new THREE.MeshLambertMaterial());
  const sceneOf = (...objects: any[]) => {
    const scene = new THREE.Scene().add(...objects);
    scene.updateMatrixWorld();
    return scene;
  };
  const distancesDown = (scene: any, x: number) => {
    const ray = new Newest.Ray(new Newest.Vector3(x, 10, 0.1), new Newest.Vector3(0, -1, 0));
    const hits = new Rays().cast(scene, { ray, camera: new THREE.PerspectiveCamera(), accepts: () => true });
    return hits.map(({ distance }) => +distance.toFixed(4));
  };

  test('a colour reads and writes as the hex that its author would type', () => {
    const crate = Object.assign(mesh(), { name: 'crate' });
    const { color } = crate.material;
    color.setHex(0xff8800);
    expect(readProperty(crate, 'material.color')).toEqual(ORANGE);
    writeProperty(crate, 'material.color', [0.2, 0.4, 0.6]);
    expect(color.getHexString()).toBe('336699');
    const objects = { crate: { 'material.color': [1, 0x88 / 255, 0] } };
    applyOverrides({ version: 1, objects, values: {} }, { scene: sceneOf(crate) });
    expect(color.getHexString()).toBe('ff8800');
  });

  test('rays and bounds find a box, a skinned mesh and a moved instance', () => {
    const box = mesh();
    const Buffered = THREE.BoxBufferGeometry && THREE.REVISION < 125 ? THREE.BoxBufferGeometry : THREE.BoxGeometry;
    const instances = new THREE.InstancedMesh(new Buffered(2, 2, 2), box.material, 1);
    writeInstance(instances, 0, new Newest.Matrix4().makeTranslation(50, 1, 0));
    const skin = new Buffered(2, 2, 2);
    const perVertex = (four: number[]) => Array.from({ length: 24 }, () => four).flat();
    skin.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(perVertex([0, 0, 0, 0]), 4));
    skin.setAttribute('skinWeight', new THREE.Float32BufferAttribute(perVertex([1, 0, 0, 0]), 4));
    const [skinned, bone] = [new THREE.SkinnedMesh(skin, box.material), new THREE.Bone()];
    skinned.add(bone).bind(new THREE.Skeleton([bone]));
    skinned.position.set(20, 2, 0);
    const scene = sceneOf(box, instances, skinned);

    expect([0.3, 5, 20.3, 50.3].map((x) => distancesDown(scene, x))).toEqual([[9], [], [7], [8]]);
    const { min, max } = localBox(scene, () => true, new Newest.Box3());
    expect([min.x, max.x, max.y]).toEqual([-1, 51, 3]);
  });

  test("plain objects are of the scene's own classes, and no constructor of the game's runs", () => {
    const made = vi.fn();
    class Player extends THREE.Mesh {
      constructor() {
        super(new THREE.BufferGeometry().setFromPoints([new THREE.Vector3()]), new THREE.MeshLambertMaterial());
        made();
      }
    }
    const makers: any = primitiveMakers(sceneOf(new Player(), new THREE.AmbientLight()));
    const [box, light, group] = [makers.Box(), makers['Point light'](), makers.Group()];
    expect([box.constructor, box.geometry.constructor]).toEqual([THREE.Mesh, THREE.BufferGeometry]);
    expect([box.material.type, box.material.color.getHexString()]).toEqual(['MeshLambertMaterial', 'b8bcc4']);
    expect([distancesDown(sceneOf(box), 0.2), distancesDown(sceneOf(makers.Sphere()), 0.45).length]).toEqual([
      [9.5],
      1,
    ]);
    expect([light instanceof THREE.Light, light.clone().isPointLight, group.isGroup]).toEqual([true, true, true]);
    expect(made).toHaveBeenCalledOnce();
    expect(Object.keys(primitiveMakers(new THREE.Scene()))).toEqual(['Group']);
  });

  test('a global THREE gives every plain object, even in an empty scene', () => {
    vi.stubGlobal('THREE', THREE);
    onTestFinished(() => void vi.unstubAllGlobals());
    expect(primitiveMakers(new THREE.Scene())['Point light']!()).toBeInstanceOf(THREE.PointLight);
  });

  test("the editor's camera is of the game's class, and starts with the same view", () => {
    const camera = new THREE.PerspectiveCamera(40, 2);
    camera.position.set(1, 2, 3);
    camera.updateMatrixWorld();
    const rig = new CameraRig(camera, 10, camera.up);
    expect(rig.camera).toBeInstanceOf(THREE.PerspectiveCamera);
    expect(rig.camera.matrixWorld.elements).toEqual(camera.matrixWorld.elements);
  });
});

test('r150 with colour management turned on reads the same hex', () => {
  const { ColorManagement, Color } = R150 as any;
  ColorManagement.enabled = true;
  onTestFinished(() => void (ColorManagement.enabled = false));
  const color = new Color(0xff8800);
  expect([color.g < 0.3, readProperty({ color }, 'color')]).toEqual([true, ORANGE]);
});
