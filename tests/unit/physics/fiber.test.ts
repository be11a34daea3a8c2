// React Three Rapier keeps the pairs of bodies and objects to itself, and copies poses in ways of its own.
import * as fiber from '@react-three/fiber';
import { InstancedRigidBodies, Physics, RigidBody, useRapier } from '@react-three/rapier';
import { act, createElement as h, createRef, StrictMode, Suspense } from 'react';
import * as three from 'three';
import { expect, test, vi } from 'vitest';
import { fiberRoot } from '../fiber-root.js';
import { newRegistry } from '../../../overlay/physics/worlds.js';
import { worldOf } from '../editor/desk.js';
import { idle, openPage } from '../saving/page.js';
import { rounded, watch } from './games.js';

fiber.extend(three as any);

const box = (name: string, props = {}, size = [1, 1, 1]) =>
  h('mesh', { name, ...props }, h('boxGeometry', { args: size }));

async function mount(registry: ReturnType<typeof watch>, ...level: any[]) {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
  vi.stubGlobal('requestAnimationFrame', () => 0);
  const scene = new three.Scene();
  const root = await fiberRoot(scene);
  let world: any;
  const Grab = () => ((world = useRapier().world), null);
  const floor = h(RigidBody, { type: 'fixed' }, box('floor', { position: [0, -0.5, 0] }, [40, 1, 40]));
  let store: any;
  await act(
    async () =>
      void (store = root.render(h(StrictMode, {}, h(Suspense, {}, h(Physics, {} as any, h(Grab), floor, ...level))))),
  );
  while (!scene.getObjectByName('floor')) await act(idle as () => Promise<void>);
  let seconds = 0;
  const play = (frames: number) => {
    for (let frame = 0; frame < frames; frame++) store.getState().advance((seconds += 1 / 50));
  };
  play(3);
  const page = await openPage({}, { scene, registry });
  const { undo, mover, targets } = page.parts;
  const find = (name: string) => scene.getObjectByName(name)!;
  return {
    ...page,
    world,
    play,
    find,
    unmount: () => act(async () => root.render(null)),
    async move(name: string, by: number[], instance?: number) {
      undo.step('Move', () => mover.moveBy(targets.of(find(name), instance), new three.Vector3(...by)));
      await idle();
      play(5);
    },
  };
}

test('a group of bodies, a mesh in a body and an instance each move once', async () => {
  const [ledge, crate, many] = [createRef<any>(), createRef<any>(), createRef<any>()];
  const instances = [0, 1].map((key) => ({ key, position: [-8 - key * 2, 0.5, 0] as [number, number, number] }));
  const game = await mount(
    watch(),
    h(
      'group',
      { name: 'hut', position: [3, 0, 0] },
      h(
        RigidBody,
        { ref: ledge, type: 'fixed', position: [2, 2, 0] },
        box('ledge'),
        box('step', { position: [2, 0, 0] }),
      ),
      h(RigidBody, { ref: crate, position: [-1, 0.5, 0] }, box('crate')),
    ),
    h(
      InstancedRigidBodies,
      { ref: many, instances } as any,
      h('instancedMesh', { name: 'many', args: [undefined, undefined, 2] }, h('boxGeometry')),
    ),
  );
  await game.move('hut', [0, 0, 5]);
  const places = [
    ledge.current.translation(),
    worldOf(game.find('ledge')),
    crate.current.translation(),
    worldOf(game.find('crate')),
  ];
  expect(places.map((each) => rounded(each).join())).toEqual(['5,2,5', '5,2,5', '2,0.5,5', '2,0.5,5']);

  await game.move('step', [0, 1, 0]);
  const colliders = [0, 1].map((index) => ledge.current.collider(index).translation());
  expect([...colliders, worldOf(game.find('step'))].map((each) => rounded(each).join())).toEqual([
    '5,2,5',
    '7,3,5',
    '7,3,5',
  ]);

  await game.move('many', [0, 0, 4], 1);
  expect(many.current.map((body: any) => rounded(body.translation()).join())).toEqual(['-8,0.5,0', '-10,0.5,4']);
  expect(game.toasts).toEqual([]);
});

test('the world of useRapier() can be handed over, and no new one is made once it is freed', async () => {
  const ledge = createRef<any>();
  const game = await mount(
    newRegistry(),
    h(RigidBody, { ref: ledge, name: 'ledge', type: 'fixed', position: [2, 2, 0] }, box('')),
  );
  const { simulation } = game.view as any;
  simulation.addWorld(game.world);
  await idle();
  await game.move('ledge', [1, 0, 0]);
  expect(rounded(ledge.current.translation())).toEqual([3, 2, 0]);
  await game.unmount();
  const later = watch();
  game.parts.undo.travel(-1);
  await idle();
  game.emit('disposed');
  expect([simulation.pairs(), later.worlds]).toEqual([[], []]);
});
