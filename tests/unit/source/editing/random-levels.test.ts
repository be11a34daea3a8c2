// What the editor shows at the export is what a reload shows, for levels in every style that the code can be written in.
import fc from 'fast-check';
import { Vector3, type Object3D } from 'three';
import { expect, test } from 'vitest';
import { serveGame, type Game } from './game.js';

const HELPERS = `import { noise, snap } from 'noise';
const [TILE, HALL, STONE] = [4, 20, 0x888888];
const shared = new THREE.MeshStandardMaterial({ color: 0x336699 });
export const solids = [];
function slab(w, h, color, x, z, y = 0) {
  const mesh = new THREE.Mesh(new THREE.BoxGeometry(w, h, 2), new THREE.MeshStandardMaterial({ color }));
  mesh.position.set(x, y + h / 2, z);
  scene.add(mesh);
  return mesh;
}
function tower(x, z, turn) {
  for (const y of [0, 2]) slab(1, 2, STONE, x, z, y).rotation.y = turn;
}
function hut(x, z) {
  const group = new THREE.Group();
  add('', group).position.set(1, 0.5, 0);
  add('', group).material = shared;
  group.position.set(x, 0, z);
  scene.add(group);
  return group;
}
class Wall {
  #span;
  constructor(min, max) { this.#span = { min, max }; this.build(); }
  build() { slab(this.#span.max - this.#span.min, 1, STONE, (this.#span.min + this.#span.max) / 2, HALL / 2); }
}`;

const LIBRARY = { noise: Math.sin, snap: (object: Object3D) => void object.position.set(0, 2, 0) };

const number = fc.constantFrom(0, 1, 2, -3, 4.5, -7.25, 10);
const STYLES: ((a: number, b: number, c: number, id: string) => string)[] = [
  (a, b, c) => `add().position.set(${a}, ${b}, ${c});`,
  (a, b) => `slab(2, 1, 0xaa5500, ${a}, ${b});\nsolids.push({ x: ${a}, z: ${b} });`,
  (a, b, c) => `slab(3, 2, STONE, HALL / 2 - ${Math.abs(a)}, ${b} * TILE, ${c}).scale.setScalar(2);`,
  (a, b, c) => `tower(${a}, ${b}, ${c > 0 ? 'Math.PI / 2' : c});`,
  (a, b, c) => `hut(${a}, ${b}).rotation.set(0, ${c}, 0.3, 'ZYX');`,
  (a, b) => `hut(${a}, ${b}).scale.set(1, 2, -1);`,
  (a, b) => `new Wall(${a}, ${a + Math.abs(b) + 1});`,
  (a, b) => `for (let i = 0; i < 3; i++) slab(1, 1, STONE, ${a} + i * 2, ${b});`,
  (a, b, c) => `[[${a}, ${b}], [${c}, ${a}]].forEach(([x, z]) => tower(x, z, 0));`,
  (a, b, _, id) =>
    `const ${id} = { x: ${a}, z: ${b} };\nadd().position.set(${id}.x, 1, ${id}.z);\nadd().position.set(-${id}.x, 1, ${id}.z);`,
  (a, b, _, id) =>
    `const ${id} = slab(1, 1, STONE, ${a}, ${b});\nadd().position.copy(${id}.position).add(new THREE.Vector3(0, 2, 0));`,
  (a, b) => `((x, z) => add().position.set(x, noise(x + z), z))(${a}, ${b});`,
  (a, b) => `((x, z) => add().position.set(x, x > 0 ? 1 : 3, Math.abs(z)))(${a}, ${b});`,
  (a, b) => `((r, turn) => add().position.set(r * Math.cos(turn), 0, r * Math.sin(turn)))(${a}, ${b});`,
  (a, b, c, id) => `const ${id} = add();\n${id}.position.x = ${a};\n${id}.rotation.y = ${b};\n${id}.translateZ(${c});`,
  (a, b, _, id) =>
    `const ${id} = add();\n${id}.position.set(${a}, 1, ${b});\n${id}.updateMatrix();\n${id}.matrixAutoUpdate = false;`,
  (a, b, _, id) => `const ${id} = hut(${a}, 0).clone();\n${id}.position.z = ${b};\nscene.add(${id});`,
  (a, b, c, id) =>
    `const ${id} = new THREE.InstancedMesh(new THREE.BoxGeometry(), shared, 2);\n[[${a}, ${b}], [${b}, ${c}]].forEach(([x, z], i) => ${id}.setMatrixAt(i, new THREE.Matrix4().makeTranslation(x, 1, z)));\nscene.add(${id});`,
  (a, _, __, id) => `const ${id} = add();\n${id}.position.z = ${a};`,
  (a, b, _, id) =>
    `const ${id} = hut(${a}, ${b});\nconst ${id}b = ${id}.clone();\n${id}b.position.x += 3;\nscene.add(${id}b);`,
  (a, b, _, id) => `const ${id} = add();\n${id}.rotateX(${a});\n${id}.translateY(${b});`,
  (a, b, _, id) => `const ${id} = add();\n${id}.rotateZ(${a});\n${id}.scale.multiplyScalar(${b || 2});`,
  (a, _, __, id) => `const ${id} = add();\n${id}.lookAt(0, ${a}, 5);\nadd().quaternion.copy(${id}.quaternion);`,
  (a, _, __, id) => `const ${id} = add();\n${id}.applyMatrix4(new THREE.Matrix4().makeRotationY(${a}));`,
  (a, _, __, id) => `const ${id} = add();\n${id}.quaternion.setFromAxisAngle(new THREE.Vector3(1, 0, 0), ${a});`,
  (a, _, __, id) => `const ${id} = add();\n${id}.quaternion.multiply(new THREE.Quaternion(${a}, 0, 0, 1).normalize());`,
  (a, _, __, id) =>
    `const ${id} = add();\nnew THREE.Matrix4().makeTranslation(0, ${a}, 0).decompose(${id}.position, ${id}.quaternion, ${id}.scale);`,
  (a, _, __, id) => `const ${id} = add();\nadd().position.set(${a}, new THREE.Box3().setFromObject(${id}).max.y, 0);`,
  (a, b, _, id) => `const ${id} = add();\nhut(${a}, ${b}).attach(${id});`,
  (a, _, __, id) => `const ${id} = add();\n${id}.copy(slab(1, 1, STONE, ${a}, 0));`,
  (a, _, __, id) => `const ${id} = add();\nObject.assign(${id}.position, { x: noise(0), y: ${a} });`,
  (a, _, __, id) => `const ${id} = add();\n${id}.position.fromArray(new Float32Array([0, ${a}, 0]));`,
  (a, _, __, id) => `const ${id} = add();\n${id}.matrix.setPosition(0, ${a}, 0);\n${id}.matrixAutoUpdate = false;`,
  (_, __, ___, id) => `const ${id} = add();\n${id}.matrixAutoUpdate = false;`,
  (a, _, __, id) =>
    `const ${id} = add();\n${id}.rotation.y = ${a};\nadd().quaternion.copy(${id}.quaternion.clone().invert());`,
  (_, __, ___, id) => `const ${id} = add();\nadd().quaternion.set(0, ${id}.quaternion.y, 0, ${id}.quaternion.w);`,
  (_, __, ___, id) => `const ${id} = add();\nadd().position.set(0, 0, 2).applyQuaternion(${id}.quaternion);`,
  (_, __, ___, id) =>
    `const ${id} = add();\nadd().position.set(0, 0, 2).applyEuler(${id}.rotation).multiply(${id}.scale);`,
  (_, __, ___, id) => `const ${id} = add();\n${id}.updateMatrixWorld();\n${id}.getWorldDirection(add().position);`,
  (_, __, ___, id) =>
    `const ${id} = add();\nconst { x: ${id}x } = ${id}.position;\nadd().position.set(${id}x, ...${id}.scale);`,
  (_, __, ___, id) => `const ${id} = add();\n${id}.rotateOnWorldAxis(new THREE.Vector3(1, 0, 0), 1);`,
  (_, __, ___, id) => `const ${id} = add();\n${id}.rotation.x = 1;\n${id}.rotation.reorder('YXZ');`,
  (_, __, ___, id) => `const ${id} = add();\nsnap(${id});`,
];
const statement = fc.tuple(fc.nat(STYLES.length - 1), number, number, number);
const step = fc.record({
  kind: fc.constantFrom(
    'move',
    'move',
    'move',
    'moveAlone',
    'moveTwo',
    'turn',
    'scale',
    'paint',
    'undo',
    'export',
    'reload',
  ),
  which: fc.nat(),
  by: fc.tuple(fc.constantFrom(1.5, -6, 0.1), fc.constantFrom(0, 0, 0, 2), fc.constantFrom(0, 0.25)),
});

