import { BoxGeometry, Group, Mesh, MeshStandardMaterial, type Object3D, PointLight, SphereGeometry } from 'three';
import type { IconName } from '../../src/paint/icons.js';
import type { Creatable } from '../saving/keeper.js';
import type { Targets } from '../scene/targets/targets.js';

const clay = (): MeshStandardMaterial => new MeshStandardMaterial({ color: 0xb8bcc4 });

const MAKERS: readonly (readonly [label: string, icon: IconName, make: () => Object3D])[] = [
  ['Box', 'box', () => new Mesh(new BoxGeometry(), clay())],
  ['Sphere', 'circle', () => new Mesh(new SphereGeometry(0.5), clay())],
  ['Point light', 'lightbulb', () => new PointLight(0xffffff, 10)],
  ['Group', 'folder', () => new Group()],
];

/** Plain objects for blocking out an idea in any scene. */
export function primitives(targets: Targets): Creatable[] {
  return MAKERS.map(([label, icon, make]) => ({
    label,
    icon,
    group: 'Scene',
    create() {
      const target = targets.own(Object.assign(make(), { name: label }));
      target.home = { parent: targets.scene, index: Infinity };
      return target;
    },
  }));
}
