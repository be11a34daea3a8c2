import type { Object3D } from 'three';
import type { IconName } from '../../src/paint/icons.js';
import { primitiveMakers, type PrimitiveMakers } from '../scene/primitives.js';
import type { Creatable } from '../scene/targets/catalogue.js';
import type { Targets } from '../scene/targets/targets.js';

const ICONS: Readonly<Record<keyof PrimitiveMakers, IconName>> = {
  Box: 'box',
  Sphere: 'circle',
  'Point light': 'lightbulb',
  Group: 'folder',
};
/** While the scene lacks a class, it is searched again after this many frames. */
const SEARCH_FRAMES = 120;

/** Gives what lists plain objects for blocking out an idea in any scene. Call that once in a frame. */
export function primitives(targets: Targets): () => readonly Creatable[] {
  let found: Creatable[] = [];
  let searched: Object3D | undefined;
  let frames = 0;
  return () => {
    const isDue = found.length < Object.keys(ICONS).length && ++frames % SEARCH_FRAMES === 0;
    if (searched === targets.scene && !isDue) return found;
    searched = targets.scene;
    return (found = Object.entries(primitiveMakers(searched)).map(([label, make]) => ({
      label,
      icon: ICONS[label as keyof PrimitiveMakers],
      group: 'Scene',
      create() {
        const target = targets.own(Object.assign(make(), { name: label }));
        target.home = { parent: targets.scene, index: Infinity };
        return target;
      },
    })));
  };
}
