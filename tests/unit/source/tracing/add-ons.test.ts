// Large real code must give the same results traced. These are three's add-ons, each with work to do.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { run } from '../traced.js';

const FOLDER = new URL('../../../../node_modules/three/examples/jsm/', import.meta.url);

/** A program with the add-ons that it imports. */
function withAddOns(main: string) {
  const files: Record<string, string> = { 'main.js': main };
  for (const paths = ['main.js']; paths.length > 0;) {
    const path = paths.pop()!;
    for (const [, specifier] of files[path]!.matchAll(/^\s*(?:import[^']*|\} )from '(\.[^']+)'/gm)) {
      const next = posix.join(posix.dirname(path), specifier!);
      if (!(next in files)) paths.push(next);
      files[next] ??= readFileSync(new URL(next, FOLDER), 'utf8');
    }
  }
  return files;
}

const WORK = {
  'math/Octree.js math/Capsule.js': `const tree = new Octree().fromGraphNode(new THREE.Mesh(knot));
    return [-1, 0, 0.7, 1].map((x) => tree.capsuleIntersect(new Capsule(new THREE.Vector3(x, 0, 0), new THREE.Vector3(x, 1, 0), 0.4)));`,
  'geometries/ConvexGeometry.js':
    'return new ConvexGeometry(new THREE.EllipseCurve().getPoints(40).map(({ x, y }, i) => new THREE.Vector3(x, y, i % 7))).attributes;',
  'geometries/TeapotGeometry.js geometries/RoundedBoxGeometry.js':
    'return [new TeapotGeometry(2, 5).attributes, new RoundedBoxGeometry(1, 2, 3, 3, 0.2).attributes];',
  'geometries/DecalGeometry.js':
    'return new DecalGeometry(new THREE.Mesh(knot), new THREE.Vector3(1, 0, 0), new THREE.Euler(0.1, 0.2, 0), new THREE.Vector3(1, 1, 1)).attributes;',
  'modifiers/TessellateModifier.js modifiers/EdgeSplitModifier.js':
    'return [new TessellateModifier(0.4, 2).modify(knot).attributes, new EdgeSplitModifier().modify(knot, 0.3).attributes];',
  'math/SimplexNoise.js math/ImprovedNoise.js': `const simplex = new SimplexNoise(), improved = new ImprovedNoise();
    return Array.from({ length: 3000 }, (_, i) => simplex.noise4d(i / 9, i / 7, 1, 2) + improved.noise(i / 5, 0.5, i / 3));`,
  'exporters/OBJExporter.js loaders/OBJLoader.js':
    'return new OBJLoader().parse(new OBJExporter().parse(new THREE.Mesh(knot))).children[0].geometry.attributes;',
  'loaders/GLTFLoader.js': `const nodes = [{ name: 'a', children: [1], translation: [1, 2, 3] }, { camera: 0, scale: [2, 2, 2] }];
    const cameras = [{ type: 'perspective', perspective: { yfov: 1, znear: 0.1 } }];
    return new GLTFLoader().parseAsync(JSON.stringify({ asset: { version: '2.0' }, scenes: [{ nodes: [0] }], nodes, cameras }), '').then(({ scene }) => scene.toJSON());`,
};

afterEach(() => vi.restoreAllMocks());

it.each(Object.entries(WORK))('%s', async (paths, work) => {
  const imports = paths.split(' ').map((path) => `import { ${posix.basename(path, '.js')} } from './${path}';\n`);
  const files = withAddOns(`${imports.join('')}import * as THREE from 'three';
    export function work(knot = new THREE.TorusKnotGeometry(1, 0.3, 24, 6)) { ${work} }`);
  const results: string[] = [];
  for (const mode of ['plain', 'traced'] as const) {
    let seed = 1;
    vi.spyOn(Math, 'random').mockImplementation(() => (seed = (seed * 16807) % 2147483647) / 2147483647);
    const { exports, tracer } = run(files, { mode });
    const result = JSON.stringify(await exports.work());
    expect(result.length).toBeGreaterThan(100);
    expect(tracer.files()).toHaveLength(mode === 'traced' ? Object.keys(files).length : 0);
    results.push(createHash('sha256').update(result).digest('hex'));
  }
  expect(results[1]).toBe(results[0]);
});
