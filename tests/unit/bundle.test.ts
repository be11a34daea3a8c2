import { join } from 'node:path';
import * as THREE from 'three';
import * as R113 from 'three-r113';
import { build } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { root } from '../../scripts/bundle.js';
import { leanClasses } from '../../scripts/lean-libraries.js';
import { leanMethods } from '../../scripts/lean-methods.js';
import { leanPixi } from '../../scripts/lean-pixi.js';
import { privateThree } from '../../scripts/private-three.js';
import { shortPrivates } from '../../scripts/short-privates.js';
import { folderWith } from './maps/support.js';

/** The exports of some code, bundled as the overlay is. */
async function bundled(code: string) {
  const [{ output }]: any = await build({
    configFile: false,
    logLevel: 'silent',
    plugins: [privateThree(), leanPixi(), leanClasses(), leanMethods(), shortPrivates()],
    build: { write: false, lib: { entry: join(folderWith({ 'a.ts': code }).root, 'a.ts'), formats: ['es'] } },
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
  expect(Array.from(whole!.skins[0].positions).slice(0, 8)).toEqual([0, 0, 3, 0, 98.5, 0, 100, 0]);
});

test('a method of three is kept if kept code names it, and the classes that games are given keep all', async () => {
  const own = await bundled(`export { Color, Matrix4, Quaternion, Ray, Vector2, Vector3 } from 'three';
    export const turn = (matrix, by) => matrix.makeRotationX(by)['makeShear'];`);
  expect(own.turn(new own.Matrix4(), 1)).toBeTypeOf('function');
  expect(own.Matrix4.prototype.makeRotationY).toBeUndefined();
  for (const name of ['Color', 'Quaternion', 'Ray', 'Vector2', 'Vector3'] as const) {
    expect(Reflect.ownKeys(own[name].prototype)).toEqual(Reflect.ownKeys(Reflect.get(THREE, name).prototype));
  }
  expect(own.Color.NAMES).toEqual(THREE.Color.NAMES);
});

test('a private member gets a short name only where every use of it is known', async () => {
  const { Counter, Child, Table } = await bundled(`
    export class Counter {
      private count = 1;
      private shared = 2;
      private twice = () => this.count * 2;
      constructor(private readonly step = 3, readonly label = 'a') {}
      private next() { const { count, step = 0 } = this; return (this.count = count + step); }
      private toJSON() { return 'kept'; }
      run(other: Counter) { return [this.next(), this.twice(), this.shared + other.shared, { count: 0 }]; }
    }
    export class Child extends Counter {
      private own = 9;
      both() { return [this.own, this.run(this)]; }
    }
    export class Table {
      private row = 5;
      private cell = 6;
      get(key: string) { return this[key] + this.cell + this.row; }
    }`);
  expect(new Child().both()).toEqual([9, [4, 8, 4, { count: 0 }]]);
  expect(Object.keys(new Counter()).filter((key) => !key.startsWith('$'))).toEqual(['shared', 'label']);
  expect(JSON.stringify(new Counter())).toBe('"kept"');
  expect(new Table().get('row')).toBe(16);
});

test("the bundled three-mesh-bvh sets no global, which a game's own copy would take for a clash", async () => {
  const page = {};
  vi.stubGlobal('window', page);
  onTestFinished(() => void vi.unstubAllGlobals());
  // The second export makes this a module that has not been imported before.
  await bundled(
    `export * from ${JSON.stringify(join(root, 'overlay/scene/picking/triangles.ts'))}; export const a = 1;`,
  );
  expect(page).toEqual({});
});
