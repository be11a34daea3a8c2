import type { Material, Object3D, Texture } from 'three';
import type { FieldDescription } from '../../../src/world/types.js';
import { has, is } from '../flags.js';
import { GEOMETRY_SIZE, sizeParametersOf } from './geometry-size.js';
import { pivotOf } from './matrix-pose.js';
import { isPlain, propertyAt } from './properties.js';
import { skeletonRootOf } from './rig.js';

type Extras = Partial<FieldDescription>;
type Table = Readonly<Record<string, Extras>>;

const UNIT: Extras = { min: 0, max: 1 };
const POSITIVE: Extras = { min: 0 };
/** More `userData` or uniforms than this are a game's storage, not its settings. */
const MAX_LOOSE_FIELDS = 60;

/** The fields through which a scene object or an instance is placed. */
export const TRANSFORM_FIELDS: readonly FieldDescription[] = [
  { name: 'position', label: 'Position', type: 'vector', group: 'Transform' },
  { name: 'rotation', label: 'Rotation', type: 'vector', group: 'Transform', unit: 'radians' },
  { name: 'scale', label: 'Scale', type: 'vector', group: 'Transform' },
];

const SIZE_FIELD: FieldDescription = { name: GEOMETRY_SIZE, label: 'Size', type: 'vector', group: 'Geometry', min: 0 };

const DRAWN: Table = {
  castShadow: {},
  receiveShadow: {},
  frustumCulled: {},
  renderOrder: { type: 'integer' },
};

const LIGHT: Table = {
  color: {},
  groundColor: {},
  intensity: POSITIVE,
  distance: { label: 'Range', min: 0, hint: '0 is unlimited' },
  decay: POSITIVE,
  angle: { label: 'Cone', unit: 'radians', min: 0, max: Math.PI / 2 },
  penumbra: UNIT,
  width: POSITIVE,
  height: POSITIVE,
  'target.position': { label: 'Target' },
};

const SHADOW: Table = {
  castShadow: {},
  'shadow.bias': { label: 'Bias', step: 0.0001 },
  'shadow.normalBias': { label: 'Normal bias', step: 0.001 },
  'shadow.radius': { label: 'Blur', min: 0 },
};

const CAMERA: Table = {
  fov: { label: 'Field of view', min: 1, max: 179 },
  zoom: { min: 0.001 },
  near: {},
  far: POSITIVE,
};

const SCENE: Table = { background: {}, backgroundIntensity: POSITIVE, environmentIntensity: POSITIVE };
const FOG: Table = { color: {}, near: POSITIVE, far: POSITIVE, density: { min: 0, step: 0.0001 } };

const MATERIAL: Table = {
  color: {},
  emissive: {},
  emissiveIntensity: { label: 'Emission', min: 0 },
  roughness: UNIT,
  metalness: UNIT,
  shininess: POSITIVE,
  transmission: UNIT,
  clearcoat: UNIT,
  size: POSITIVE,
  opacity: UNIT,
  transparent: {},
  alphaTest: UNIT,
  side: { choices: { Front: 0, Back: 1, Both: 2 } },
  flatShading: {},
  wireframe: {},
  depthWrite: {},
};

/** What can be edited on an object as it is now. Names are property paths. */
export function describeObject(object: Object3D): FieldDescription[] {
  const fields: FieldDescription[] = has(object, 'isScene') || skeletonRootOf(object) ? [] : [...TRANSFORM_FIELDS];
  const addAll = (group: string, prefix: string, table: Table): void => {
    for (const [key, extras] of Object.entries(table)) {
      const type = typeOf(propertyAt(object, prefix + key));
      if (type) fields.push({ name: prefix + key, label: spell(key), type, group, ...extras });
    }
  };
  if (pivotOf(object)) addAll('Transform', '', { pivot: {} });
  if (sizeParametersOf(object)) fields.push(SIZE_FIELD);
  addAll('Object', '', { name: {}, visible: {} });
  if (has(object, 'isLight')) addAll('Light', '', LIGHT);
  if (has(object, 'isLight') && 'shadow' in object) addAll('Shadow', '', SHADOW);
  if (has(object, 'isCamera')) addAll('Camera', '', CAMERA);
  if (has(object, 'isScene')) {
    addAll('Environment', '', SCENE);
    addAll('Fog', 'fog.', FOG);
  }
  for (const { material, path, group } of materialsOf(object)) {
    addAll(group, `${path}.`, MATERIAL);
    const names = Object.keys(uniformsOf(material)).slice(0, MAX_LOOSE_FIELDS);
    const table = Object.fromEntries(names.map((name) => [`${name}.value`, { label: name }]));
    addAll(group.replace('Material', 'Uniforms'), `${path}.uniforms.`, table);
  }
  if ('material' in object) addAll('Rendering', '', DRAWN);
  const loose = looseKeys(object.userData, '', 0).slice(0, MAX_LOOSE_FIELDS);
  addAll('User data', 'userData.', Object.fromEntries(loose.map((key) => [key, { label: key }])));
  return fields;
}

/** The textures of an object's materials, each with the heading that it stands under. */
export function texturesOf(object: Object3D): { label: string; group: string; texture: Texture }[] {
  return materialsOf(object).flatMap(({ material, group }) => {
    const uniforms = Object.entries(uniformsOf(material)).map(([name, uniform]) => [name, uniform?.value] as const);
    return [...Object.entries(material), ...uniforms].flatMap(([key, texture]: readonly [string, unknown]) =>
      is(texture, 'isTexture') ? { label: spell(key), group, texture } : [],
    );
  });
}

function materialsOf(object: Object3D): { material: Material; path: string; group: string }[] {
  const { material } = object as { material?: Material | Material[] };
  if (!Array.isArray(material)) return material ? [{ material, path: 'material', group: 'Material' }] : [];
  return material.flatMap((each, index) =>
    each && material.indexOf(each) === index
      ? { material: each, path: `material.${index}`, group: `Material ${index + 1}` }
      : [],
  );
}

function uniformsOf(material: Material): Record<string, { value?: unknown } | undefined> {
  return (material as { uniforms?: Record<string, { value?: unknown }> }).uniforms ?? {};
}

function looseKeys(data: unknown, prefix: string, depth: number): string[] {
  if (!isPlain(data) || depth > 2) return [];
  return Object.keys(data)
    .slice(0, MAX_LOOSE_FIELDS)
    .filter((key) => !key.includes('.'))
    .flatMap((key) => (isPlain(data[key]) ? looseKeys(data[key], `${prefix}${key}.`, depth + 1) : prefix + key));
}

function typeOf(value: unknown): FieldDescription['type'] | undefined {
  if (typeof value === 'number') return 'number';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'string') return 'text';
  if (typeof value !== 'object' || value === null) return undefined;
  if (has(value, 'isColor')) return 'color';
  if (has(value, 'isVector2') || has(value, 'isVector3') || has(value, 'isVector4')) return 'vector';
  if (!Array.isArray(value) || value.length > 32) return undefined;
  if (value.length >= 2 && value.length <= 4 && value.every((part) => typeof part === 'number')) return 'vector';
  return value.length > 0 && value.every((part) => typeof part === 'string') ? 'list' : undefined;
}

/** `castShadow` as `Cast shadow`. */
function spell(key: string): string {
  const words = key.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}
