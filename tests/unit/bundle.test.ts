import { join } from 'node:path';
import * as R113 from 'three-r113';
import { build } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { root } from '../../scripts/bundle.js';
import { leanClasses } from '../../scripts/lean-libraries.js';
import { leanPixi } from '../../scripts/lean-pixi.js';
import { privateThree } from '../../scripts/private-three.js';
import { folderWith } from './maps/support.js';

/** The exports of some code, bundled as the overlay is. */
async function bundled(code: string, plugins: any[] = [privateThree(), leanPixi(), leanClasses()]) {
  const [{ output }]: any = await build({
    configFile: false,
    logLevel: 'silent',
    plugins,
    build: { write: false, lib: { entry: join(folderWith({ 'a.js': code }).root, 'a.js'), formats: ['es'] } },
  });
  return import(`data:text/javascript;base64,${Buffer.from(output[0].code).toString('base64')}`);
}

test("the trimmed trees and the private math pick in a large mesh of the oldest three's", async () => {
  const triangles = JSON.stringify(join(root, 'overlay/scene/picking/triangles.ts'));
  const { Triangles, Ray, Vector3 } = await bundled(
    `export * from ${triangles}; export { Ray, Vector3 } from 'three';`,
  );
  const ground = new (R113 as any).PlaneBufferGeometry(10, 10, 60, 60);
  const [picker, ray] = [new Triangles(), new Ray(new Vector3(4.1, -4.3, 7), new Vector3(0, 0, -1))];
  // A cast that is not exact sees only what the trees hold.
  expect(picker.cast(ground, ray, 0, false)).toBe(Infinity);
  await vi.waitFor(() => expect(picker.cast(ground, ray, 0, false)).toBeCloseTo(7), { timeout: 20_000 });
});

test("the build refuses what is more than three's math", async () => {
  await expect(bundled(`export { PointLight } from 'three';`)).rejects.toThrow(/Only three's math.*PointLight/);
});

test('the trimmed Pixi gives the same skins and ribbons as the whole of it', async () => {
  // Whole Pixi makes a white canvas and asks for a shader's precision, even for a mesh that is never drawn.
  class Canvas {
    getContext = (kind: string) => (kind === '2d' ? { fillRect() {} } : null);
  }
  vi.stubGlobal('HTMLCanvasElement', Canvas);
  vi.stubGlobal('document', { createElement: () => new Canvas() });
  onTestFinished(() => void vi.unstubAllGlobals());
  const path = join(root, 'overlay/pixi/meshes.ts');
  const [trimmed, whole] = [await bundled(`export * from ${JSON.stringify(path)};`), await import(path)].map(
    ({ Meshes }) => {
      const meshes = new Meshes();
      const skins = [24, 7, 0].map((width) => meshes.skin({ width, height: 16 }, [1, 2, 3, 4], 100, 3));
      return { skins, rope: meshes.rope([0, 0, 10, 5, 20, -5], 3) };
    },
  );
  expect(trimmed).toEqual(whole);
  expect([...whole!.skins[0].positions.slice(0, 8)]).toEqual([0, 0, 3, 0, 98.5, 0, 100, 0]);
});
