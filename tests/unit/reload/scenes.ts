// Random scenes as untidy as real games make them. One description builds the same scene again, as a reload does.
import fc from 'fast-check';
import * as THREE from 'three';

type Triple = [number, number, number];

export interface ThingDescription {
  kind: 'group' | 'box' | 'sphere' | 'light' | 'instances' | 'batch';
  /** The last four kinds of name are another in each build. */
  naming: 'none' | 'word' | 'uuid' | 'counter' | 'time' | 'suffix';
  position: Triple;
  rotation: Triple;
  order: THREE.EulerOrder;
  scale: Triple;
  hasPivot: boolean;
  /** Whether `matrixAutoUpdate` is off. */
  isFrozen: boolean;
  /** Which of the scene's shared materials it has. Past the last of them, it has its own. */
  material: number;
  /** Whether it is built twice, in the same place. */
  hasTwin: boolean;
  instances: Triple[];
  children: ThingDescription[];
}

export interface SceneDescription {
  things: ThingDescription[];
  /** Whether the scene's `matrixWorldAutoUpdate` is off. */
  isWorldFrozen: boolean;
}

const COLORS = [0xcc3333, 0x33cc33, 0x3333cc];
const rarely = fc.constantFrom(false, false, false, true);
// Few places, so that look-alikes are common.
const coordinate = fc.constantFrom(0, 0, 0, 3, -1.5, Math.SQRT2);
const place = fc.tuple(coordinate, coordinate, coordinate);
const angle = fc.constantFrom(0, 0, 0.4, Math.PI / 2, -2);

function thing(depth: number): fc.Arbitrary<ThingDescription> {
  return fc.record<ThingDescription>({
    kind: fc.constantFrom('group', 'group', 'box', 'box', 'box', 'sphere', 'light', 'instances', 'batch'),
    naming: fc.constantFrom('none', 'none', 'none', 'word', 'uuid', 'counter', 'time', 'suffix'),
    position: place,
    rotation: fc.tuple(angle, angle, angle),
    order: fc.constantFrom('XYZ', 'XYZ', 'YXZ', 'ZYX'),
    scale: fc.constantFrom<Triple>([1, 1, 1], [1, 1, 1], [2, 2, 2], [0.5, 0.5, 0.5], [1, 2, 1], [-1, 1, 1]),
    hasPivot: rarely,
    isFrozen: rarely,
    material: fc.nat(COLORS.length + 1),
    hasTwin: rarely,
    instances: fc.array(place, { minLength: 1, maxLength: 3 }),
    children: depth === 0 ? fc.constant([]) : fc.array(thing(depth - 1), { maxLength: 2 }),
  });
}

export const sceneDescription = fc.record<SceneDescription>({
  things: fc.array(thing(2), { minLength: 1, maxLength: 4 }),
  isWorldFrozen: rarely,
});

let counter = 0;
const NAMES = {
  none: () => '',
  word: (_: THREE.Object3D, kind: string) => kind,
  uuid: ({ uuid }: THREE.Object3D) => uuid,
  counter: (_: THREE.Object3D, kind: string) => `${kind}_${counter++ % 7}`,
  time: () => `thing-${1.8e12 + counter++}`,
  suffix: () => `thing-${(++counter * 7919 + 36 ** 5).toString(36)}`,
};

/** Builds a scene with its world matrices up to date. */
export function buildScene({ things, isWorldFrozen }: SceneDescription): THREE.Scene {
  const scene = Object.assign(new THREE.Scene(), { fog: new THREE.Fog(0x8899aa, 1, 50) });
  const shared = COLORS.map((color) => new THREE.MeshStandardMaterial({ color }));
  const add = (parent: THREE.Object3D, description: ThingDescription) => {
    const material = shared[description.material] ?? new THREE.MeshStandardMaterial({ color: 0x888888 });
    const object = make(description, material);
    object.name = NAMES[description.naming](object, description.kind);
    object.position.fromArray(description.position);
    object.rotation.set(...description.rotation, description.order);
    object.scale.fromArray(description.scale);
    if (description.hasPivot) object.pivot = new THREE.Vector3(-1, 0, 0);
    object.updateMatrix();
    object.matrixAutoUpdate = !description.isFrozen;
    parent.add(object);
    addAll(object, description.children);
  };
  const addAll = (parent: THREE.Object3D, descriptions: ThingDescription[]) => {
    for (const each of descriptions) for (let count = each.hasTwin ? 2 : 1; count > 0; count--) add(parent, each);
  };
  addAll(scene, things);
  scene.updateMatrixWorld();
  scene.matrixWorldAutoUpdate = !isWorldFrozen;
  return scene;
}

function make({ kind, instances }: ThingDescription, material: THREE.Material): THREE.Object3D {
  if (kind === 'group') return new THREE.Group();
  if (kind === 'light') return new THREE.SpotLight(0xffeecc, 2);
  if (kind === 'sphere') return new THREE.Mesh(new THREE.SphereGeometry(0.7, 4, 3), material);
  const box = new THREE.BoxGeometry();
  if (kind === 'box') return new THREE.Mesh(box, material);
  // Both have room for a few duplicates.
  const room = instances.length + 3;
  const mesh =
    kind === 'batch' ? new THREE.BatchedMesh(room, 24, 36, material) : new THREE.InstancedMesh(box, material, room);
  const geometry = mesh instanceof THREE.BatchedMesh ? mesh.addGeometry(box) : 0;
  instances.forEach((at, index) => {
    if (mesh instanceof THREE.BatchedMesh) mesh.addInstance(geometry);
    else mesh.count = instances.length;
    mesh.setMatrixAt(index, new THREE.Matrix4().makeTranslation(...at));
    mesh.setColorAt(index, new THREE.Color(COLORS[index]));
  });
  return mesh;
}
