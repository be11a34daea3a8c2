// Strict mode makes a world, frees it, and makes another.
import { Canvas, useFrame } from '@react-three/fiber';
import { Physics, RigidBody } from '@react-three/rapier';
import { StrictMode, Suspense, useRef } from 'react';
import { createRoot } from 'react-dom/client';

function Level() {
  const [platform, ball] = [useRef(), useRef()];
  useFrame(({ camera }) => (window.game ??= { platform: platform.current.parent, ball: ball.current.parent, camera }));
  return (
    <>
      <RigidBody type="fixed">
        <mesh position={[0, -0.25, 0]}>
          <boxGeometry args={[30, 0.5, 30]} />
          <meshLambertMaterial color="#556655" />
        </mesh>
      </RigidBody>
      <RigidBody type="fixed" position={[-3, 2, 0]}>
        <mesh ref={platform}>
          <boxGeometry args={[3, 0.5, 3]} />
          <meshLambertMaterial color="#aa7744" />
        </mesh>
      </RigidBody>
      <RigidBody colliders="ball" density={3.82} position={[-3, 3, 0]}>
        <mesh ref={ball}>
          <sphereGeometry args={[0.5]} />
          <meshLambertMaterial color="#dd4466" />
        </mesh>
      </RigidBody>
    </>
  );
}

createRoot(document.querySelector('#root')).render(
  <StrictMode>
    <Canvas camera={{ position: [3, 7, 14], fov: 50 }} onCreated={({ camera }) => camera.lookAt(3, 1, 0)}>
      <color attach="background" args={['#24303c']} />
      <hemisphereLight args={[0xffffff, 0x334455, 2]} />
      <Suspense>
        <Physics gravity={[0, -20, 0]}>
          <Level />
        </Physics>
      </Suspense>
    </Canvas>
  </StrictMode>,
);
