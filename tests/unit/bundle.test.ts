import { join } from 'node:path';
import * as R113 from 'three-r113';
import { build } from 'vite';
import { expect, test, vi } from 'vitest';
import { root } from '../../scripts/bundle.js';
import { leanClasses } from '../../scripts/lean-libraries.js';
import { privateThree } from '../../scripts/private-three.js';
import { folderWith } from './maps/support.js';

/** The exports of some code, bundled as the overlay is. */
async function bundled(code: string) {
  const [{ output }]: any = await build({
    configFile: false,
    logLevel: 'silent',
    plugins: [privateThree(), leanClasses()],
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
