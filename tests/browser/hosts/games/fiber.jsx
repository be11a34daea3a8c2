// A React Three Fiber game. With `?recipe` it has the component from docs/adding-to-a-game.md.
import { Canvas, useThree } from '@react-three/fiber';
import { StrictMode, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';

function Scrim() {
  const get = useThree((state) => state.get);
  useEffect(() => {
    if (!import.meta.env.DEV) return;
    const attached = import('three-scrim').then(({ attach }) =>
      attach({ renderer: get().gl, scene: get().scene, camera: () => get().camera }),
    );
    return () => void attached.then((overlay) => overlay.dispose());
  }, [get]);
  return null;
}

function Yard() {
  const { gl, scene, camera } = useThree();
  const [clicks, setClicks] = useState(0);
  useEffect(() => {
    window.game = { renderer: gl, scene, camera, crate: scene.getObjectByName('crate'), clicks };
  }, [gl, scene, camera, clicks]);
  return (
    <>
      <color attach="background" args={[0x336699]} />
      <mesh name="crate" position={[0, 0.5, 0]} onClick={() => setClicks(clicks + 1)}>
        <boxGeometry />
        <meshBasicMaterial color={0xff00ff} />
      </mesh>
    </>
  );
}

createRoot(document.querySelector('#root')).render(
  <StrictMode>
    <Canvas flat frameloop="demand" gl={{ antialias: false }} camera={{ position: [1.5, 4, 8], fov: 50 }}>
      <Yard />
      {location.search === '?recipe' && <Scrim />}
    </Canvas>
  </StrictMode>,
);
