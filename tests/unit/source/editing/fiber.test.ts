import * as three from 'three';
import { expect, test, vi } from 'vitest';
import { Runtime } from '../../../../src/source/runtime/tracer.js';
import { fiberRoot } from '../../fiber-root.js';
import { serveGame } from './game.js';

// React looks for the hook of its developer tools as it loads, so the runtime comes first, as it does in a page.
const tracer = new Runtime(globalThis);
const [react, jsx] = [await import('react'), await import('react/jsx-runtime')];
(await import('@react-three/fiber')).extend(three as any);

const GAME = `import { Scene } from 'three';
import { mount } from 'host';

const [Post, Tag] = [(props) => <mesh {...props}><boxGeometry /></mesh>, 'mesh'];
const Level = () => (
  <>
    <mesh name="ledge" position={[1, 2, 3]}><boxGeometry /></mesh>
    <mesh name="floor" position-y={-1}><boxGeometry /></mesh>
    <mesh name="aimed" ref={(mesh) => mesh?.lookAt(0, 0, 5)}><boxGeometry /></mesh>
    <Post name="post" position={[4, 0, 0]} />
    <Tag name="tagged" position={[6, 0, 0]}><boxGeometry /></Tag>
    <Post name="other" position={[5, 0, 0]} />
  </>
);
export const scene = new Scene();
export const ready = mount(scene, <Level />);
`;

test('an element gets a prop for an axis that it leaves out, unless other objects or other code would be affected', async () => {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
  async function mount(scene: three.Scene, element: any) {
    const root = await fiberRoot(scene);
    await react.act(async () => void root.render(element));
  }
  const packages = { react, 'react/jsx-runtime': jsx, host: { mount } };
  const server = await serveGame({ 'main.jsx': GAME }, { packages, tracer });
  const game = await server.load();
  expect(game.route('ledge', 'rotation').home).toMatchObject({ where: 'main.jsx:7' });
  for (const name of ['ledge', 'aimed', 'post', 'tagged']) game.set(name, 'rotation', [0, Math.PI / 4, 0]);
  game.set('ledge', 'scale', [2, 2, 2]);
  game.move(['floor'], 3, 1.5, 0);
  await game.exportAndReload();
  expect(server.changedLines()).toEqual([
    '<mesh name="ledge" position={[1, 2, 3]} rotation-y={Math.PI / 4} scale={2}><boxGeometry /></mesh>',
    '<mesh name="floor" position-y={0.5} position-x={3}><boxGeometry /></mesh>',
  ]);
  expect(server.overridden()).toHaveLength(3);
});
