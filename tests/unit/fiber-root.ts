import type { Scene } from 'three';

/** A root of React Three Fiber with no canvas and no frame loop. Drawing only updates the scene's matrices. */
export async function fiberRoot(scene: Scene) {
  // It is loaded late, since a tracer must have set its hook before.
  const { createRoot } = await import('@react-three/fiber');
  const root = createRoot({} as any);
  const gl = { render: () => scene.updateMatrixWorld(), setSize() {}, setPixelRatio() {} };
  const size = { width: 1, height: 1, top: 0, left: 0 };
  await root.configure({ gl, scene, frameloop: 'never', size, dpr: 1 } as any);
  return root;
}
