// Which fields of three.js JSON and glTF the inspector shows: those that a live object can follow.
import { valueAt } from '../formats/json/pointer.js';
import type { Fields } from '../types.js';
import { isPlainObject } from '../values.js';
import type { Accessor } from './accessor.js';
import { colorAccessor, guessAccessors } from './guess.js';
import type { Path } from './paths.js';

/** three.js omits these fields of an object when they have their default. */
export const OBJECT_DEFAULTS: Fields = { name: '', visible: true, castShadow: false, receiveShadow: false };

// Buffers, the sizes of buffers, and values that only the loader can apply.
const INTERNAL =
  /^(layers|up|pivot|count|levels|defines|extensions|view|bounding\w+|(instance|geometry|available|next)[A-Z]\w*|max\w+Count|\w+(Texture|Ranges|Planes)|(bindM|m)atrix\w*|morphTargetDictionary|glslVersion|shadow\.(?!(bias|normalBias|radius|intensity)$).*)(\.|$)/;
// These fields are the same on most objects, so the inspector lists them last.
const FLAG = /^(visible|castShadow|receiveShadow|frustumCulled|renderOrder|static)$/;

/** The accessors of a three.js object or material, besides those for the paths in `taken`. */
export function threeAccessors(fields: Fields, taken: readonly Path[], isObject: boolean): Accessor[] {
  const omitted = isObject ? OBJECT_DEFAULTS : { name: '' };
  const all = { ...omitted, ...fields };
  const isShown = ({ description: { name, type } }: Accessor): boolean => {
    if (name === 'name' || name.startsWith('userData.')) return true;
    // All other text is a type, a shader or the uuid of another part of the file.
    return !INTERNAL.test(name) && type !== 'text' && type !== 'list' && type !== 'other' && !isText(name);
  };
  const isText = (name: string): boolean => typeof valueAt(all, name.split('.')) === 'string';
  const isLast = ({ description }: Accessor): number => Number(FLAG.test(description.name));
  return guessAccessors(all, taken)
    .filter(isShown)
    .map((accessor) => withDefaults(asUniform(accessor, fields), omitted))
    .sort((a, b) => isLast(a) - isLast(b));
}

/** The accessors of a glTF node, besides those for the paths in `taken`. */
export function gltfAccessors(fields: Fields, taken: readonly Path[]): Accessor[] {
  // GLTFLoader turns `extras.pivot` into the object's pivot as it loads, so the object could not follow an edit of it.
  const hidden = [['extras', 'pivot'], ['matrix'], ['translation'], ['position'], ['rotation'], ['scale']];
  return guessAccessors({ name: '', ...fields }, [...taken, ...hidden]).map((each) => withDefaults(each, { name: '' }));
}

function withDefaults(accessor: Accessor, defaults: Fields): Accessor {
  return { ...accessor, get: (fields) => accessor.get(fields) ?? accessor.get(defaults) };
}

// A uniform is stored as `{ type, value }`, where the type `c` makes its number a colour.
function asUniform(accessor: Accessor, fields: Fields): Accessor {
  const path = accessor.paths[0]!;
  const uniform = path.length === 3 && path[0] === 'uniforms' ? valueAt(fields, path.slice(0, 2)) : undefined;
  if (!isPlainObject(uniform)) return accessor;
  const typed = uniform.type === 'c' ? colorAccessor(path, uniform.value!) : accessor;
  return { ...typed, description: { ...typed.description, label: path[1]!, group: 'Uniforms' } };
}
