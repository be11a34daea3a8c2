import type { Fields, KindDescription, Placement } from '../../types.js';
import { asNumber, isList, shortenFactor } from '../../values.js';
import { MESH, POINT, roundPlacement, sizedPlacement, volumePlacement } from './placements.js';
import { color, flag, optional, real, sound, vector, words, type Slot } from './slots.js';

/** One kind of section: how the editor sees it, and how its lines hold its fields. */
export interface Section extends KindDescription {
  readonly defaults: Fields;
  readonly slots: readonly Slot[];
  /** What the game does with lines beyond the slots: skips the section, ignores them, or reads each as a file name. */
  readonly extra: 'skipped' | 'ignored' | 'files';
  /** Which one counts when the section is repeated; absent if all do. */
  readonly winner?: 'first' | 'last';
  /** How many of its lines, from the first, name side files. */
  readonly namesFiles?: number;
  /** How many of them the game makes. */
  readonly limit?: number;
}

const WATER_SIDE = 500;
const GATE_DIAMETER = 80;
const XZ = { parts: ['X', 'Z'] };

/** The slot of every placed thing. */
export const position = vector('position', 'Position', [0, 0, 0]);
const radius = (initial: number): Slot => real('radius', 'Radius', initial, { min: 0 });
const material = (initial: string): Slot => words('material', 'Material', initial);
const destination = words('destination', 'Destination', 'Default', { hint: 'The folder name of a map' });
const solidInside = flag('solid', 'Solid inside', true);
const meshes = [1, 2, 3].map((n) => words(`mesh${n}`, `Mesh ${n}`, 'tree.mesh'));

/** Describes a kind by its slots. Its title is the first of its texts. */
export function section(
  kind: string,
  [icon, tint]: readonly [string, number],
  slots: readonly Slot[],
  rest: Partial<Section> = {},
): Section {
  const named = slots.find((slot) => slot === destination) ?? slots.find(({ field }) => field.type === 'text');
  return {
    kind,
    icon,
    color: tint,
    slots,
    extra: slots.some((slot) => slot.optional) ? 'ignored' : 'skipped',
    fields: slots.map((slot) => slot.field),
    defaults: Object.fromEntries(slots.map((slot) => [slot.field.name, slot.initial])),
    title(fields) {
      const name = named && fields[named.field.name];
      return typeof name === 'string' ? name : '';
    },
    ...rest,
  };
}

function setting(kind: string, slots: readonly Slot[], rest: Partial<Section> = {}): Section {
  return section(kind, ['settings', 0x9aa4b2], slots, { winner: 'last', ...rest });
}

function fileList(kind: string): Section {
  return section(kind, ['file-text', 0x9aa4b2], [], {
    extra: 'files',
    namesFiles: Infinity,
    fields: [{ name: 'files', label: 'Files', type: 'list', hint: "Placement files in the map's folder" }],
    defaults: { files: [`${kind}.cfg`] },
    title: ({ files }) => (isList(files) ? files.filter((file) => typeof file === 'string').join(', ') : ''),
  });
}

const WATER: Placement = volumePlacement({
  type: 'plane',
  size: (fields) => [asNumber(fields.scaleX) * WATER_SIDE, 0, asNumber(fields.scaleZ) * WATER_SIDE],
  store: (size, fields) => ({
    scaleX: shortenFactor(size[0] / WATER_SIDE, asNumber(fields.scaleX)),
    scaleZ: shortenFactor(size[2] / WATER_SIDE, asNumber(fields.scaleZ)),
  }),
});

const FILE_LISTS = ['Trees', 'Bushes', 'FloatingBushes', 'NewTrees', 'NewBushes', 'NewFloatingBushes'];

