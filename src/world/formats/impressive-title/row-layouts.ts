import type { Fields, FieldValue } from '../../types.js';
import { asVec3 } from '../../values.js';
import type { Chunk, Line } from './chunks.js';
import { MESH, uprightPlacement } from './placements.js';
import { position, section, type Section } from './sections.js';
import { patchSlot, numberSlot, vectorSlot, textSlot, type Slot } from './slots.js';

/** The slot of a row's mesh, which stands in the header above it. */
export const mesh = textSlot('mesh', 'Mesh', 'tree.mesh');
const material = textSlot('material', 'Material', '', { hint: 'One material, or name(0);name(1) for sub-meshes' });
const upright = [numberSlot('scale', 'Scale', 1, { step: 0.01 }), numberSlot('yaw', 'Yaw', 0, { unit: 'degrees' })];

const flat = vectorSlot('position', 'Position', [0, 0]);
const level = (value: FieldValue): number[] => [asVec3(value)[0], asVec3(value)[2]];
const onGround: Slot = {
  ...position,
  field: { ...position.field, hint: 'The game takes Y from the terrain' },
  read(line, report) {
    const [x, z] = asVec3(flat.read(line, report));
    return [x, 0, z];
  },
  format: (value) => flat.format(level(value)),
  patch: (line, before, after) => patchSlot(flat, line, level(before), level(after)),
};

const TREE = section('Tree', ['tree-pine', 0x86efac], [mesh, material, onGround, ...upright], {
  placement: uprightPlacement(true),
});
const FLOATING = section('FloatingBush', ['tree-pine', 0x86efac], [mesh, material, position, ...upright], {
  placement: uprightPlacement(false),
});
const FREE = section(
  'Mesh',
  ['shapes', 0xc9d1d9],
  [
    mesh,
    material,
    position,
    vectorSlot('scale', 'Scale', [1, 1, 1], { step: 0.01 }),
    vectorSlot('rotation', 'Rotation', [0, 0, 0], { unit: 'degrees' }),
  ],
  { placement: MESH },
);

/** The layout of the files that a section of the map names. */
export function layoutFor(namedBy: string | undefined): Section | undefined {
  if (namedBy === undefined) return undefined;
  return namedBy.startsWith('New') ? FREE : namedBy === 'FloatingBushes' ? FLOATING : TREE;
}

/** The layout that most rows have. */
export function guessLayout(chunks: readonly Chunk[]): Section {
  const count = (part: Line): number => part.text.trim().split(/\s+/).length;
  const votes = chunks
    .flatMap(({ values }) => values.slice(0, 20).map(partsOf))
    .filter((parts) => parts.length === 3)
    .map(([place, scale]) => (count(place!) === 2 ? TREE : count(scale!) === 1 ? FLOATING : FREE));
  const share = (layout: Section): number => votes.filter((vote) => vote === layout).length;
  return [FREE, TREE, FLOATING].reduce((best, next) => (share(next) > share(best) ? next : best));
}

/** The mesh and material in a header. */
export function namesOf({ header }: Chunk): Fields {
  const [name = '', ...materials] = header.text.replace(/]\s*$/, '').split(';');
  return { mesh: name, material: materials.join(';') };
}

/** The header for a row's mesh and material, without its `[`. */
export function headerOf(fields: Fields): string {
  return `${[mesh.format(fields.mesh!), material.format(fields.material!)].filter(Boolean).join(';')}]`;
}

/** A row cut at each `;`. */
export function partsOf({ text, start }: Line): Line[] {
  return Array.from(text.matchAll(/[^;]+/g), ({ 0: part, index }) => ({
    start: start + index,
    end: start + index + part.length,
    text: part,
  }));
}
