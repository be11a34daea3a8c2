import {
  BoxGeometry,
  ConeGeometry,
  CylinderGeometry,
  IcosahedronGeometry,
  OctahedronGeometry,
  type BufferGeometry,
} from 'three';
import { merge, paint, roughen } from './painted.js';

const BARK = 0x7a5238;
const STONE = 0xa9adb5;
const MOSS = 0x86c556;

/** A shape that stands for the meshes whose names it matches. */
export interface Model {
  readonly matches: RegExp;
  readonly geometry: BufferGeometry;
  /** The radius and height of the part that blocks the player. */
  readonly trunk?: readonly [radius: number, height: number];
}

const post = (radius: number, height: number, color = BARK): BufferGeometry =>
  paint(new CylinderGeometry(radius * 0.7, radius, height + 4, 5, 1, true).translate(0, height / 2 - 2, 0), color);
const blob = (radius: number, color: number, x: number, y: number, z: number): BufferGeometry =>
  paint(roughen(new IcosahedronGeometry(radius), radius * 0.12).translate(x, y, z), color, 0.16);
const cone = (radius: number, height: number, y: number, color: number, sides = 7): BufferGeometry =>
  paint(new ConeGeometry(radius, height, sides).rotateY(y).translate(0, y + height / 2, 0), color, 0.16);
const around = (count: number, part: (index: number) => BufferGeometry): BufferGeometry[] =>
  Array.from({ length: count }, (_, index) => part(index).rotateY((index / count) * 2 * Math.PI));
const leafy = (dark: number, light: number): BufferGeometry =>
  merge(post(3.4, 30), blob(19, light, 0, 42, 0), blob(13, dark, 13, 32, 4), blob(12, dark, -12, 33, -5));

/** A five-pointed star, facing Z. */
export const STAR = merge(
  ...around(5, () => paint(new ConeGeometry(1.9, 4.6, 4).translate(0, 2.3, 0).rotateX(Math.PI / 2), 0xffffff)),
)
  .rotateX(-Math.PI / 2)
  .scale(1, 1, 0.7);

/** A cube of side 1, of stone under a layer of turf. */
export const BLOCK = merge(
  paint(new BoxGeometry(0.94, 0.84, 0.94, 2, 2, 2).translate(0, -0.08, 0), 0xe6d3b4, 0.14),
  paint(new BoxGeometry(1, 0.16, 1).translate(0, 0.42, 0), MOSS, 0.05),
);

/** A mossy ball of radius 1. */
export const BOULDER = paint(new IcosahedronGeometry(1.03, 1), (center) => (center.y > 0.72 ? MOSS : STONE), 0.16);

/** A crag whose level top is a square of side 1, half a unit above its origin. */
export const ISLE = merge(
  paint(new BoxGeometry(1, 0.12, 1, 4, 1, 4).translate(0, 0.44, 0), 0x8fd07a, 0.06),
  paint(new CylinderGeometry(0.68, 0.14, 0.88, 4, 3).rotateY(Math.PI / 4).translate(0, -0.06, 0), 0xd9b3b8, 0.3),
);

/** A few blades of grass. */
export const TUFT = merge(
  ...around(3, (index) =>
    paint(new ConeGeometry(0.7, 4 + index, 3, 1, true).translate(0.5, 2, 0).rotateZ(-0.3), 0x9ad65e),
  ),
);

/** A flower in each of four colours. */
export const FLOWERS = [0xffffff, 0xffd84d, 0xff9ec4, 0xb9a4ff].map((color) =>
  merge(cone(0.3, 5, -0.5, 0x70b050, 3), paint(new OctahedronGeometry(1.4).scale(1, 0.6, 1).translate(0, 4, 0), color)),
);

const CRATE: Model = { matches: /./, geometry: paint(new BoxGeometry(12, 12, 12).translate(0, 6, 0), 0xd9a066, 0.2) };

const MODELS: readonly Model[] = [
  {
    matches: /fir(?!e)|pine/i,
    geometry: merge(post(3, 14), cone(19, 28, 11, 0x2f7d55), cone(15, 25, 26, 0x38905c), cone(10, 23, 41, 0x46a366)),
    trunk: [3, 50],
  },
  { matches: /blossom/i, geometry: leafy(0xf08fb0, 0xffb7cd), trunk: [3, 40] },
  { matches: /maple|acacia|savannah/i, geometry: leafy(0xe58a35, 0xf5b342), trunk: [3, 40] },
  { matches: /tree|oak/i, geometry: leafy(0x4d9e45, 0x6fbb4c), trunk: [3, 40] },
  { matches: /shrub|bush|f[ae]rn|plant/i, geometry: merge(blob(7, 0x4fa34c, 0, 3, 0), blob(5, 0x6cba52, 6, 2, 2)) },
  { matches: /grass/i, geometry: TUFT },
  { matches: /shroom/i, geometry: merge(post(1.6, 5, 0xfff3e0), cone(5, 3.6, 4.4, 0xe5484d, 8)) },
  { matches: /slab/i, geometry: blob(14, STONE, 0, 0, 0).scale(1.4, 0.35, 1.1) },
  { matches: /rock|den|grave/i, geometry: merge(blob(8, STONE, 0, 2, 0), blob(4.5, STONE, 7, 1, 3)) },
  { matches: /crystal/i, geometry: merge(...around(3, (i) => cone(3, 14 + i * 5, -1, 0x9be3ff, 4).rotateZ(0.25))) },
  { matches: /bubble|waterfall/i, geometry: blob(6, 0xbfe8ff, 0, 0, 0) },
  {
    matches: /tent/i,
    geometry: merge(cone(20, 30, -1, 0xf7e3bd, 6), cone(7.2, 10.5, 19, 0xd9534a, 6)),
    trunk: [15, 20],
  },
  { matches: /post/i, geometry: post(1.2, 22), trunk: [1, 22] },
  {
    matches: /campfire/i,
    geometry: merge(
      ...around(8, () => blob(2.2, STONE, 7, 1, 0)),
      ...around(4, () => post(1, 6).rotateZ(0.9).translate(4, 1, 0)),
    ),
  },
];

/** The model for a mesh's name. Real maps name meshes that the demo lacks, and get the nearest, or a crate. */
export function modelFor(name: string): Model {
  return MODELS.find((model) => model.matches.test(name)) ?? CRATE;
}
