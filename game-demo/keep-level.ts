import { Vector3, type BufferGeometry, type Material, type Mesh } from 'three';
import type { LevelEntry } from './level-files.js';
import { Level } from './level.js';
import { buildKeep, STARS } from './levels/Keep/keep.js';
import type { Body } from './player/body.js';
import type { CameraRay } from './player/camera-ray.js';
import { Portal } from './portal.js';
import { starThing } from './star.js';
import type { Thing } from './thing.js';

/** The level that is built in code. */
export class KeepLevel extends Level {
  readonly mood = { zenith: '#3f7fd6', horizon: '#dcecf7', sunlight: '#fff1d6', sight: 1100 };
  private readonly solids = buildKeep(this.root);
  private readonly meshes = this.root.children.filter(
    (child): child is Mesh<BufferGeometry, Material> => 'isMesh' in child,
  );

  constructor(entry: LevelEntry) {
    super(entry);
    this.notices.push('The Keep is typed into levels/Keep/keep.ts. Drag something, and F9 changes that code.');
    STARS.forEach(([x, y, z], index) => this.put(`star ${index}`, 'Star', {})!.object.position.set(x, y, z));
    this.put('portal', 'Portal', { radius: 11, destination: 'Meadow' })!.object.position.set(96, 13, 60);
  }

  spawnPoint(): Vector3 {
    return new Vector3(0, 0, 50);
  }

  groundAt(): number {
    return -Infinity;
  }

  override collide(body: Body): void {
    for (const { center, size } of this.solids) body.hitBox(center, size);
  }

  override blockCamera(ray: CameraRay): void {
    for (const { center, size } of this.solids) ray.hitBox(center, size);
  }

  override dispose(): void {
    super.dispose();
    for (const { geometry, material } of this.meshes) for (const part of [geometry, material]) part.dispose();
  }

  protected make(kind: string): Thing {
    return kind === 'Portal' ? new Portal(0x2fc46a) : starThing();
  }
}