function targetsOf({ scene, parts }: Game) {
  const objects: Object3D[] = [];
  scene.traverse((object) => objects.push(object));
  return objects
    .slice(1)
    .flatMap((object: any) =>
      object.isInstancedMesh ? [0, 1].map((index) => parts.targets.of(object, index)) : parts.targets.of(object),
    );
}

test('random edits of random levels reload as they were shown, and most moves reach the code', async () => {
  const moves = { all: 0, inCode: 0 };
  await fc.assert(
    fc.asyncProperty(
      fc.array(statement, { minLength: 2, maxLength: 6 }),
      fc.array(step, { minLength: 3, maxLength: 8 }),
      async (statements, steps) => {
        const code = statements.map(([style, a, b, c], index) => STYLES[style]!(a, b, c, `thing${index}`));
        const server = await serveGame([HELPERS, ...code].join('\n'), { packages: { noise: LIBRARY } });
        let game = await server.load();
        for (const { kind, which, by } of steps) {
          const all = targetsOf(game);
          const target = all[which % all.length]!;
          const turnTo = (pose: object) =>
            game.undo.step('Set', () => game.parts.edits.setAll(target, target.placement!.place(pose)));
          const { rotation, scale } = target.placement!.pose();
          if (kind === 'move') {
            const waiting = () =>
              JSON.stringify(game.changes.files.filter(({ name }) => name.isSource).map((file) => file.journal()));
            const before = waiting();
            game.move([...game.parts.targets.assemblyOf(target)], ...by);
            moves.all++;
            moves.inCode += Number(waiting() !== before);
          } else if (kind === 'moveAlone') game.move([target], ...by);
          else if (kind === 'moveTwo')
            game.move(game.parts.mover.movable([target, all[(which + 1) % all.length]!]), ...by);
          else if (kind === 'turn') turnTo({ rotation: [rotation[0], rotation[1] + by[0] / 3, rotation[2]] });
          else if (kind === 'scale') turnTo({ scale: new Vector3(...scale).multiplyScalar(1.5).toArray() });
          else if (kind === 'paint' && target.get('material.color'))
            game.set(target, 'material.color', [1, 0.2, Math.abs(by[0]) / 7.5]);
          else if (kind === 'undo') game.undo.travel(-1);
          else if (kind === 'export') await game.save();
          else if (kind === 'reload') game = await game.exportAndReload();
        }
        await game.exportAndReload();
      },
    ),
    { numRuns: Number(process.env.SCRIM_RUNS ?? 30) },
  );
  expect(moves.inCode / moves.all).toBeGreaterThan(0.3);
});
