// A random scene as a map file of each format, with the code that a game would load it by.
import fc from 'fast-check';
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import type { LiveMap, OpenMapOptions } from '../../../overlay/stores/maps/types.js';
import { fixtureText } from '../world/samples.js';
import { buildScene, sceneDescription, type SceneDescription, type ThingDescription } from './scenes.js';

export interface MapLevel {
  path: string;
  text: string;
  spawn?: OpenMapOptions['spawn'];
  /** Builds the level from a text of its file, and binds it if a map is given. */
  load(text: string, map?: LiveMap): Promise<THREE.Object3D>;
}

const withTwins = (things: ThingDescription[]) => things.flatMap((thing) => (thing.hasTwin ? [thing, thing] : thing));

const habits = fc.record({
  factor: fc.constantFrom([1, 1, 1], [1, 1, 1], [8, 8, 8], [1, -1, 1], [0.25, -0.25, 0.25]),
  unit: fc.constantFrom(1, Math.PI / 180),
  asObjects: fc.boolean(),
});

/** A game's own JSON. Nothing tells Scrim of its cells, its unit of angles or its Euler orders. */
export const plainLevel = fc
  .tuple(sceneDescription, habits)
  .map(([{ things }, { factor, unit, asObjects }]): MapLevel => {
    const vector = ([x, y, z]: number[]) => (asObjects ? { x, y, z } : [x, y, z]);
    const numbers = (value: any): [number, number, number] =>
      (Array.isArray(value) ? value : [value.x, value.y, value.z]) as never;
    const entityOf = (thing: ThingDescription): object => ({
      pos: vector(thing.position),
      rot: vector(thing.rotation.map((angle) => angle / unit)),
      scale: vector(thing.scale),
      color: ['#cc3333', '#33cc33'][thing.material % 2],
      style: { order: thing.order, hasPivot: thing.hasPivot, isFrozen: thing.isFrozen },
      ...(/instances|batch/.test(thing.kind) && {
        [thing.kind]: thing.instances.map((at) => ({
          pos: vector(at),
          rot: vector([0, 0, 0]),
          scale: vector([1, 1, 1]),
          color: '#3333cc',
        })),
      }),
      ...(thing.children.length > 0 && { children: withTwins(thing.children).map(entityOf) }),
    });
    // A level in which everything is at 0 would show no habit at all.
    const landmarks = [1, 2].map((n) => ({
      ...things[0]!,
      kind: 'box' as const,
      children: [],
      position: [n, 2 * n, 5 * n] as never,
      rotation: [0, n, 0] as never,
    }));

    const box = new THREE.BoxGeometry();
    function place(object: THREE.Object3D, { pos, position = pos, rot, rotation = rot, scale, style = {} }: any) {
      object.position.fromArray(numbers(position).map((part, axis) => part * factor[axis]!));
      object.rotation.set(
        ...(numbers(rotation).map((angle) => angle * unit) as [number, number, number]),
        style.order ?? 'XYZ',
      );
      object.scale.fromArray(numbers(scale));
      if (style.hasPivot) object.pivot = new THREE.Vector3(-1, 0, 0);
      object.updateMatrix();
      object.matrixAutoUpdate = !style.isFrozen;
      return object;
    }
    return {
      path: 'level.json',
      text: JSON.stringify({ things: [...landmarks, ...withTwins(things)].map(entityOf) }),
      spawn: ({ fields }) =>
        place(new THREE.Mesh(box, new THREE.MeshStandardMaterial({ color: fields.color as string })), fields),
      async load(text, map) {
        const materials: Record<string, THREE.Material> = {};
        const make = (entity: any, id: string): THREE.Object3D => {
          const mesh = place(
            new THREE.Mesh(box, (materials[entity.color] ??= new THREE.MeshStandardMaterial({ color: entity.color }))),
            entity,
          );
          map?.bind(mesh, id);
          entity.children?.forEach((child: any, index: number) => mesh.add(make(child, `${id}/children/${index}`)));
          for (const kind of ['instances', 'batch'].filter((key) => entity[key])) {
            const [{ length }, material] = [entity[kind], new THREE.MeshStandardMaterial()];
            const many =
              kind === 'batch'
                ? new THREE.BatchedMesh(length + 1, 24, 36, material)
                : new THREE.InstancedMesh(box, material, length);
            const geometry = many instanceof THREE.BatchedMesh ? many.addGeometry(box) : 0;
            mesh.add(many);
            entity[kind].forEach((each: any, instance: number) => {
              if (many instanceof THREE.BatchedMesh) many.addInstance(geometry);
              many.setMatrixAt(instance, place(new THREE.Object3D(), each).matrix);
              many.setColorAt(instance, new THREE.Color(each.color));
              map?.bind(many, `${id}/${kind}/${instance}`, { instance });
            });
          }
          return mesh;
        };
        const root = new THREE.Group();
        JSON.parse(text).things.forEach((entity: any, index: number) => root.add(make(entity, `/things/${index}`)));
        return root;
      },
    };
  });

/** What `toJSON` writes. Each second light has its target in the scene. */
export const threeLevel = sceneDescription.map((description): MapLevel => {
  const scene = buildScene(description);
  scene.getObjectsByProperty('isSpotLight', true).forEach((light: any, index) => index % 2 || scene.add(light.target));
  return {
    path: 'level.json',
    text: JSON.stringify(scene.toJSON()),
    async load(text, map) {
      const root = new THREE.ObjectLoader().parse(JSON.parse(text));
      await map?.bindAll(root);
      return root;
    },
  };
});

/** glTF with nodes in both forms, pivots as GLTFExporter writes them, and a second scene that shares nodes. */
export const gltfLevel = fc
  .tuple(sceneDescription, fc.nat(1))
  .map(([{ things }, scene]: [SceneDescription, number]): MapLevel => {
    const nodes: any[] = [];
    const add = (node: object) => nodes.push(node) - 1;
    function nodeOf({
      position,
      rotation,
      order,
      scale,
      kind,
      naming,
      isFrozen,
      hasPivot,
      children,
    }: ThingDescription): number {
      const quaternion = new THREE.Quaternion().setFromEuler(new THREE.Euler(...rotation, order));
      const matrix = new THREE.Matrix4().compose(
        new THREE.Vector3(...position),
        quaternion,
        new THREE.Vector3(...scale),
      );
      const inner = [
        ...(hasPivot ? [add({ mesh: 0, translation: [1, 0, 0] })] : []),
        ...withTwins(children).map(nodeOf),
      ];
      return add({
        ...(naming !== 'none' && { name: `${kind}.001` }),
        ...(isFrozen ? { matrix: matrix.elements } : { translation: position, rotation: quaternion.toArray(), scale }),
        ...(hasPivot ? { extras: { pivot: [-1, 0, 0] } } : kind !== 'group' && { mesh: 0 }),
        ...(inner.length > 0 && { children: inner }),
      });
    }
    const roots = withTwins(things).map(nodeOf);
    const scenes = [{ nodes: roots }, { nodes: roots.slice(-2) }];
    return {
      path: 'level.gltf',
      text: JSON.stringify({ ...JSON.parse(fixtureText('maps/hut.gltf')), nodes, scenes, scene }),
      async load(text, map) {
        const gltf = await new GLTFLoader().parseAsync(text, '');
        await map?.bindAll(gltf);
        return gltf.scene;
      },
    };
  });
