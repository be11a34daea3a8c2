import type { Fields, KindDescription, Placement } from '../../types.js';
import { asNumber, isList, shortenFactor } from '../../values.js';
import { MESH, POINT, roundPlacement, sizedPlacement, volumePlacement } from './placements.js';
import { colorSlot, booleanSlot, optional, numberSlot, soundSlot, vectorSlot, textSlot, type Slot } from './slots.js';

/** One kind of section: how the editor sees it, and how its lines hold its fields. */
export interface Section extends KindDescription {
  readonly defaults: Fields;
  readonly slots: readonly Slot[];
  /** What the game does with lines beyond the slots: skips the section, ignores them, or reads each as a file name. */
  readonly extra: 'skipped' | 'ignored' | 'files';
  /** Which one counts when the section is repeated; absent if all do. */
  readonly onlyUses?: 'first' | 'last';
  /** How many of its lines, from the first, name side files. */
  readonly namesFiles?: number;
  /** The most entities of this kind that the game creates. */
  readonly limit?: number;
}

const WATER_SIDE = 500;
const GATE_DIAMETER = 80;
const XZ = { parts: ['X', 'Z'] };

/** The position slot, shared by most kinds. */
export const position = vectorSlot('position', 'Position', [0, 0, 0]);
const radius = (initial: number): Slot => numberSlot('radius', 'Radius', initial, { min: 0 });
const material = (initial: string): Slot => textSlot('material', 'Material', initial);
const destination = textSlot('destination', 'Destination', 'Default', { hint: 'The folder name of a map' });
const solidInside = booleanSlot('solid', 'Solid inside', true);
const meshes = [1, 2, 3].map((n) => textSlot(`mesh${n}`, `Mesh ${n}`, 'tree.mesh'));

/** Describes a kind by its slots. An entity's title is its destination, or else its first text field. */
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
  return section(kind, ['settings', 0x9aa4b2], slots, { onlyUses: 'last', ...rest });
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
      textSlot('mesh', 'Mesh', 'rock.mesh'),
      position,
      vectorSlot('scale', 'Scale', [1, 1, 1], { step: 0.01 }),
      vectorSlot('rotation', 'Rotation', [0, 0, 0], { unit: 'degrees' }),
      soundSlot(),
      optional(material('')),
    ],
    { placement: MESH },
  ),
  section(
    'WaterPlane',
    ['waves', 0x4aa8ff],
    [
      position,
      numberSlot('scaleX', 'Scale X', 0.2, { min: 0, step: 0.01, hint: `1 is ${WATER_SIDE} units` }),
      numberSlot('scaleZ', 'Scale Z', 0.2, { min: 0, step: 0.01, hint: `1 is ${WATER_SIDE} units` }),
      optional(material('Terrain/CalmWater')),
      soundSlot(),
      optional(booleanSlot('solid', 'Solid', false)),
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
      vectorSlot('arrival', 'Arrival', [0, 0], { hint: 'In the destination map: x z on the ground, or x y z' }, [2, 3]),
    ],
    {
      extra: 'ignored',
      placement: volumePlacement({ type: 'sphere', size: () => [GATE_DIAMETER, GATE_DIAMETER, GATE_DIAMETER] }),
    },
  ),
  section('Particle', ['sparkles', 0xfb923c], [textSlot('template', 'Template', 'Fire'), position, soundSlot()], {
    placement: POINT,
  }),
  section('Light', ['lightbulb', 0xfde047], [position, colorSlot('color', 'Color', [1, 1, 1])], {
    placement: POINT,
    limit: 3,
  }),
  section(
    'Billboard',
    ['image', 0x5eead4],
    [position, vectorSlot('size', 'Size', [20, 20], { min: 0, parts: ['W', 'H'] }), material('BaseWhite')],
    { placement: sizedPlacement('billboard', [0, 1]) },
  ),
  section(
    'CollBox',
    ['box', 0x4ade80],
    [
      vectorSlot('position', 'Position', [0, 0, 0], { hint: 'The centre of the bottom face' }),
      vectorSlot('size', 'Size', [20, 20, 20], { min: 0 }),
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
    [position, vectorSlot('size', 'Size', [40, 40], { min: 0, ...XZ }), solidInside],
    { placement: sizedPlacement('wall', [0, 2]) },
  ),
  setting(
    'Initialize',
    [
      textSlot('terrain', 'Terrain', 'terrain.cfg'),
      numberSlot('width', 'Width', 5000, { min: 0 }),
      numberSlot('depth', 'Depth', 5000, { min: 0 }),
      vectorSlot('spawn', 'Spawn', [2500, 2500, 100], { parts: ['X', 'Z', 'Spread'] }),
      optional(vectorSlot('margins', 'Margins', [50, 50], XZ)),
    ],
    { onlyUses: 'first', namesFiles: 1 },
  ),
  setting('WeatherCycle', [textSlot('name', 'Name', 'Rain')]),
  setting('Interior', [
    numberSlot('ceilingHeight', 'Ceiling height', 500),
    material('BaseWhite'),
    optional(colorSlot('fog', 'Fog', [0.06, 0.05, 0.07])),
  ]),
  setting('MapEffect', [textSlot('template', 'Template', 'Fire')]),
  setting('FreezeTime', [numberSlot('time', 'Time', 1200, { min: 0, max: 2400 })]),
  setting('Music', [textSlot('file', 'File', 'music.mp3')], { onlyUses: undefined }),
  setting('SpawnCritters', [textSlot('file', 'File', 'Critters.cfg')], { namesFiles: 1 }),
  setting('Grass', [
    material('Terrain/Grass'),
    textSlot('densityImage', 'Density image', 'density.png'),
    textSlot('colorImage', 'Color image', 'color.png'),
  ]),
  setting('RandomTrees', [...meshes, numberSlot('count', 'Count', 100, { type: 'integer', min: 0, max: 65535 })]),
  setting('RandomBushes', meshes),
  ...FILE_LISTS.map(fileList),
];
