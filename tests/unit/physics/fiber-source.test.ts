import * as three from 'three';
import { expect, test, vi } from 'vitest';
import { fiberRoot } from '../fiber-root.js';
import { Runtime } from '../../../src/source/runtime/tracer.js';
import { idle } from '../saving/page.js';
import { serveGame } from '../source/editing/game.js';
import { rounded, watch } from './games.js';

// React looks for the hook of its developer tools as it loads, so the runtime comes first, as it does in a page.
const tracer = new Runtime(globalThis);
const [react, jsx, fiber] = [
  await import('react'),
  await import('react/jsx-runtime'),
  await import('@react-three/fiber'),
];
const rapier = await import('@react-three/rapier');
fiber.extend(three as any);

const GAME = `import { Scene } from 'three';
import { Suspense } from 'react';
import { BallCollider, Physics, RigidBody } from '@react-three/rapier';
import { mount } from 'host';

function Level() {
  return (
    <>
      <RigidBody name="ledge" type="fixed" position={[-3, 2, 0]}>
        <mesh><boxGeometry args={[3, 0.5, 3]} /></mesh>
      </RigidBody>
      <RigidBody name="ball" colliders={false} position={[-3, 3, 0]}>
        <BallCollider args={[0.5]} mass={2} />
        <mesh><sphereGeometry args={[0.5]} /></mesh>
      </RigidBody>
    </>
  );
}
export const scene = new Scene();
export const ready = mount(scene, <Suspense><Physics><Level /><Lamp /></Physics></Suspense>);
function Lamp() { return <pointLight />; }
`;

test('the position of a RigidBody changes in the code, and that of its neighbour does not', async () => {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
  vi.stubGlobal('requestAnimationFrame', () => 0);
  let [store, seconds]: [any, number] = [undefined, 0];
  async function mount(scene: three.Scene, element: any) {
    const root = await fiberRoot(scene);
    await react.act(async () => void (store = root.render(element)));
    while (scene.children.length === 0) await react.act(idle as () => Promise<void>);
  }
  const play = async (frames: number) => {
    for (let frame = 0; frame < frames; frame++) store.getState().advance((seconds += 1 / 50));
    await idle();
  };
  const packages = { react, 'react/jsx-runtime': jsx, '@react-three/rapier': rapier, host: { mount } };
  const server = await serveGame({ 'main.jsx': GAME }, { packages, tracer, watch });
  const game = await server.load();
  await play(150);
  expect(game.targetOf(game.scene.getObjectByProperty('isLight', true)!).label).toBe('Lamp · main.jsx:21');
  game.move(['ledge'], 4, 0, 0);
  await play(40);
  expect([game.named('ball').position.x, game.named('ball').position.y < 1]).toEqual([expect.closeTo(-3), true]);
  game.set('ball', 'position', [1, 4, 0]);
  await play(100);
  expect(rounded(game.named('ball').position)).toEqual([1, 2.75, 0]);
  await game.save();
  expect(server.changedLines()).toEqual([
    '<RigidBody name="ledge" type="fixed" position={[1, 2, 0]}>',
    '<RigidBody name="ball" colliders={false} position={[1, 4, 0]}>',
  ]);
});
