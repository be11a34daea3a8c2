import * as three from 'three';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { fiberRoot } from '../../fiber-root.js';
import { Runtime } from '../../../../src/source/runtime/tracer.js';
import { run } from '../traced.js';

// React looks for the hook of its developer tools as it loads, so the runtime comes first, as it does in a page.
const tracer = new Runtime(globalThis);
vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
vi.stubGlobal('requestAnimationFrame', () => 0);
afterAll(() => vi.unstubAllGlobals());
const react = await import('react');
const jsx = await import('react/jsx-runtime');
const fiber = await import('@react-three/fiber');
fiber.extend(three as any);

/** Stands for a library's component, which is not traced and passes its props on. */
const Box = ({ args, children, name, position, scale }: any) =>
  react.createElement('mesh', { name, position, scale }, react.createElement('boxGeometry', { args }), children);

async function mount(code: string) {
  const packages = { react, 'react/jsx-runtime': jsx, '@react-three/fiber': fiber, library: { Box } };
  const program = run({ 'main.jsx': code }, { packages, tracer, hashOf: (text) => text });
  const scene = new three.Scene();
  const root = await fiberRoot(scene);
  const render = () => react.act(async () => void root.render(react.createElement(program.exports.default)));
  await render();
  return { ...program, render, find: (name: string): any[] => scene.getObjectsByProperty('name', name) };
}

describe('React Three Fiber', () => {
  it('props are followed onto objects, also through components', async () => {
    const { show, find, tracer } = await mount(`
      import { memo } from 'react';
      const Lamp = memo(({ power = 3, ...rest }) => <pointLight name="lamp" intensity={power * 2} color="gold" {...rest} />);
      function Crate(props) {
        return (
          <mesh name="crate" position={props.at} rotation-y={0.4} scale={1.5}>
            <boxGeometry args={[1, props.height, 1]} />
            <meshStandardMaterial color={0x884422} />
          </mesh>
        );
      }
      export default () => (
        <>
          {[[4, 5], [6, 7]].map(([x, z]) => <Crate key={x} at={[x, 0, z]} height={2.25} />)}
          <Lamp power={8} position-y={9} />
          <Lamp power={8.0} />
          <Lamp />
        </>
      );`);
    const crate = find('crate')[1];
    expect([show(crate.position, 'z'), show(crate.rotation, 'y'), show(crate.scale, 'x')]).toEqual(['7', '0.4', '1.5']);
    expect([show(crate.geometry.parameters, 'height'), show(crate.material, 'color')]).toEqual(['2.25', '0x884422']);
    const lamps = find('lamp');
    expect(lamps.map((lamp) => show(lamp, 'intensity'))).toEqual(['(8 * 2)', '(8.0 * 2)', '(3 * 2)']);
    expect([show(lamps[0].position, 'y'), show(lamps[0], 'color')]).toEqual(['9', '"gold"']);

    const { step } = tracer.originOf(crate)!;
    expect([step.construct!.callee, step.parent!.construct!.callee]).toEqual(['mesh', 'Crate']);
    expect(step.parent!.parent).toMatchObject({ kind: 'turn', index: 1 });
  });

  it("props are followed through a library's component, and those that it keeps have escaped", async () => {
    const { show, find, tracer, site } = await mount(`
      import { Box } from 'library';
      export default () => <Box name="box" position={[1.25, 2, 3]} scale={4} args={[5, 6, 7]} mass={80} />;`);
    const [box] = find('box');
    expect([show(box.position, 'x'), show(box.scale, 'y'), show(box.geometry.parameters, 'depth')]).toEqual([
      '1.25',
      '4',
      '7',
    ]);
    expect(tracer.escapesOf(site('1.25'))).toEqual([]);
    expect(tracer.escapesOf(site('80'))).toMatchObject([{ kind: 'call', construct: { callee: 'Box' } }]);
  });

  it('a number that useMemo keeps is followed in later renders, unless two components have it from different literals', async () => {
    const { find, show, tracer, site, render } = await mount(`
      import { useMemo } from 'react';
      const Post = ({ size }) => <mesh name="memo" scale={useMemo(() => size * 2, [size])} />;
      export default () => <><Post size={1.75} /><Post size={4.25} /><Post size={4.250} /></>;`);
    await render();
    expect(find('memo').map(({ scale }) => show(scale, 'x'))).toEqual(['(1.75 * 2)', '[8.5]', '[8.5]']);
    expect(['1.75', '4.25', '4.250'].map((token) => tracer.escapesOf(site(token)).length)).toEqual([0, 1, 1]);
  });

  it('a component that renders again counts once, and keeps a value that was set live', async () => {
    const { find, tracer, site, render } = await mount(`
      const Post = ({ x }) => <mesh name="post" position={[x, 0, 0]} />;
      export default () => <Post x={3.5} />;`);
    await render();
    const owners = tracer.dependentsOf(site('3.5')).flatMap(({ holder }) => tracer.ownerOf(holder) ?? []);
    expect(owners).toEqual(find('post'));

    expect(tracer.set(new Map([[site('3.5'), 9]])).reasons).toEqual([]);
    expect(find('post')[0].position.x).toBe(9);
    await render();
    expect(tracer.traceOf(find('post')[0].position, 'x')?.value).toBe(9);
  });
});