/** Every section that the game knows. */
export const SECTIONS: readonly Section[] = [
  section(
    'Object',
    ['shapes', 0xc9d1d9],
    [
      words('mesh', 'Mesh', 'rock.mesh'),
      position,
      vector('scale', 'Scale', [1, 1, 1], { step: 0.01 }),
      vector('rotation', 'Rotation', [0, 0, 0], { unit: 'degrees' }),
      sound(),
      optional(material('')),
    ],
    { placement: MESH },
  ),
  section(
    'WaterPlane',
    ['waves', 0x4aa8ff],
    [
      position,
      real('scaleX', 'Scale X', 0.2, { min: 0, step: 0.01, hint: `1 is ${WATER_SIDE} units` }),
      real('scaleZ', 'Scale Z', 0.2, { min: 0, step: 0.01, hint: `1 is ${WATER_SIDE} units` }),
      optional(material('Terrain/CalmWater')),
      sound(),
      optional(flag('solid', 'Solid', false)),
    ],
    { placement: WATER },
  ),
  section('Portal', ['circle-dot', 0xc084fc], [position, radius(15), destination], {
    placement: roundPlacement('sphere'),
  }),
  section(
    'Gate',
    ['door-open', 0xf472b6],
    [
      material('GateMat/Default'),
      position,
      destination,
      vector('arrival', 'Arrival', [0, 0], { hint: 'In the destination map: x z on the ground, or x y z' }, [2, 3]),
    ],
    {
      extra: 'ignored',
      placement: volumePlacement({ type: 'sphere', size: () => [GATE_DIAMETER, GATE_DIAMETER, GATE_DIAMETER] }),
    },
  ),
  section('Particle', ['sparkles', 0xfb923c], [words('template', 'Template', 'Fire'), position, sound()], {
    placement: POINT,
  }),
  section('Light', ['lightbulb', 0xfde047], [position, color('color', 'Color', [1, 1, 1])], {
    placement: POINT,
    limit: 3,
  }),
  section(
    'Billboard',
    ['image', 0x5eead4],
    [position, vector('size', 'Size', [20, 20], { min: 0, parts: ['W', 'H'] }), material('BaseWhite')],
    { placement: sizedPlacement('billboard', [0, 1]) },
  ),
  section(
    'CollBox',
    ['box', 0x4ade80],
    [
      vector('position', 'Position', [0, 0, 0], { hint: 'The centre of the bottom face' }),
      vector('size', 'Size', [20, 20, 20], { min: 0 }),
    ],
    { placement: sizedPlacement('box', [0, 1, 2], true) },
  ),
  section('CollSphere', ['circle', 0x4ade80], [position, radius(10)], { placement: roundPlacement('sphere') }),
  section('SphereWall', ['cylinder', 0xf87171], [position, radius(20), solidInside], {
    placement: roundPlacement('column'),
  }),
  section(
    'BoxWall',
    ['square-dashed', 0xf87171],
    [position, vector('size', 'Size', [40, 40], { min: 0, ...XZ }), solidInside],
    { placement: sizedPlacement('wall', [0, 2]) },
  ),
  setting(
    'Initialize',
    [
      words('terrain', 'Terrain', 'terrain.cfg'),
      real('width', 'Width', 5000, { min: 0 }),
      real('depth', 'Depth', 5000, { min: 0 }),
      vector('spawn', 'Spawn', [2500, 2500, 100], { parts: ['X', 'Z', 'Spread'] }),
      optional(vector('margins', 'Margins', [50, 50], XZ)),
    ],
    { winner: 'first', namesFiles: 1 },
  ),
  setting('WeatherCycle', [words('name', 'Name', 'Rain')]),
  setting('Interior', [
    real('ceilingHeight', 'Ceiling height', 500),
    material('BaseWhite'),
    optional(color('fog', 'Fog', [0.06, 0.05, 0.07])),
  ]),
  setting('MapEffect', [words('template', 'Template', 'Fire')]),
  setting('FreezeTime', [real('time', 'Time', 1200, { min: 0, max: 2400 })]),
  setting('Music', [words('file', 'File', 'music.mp3')], { winner: undefined }),
  setting('SpawnCritters', [words('file', 'File', 'Critters.cfg')], { namesFiles: 1 }),
  setting('Grass', [
    material('Terrain/Grass'),
    words('densityImage', 'Density image', 'density.png'),
    words('colorImage', 'Color image', 'color.png'),
  ]),
  setting('RandomTrees', [...meshes, real('count', 'Count', 100, { type: 'integer', min: 0, max: 65535 })]),
  setting('RandomBushes', meshes),
  ...FILE_LISTS.map(fileList),
];
