// Small programs in the styles that games are written in.
import * as cannon from 'cannon-es';
import { Group } from 'three';
import { transformWithOxc } from 'vite';
import { describe, expect, it } from 'vitest';
import { instrument } from '../../../../overlay/node/instrument/index.js';
import { run } from '../traced.js';

const HEAD = `import * as THREE from 'three'; import * as CANNON from 'cannon-es'; import { load, frames, requestAnimationFrame } from 'host';
  export const scene = new THREE.Scene();\n`;

/** Runs a game for long enough to spend its budgets, and gives the last object in its scene. */
async function play(code: string) {
  let frames: ((time: number) => void)[] = [];
  const host = {
    load: (_: string, done: (gltf: object) => void) => queueMicrotask(() => done({ scene: new Group() })),
    requestAnimationFrame: (frame: () => void) => frames.push(frame),
  };
  const program = run({ 'main.ts': HEAD + code }, { packages: { 'cannon-es': cannon, host } });
  await new Promise((resolve) => setImmediate(resolve));
  for (let time = 0; time < 400; time++) {
    const due = frames;
    frames = [];
    for (const frame of due) frame(time);
  }
  return { ...program, last: program.exports.scene.children.at(-1) };
}

describe('the place of an object stays editable in', () => {
  it.each([
    [
      'an engine class with a world, a loop and a collider list',
      `class World {
        colliders: THREE.Box3[] = [];
        constructor(private scene: THREE.Scene) { this.wall(0, 0, 8, 1); this.wall(7.25, 3, 1, 6); }
        wall(x: number, z: number, w: number, d: number, h = 3) {
          const mesh = new THREE.Mesh(new THREE.BoxGeometry(w, h, d));
          mesh.position.set(x, h / 2, z);
          this.scene.add(mesh);
          this.colliders.push(new THREE.Box3(new THREE.Vector3(x - w / 2, 0, z - d / 2), new THREE.Vector3(x + w / 2, h, z + d / 2)));
        }
      }
      class Game {
        world = new World(scene);
        player = new THREE.Vector3();
        loop = () => {
          requestAnimationFrame(this.loop);
          for (const box of this.world.colliders) if (this.player.x > box.min.x && box.containsPoint(this.player)) this.player.x -= 0.1;
        };
      }
      new Game().loop();`,
      'mesh',
    ],
    [
      "a loader's callback",
      `function prop(url, { x, z }, size = 1) { load(url, ({ scene: model }) => { model.position.set(x, 0, z); model.scale.setScalar(size); scene.add(model); }); }
      [{ x: 1, z: 2 }, { x: 7.25, z: 2 }].forEach((spot) => prop('a.glb', spot));`,
      'model',
    ],
    [
      'an async start after a terrain',
      `const bump = (x, z) => Math.sin(x * 0.3) * Math.cos(z * 0.2);
      async function start() {
        const ground = new THREE.PlaneGeometry(90, 90, 90, 90), points = ground.attributes.position;
        for (let i = 0; i < points.count; i++) points.setZ(i, bump(points.getX(i), points.getY(i)));
        const [model] = await Promise.all([new Promise((done) => load('a.glb', done))]);
        for (const [x, z] of [[1, 2], [7.25, 4]]) { const hut = model.scene.clone(); hut.position.set(x, bump(x, z), z); scene.add(hut); }
      }
      start();`,
      'hut',
    ],
    [
      'a level that a frame builds',
      `const LEVELS = [{ coins: [{ at: [1, 2] }, { at: [7.25, 2] }] }];
      const makers = { coin: ({ at: [x, z] }) => new THREE.Mesh().translateX(x).translateZ(z) };
      function enter(index) { scene.clear(); for (const row of LEVELS[index].coins) { const coin = makers['co' + 'in'](row); scene.add(coin); } }
      function frame(time) { requestAnimationFrame(frame); if (time % 150 === 0) enter(0); for (const coin of scene.children) coin.rotation.y += 0.1; }
      requestAnimationFrame(frame);`,
      'coin',
    ],
    [
      'a physics body',
      `const world = new CANNON.World();
      function crate(x) {
        const body = new CANNON.Body({ mass: 0, position: new CANNON.Vec3(x, 1, 0) }), box = new THREE.Mesh();
        box.position.copy(body.position);
        world.addBody(body);
        scene.add(box);
      }
      crate(7.25);`,
      'box',
    ],
    [
      'a scatter that keeps clear of it',
      `const HOUSES = [{ x: 7.25, z: 0 }];
      const isClear = (x, z) => HOUSES.every((house) => Math.hypot(house.x - x, house.z - z) > 3);
      for (let tries = 0; tries < 300; tries++) { const x = Math.random() * 40, z = Math.random() * 40; if (isClear(x, z)) scene.add(new THREE.Mesh().translateX(x)); }
      for (const { x } of HOUSES) { const house = new THREE.Group(); house.position.x = x; scene.add(house); }`,
      'house',
    ],
  ])('%s', async (_, code, name) => {
    const { last, tracer, site, show } = await play(code);
    const moved = new Map([[site('7.25'), 9]]);
    expect(show(last.position, 'x')).toMatch(/^7\.25$|^\(\[0\] \+ 7\.25\)$/);
    expect(tracer.originOf(last)?.name).toBe(name);
    expect(tracer.isSharedByBudget(site('7.25'))).toBe(false);
    const risks = tracer
      .escapesOf(site('7.25'))
      .filter((escape) => !escape.isRecurring && !escape.isSame(moved) && (escape.hasResult || escape.kind !== 'call'));
    expect(risks.map(({ kind, construct }) => `${kind} ${construct?.callee}`)).toEqual([]);
    tracer.set(moved);
    expect(last.position.x).toBe(9);
  });
});

it("React's fast refresh registers the same components, whose signatures an edit elsewhere leaves alone", async () => {
  const app = (before: string) => `import { memo, useState } from 'react'; ${before}
    const START = 3;
    function useLives() { const [lives] = useState(START * 2); return lives; }
    const Life = memo(({ x }) => <mesh position-x={x} />);
    export const Bar = ({ gap = 2 }) => <Life x={useLives() * gap} />;
    export default function App() { const [open] = useState(false); return open && <Bar />; }`;
  const refreshed = async (code: string) => {
    const compiled = (await transformWithOxc(code, 'app.jsx', { jsx: { refresh: { emitFullSignatures: true } } })).code;
    const found = (pattern: RegExp) => [...compiled.matchAll(pattern)].map(([, text]) => text!).sort();
    return { names: found(/\$RefreshReg\$\(\w+, "([\w$]+)"/g), signatures: found(/^_s\d*\((\w+, ".*")/gm) };
  };
  const traced = (text: string) =>
    refreshed(instrument(text, { path: 'app.jsx', hash: text, language: 'jsx', kind: 'module' }).code);
  const [plain, first, edited] = [
    await refreshed(app('')),
    await traced(app('')),
    await traced(app('console.log(1, 2);')),
  ];
  expect(first.names).toEqual(expect.arrayContaining(plain.names.filter((name) => !name.includes('$'))));
  expect(first.signatures).toHaveLength(3);
  expect(edited.signatures).toEqual(first.signatures);
});
