// Words for objects that have no name. Each function gives the same string for the same look, and allocates nothing then.
import type { Color, Material, Mesh, Object3D } from 'three';
import { has, is } from '../flags.js';
import { srgbOf } from '../old-three.js';

const UUID = /[\s_:#-]*[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;
const UUID_LENGTH = 36;
/** Each hue's name, with the angle in degrees at which it ends. */
const HUES = Object.entries({
  red: 14,
  orange: 44,
  yellow: 68,
  green: 160,
  teal: 190,
  blue: 255,
  purple: 305,
  pink: 345,
});
/** A group is described by the first drawn object within this many steps down. */
const MAX_DEPTH = 4;

const classNames = new WeakMap<object, string>();
const shapeNames = new Map<string, string>();
const colorNames = new WeakMap<Color, { r: number; g: number; b: number; name: string }>();
const srgb = { r: 0, g: 0, b: 0 };

/** An object's name without any uuid in it, which tells people nothing. */
export function givenName({ name }: Object3D): string {
  if (typeof name !== 'string') return '';
  return name.length < UUID_LENGTH ? name : name.replace(UUID, '').trim();
}

/** The game's own class of an object, such as `Enemy`. Empty for three's classes and for names that a minifier made. */
export function classOf(object: Object3D): string {
  let name = classNames.get(object.constructor);
  if (name === undefined) {
    // A bundler may add an underscore in front, or a number behind.
    name = /^_*([A-Z][A-Za-z]{2}\w*?)\$?\d*$/.exec(object.constructor.name)?.[1] ?? '';
    if (has(object, `is${name}`) && (name === object.type || /^(Object3D|\w+edMesh)$/.test(name))) name = '';
    classNames.set(object.constructor, name);
  }
  return name === object.type ? '' : name;
}

/** The shape of a mesh, such as `box` or `torus knot`, or else what kind of drawn thing it is. */
export function shapeOf(object: Object3D): string {
  const { geometry } = object as Partial<Mesh>;
  if (!geometry) return '';
  const type = has(object, 'isMesh') ? geometry.type : object.type;
  let name = shapeNames.get(type);
  if (name === undefined) {
    name = type.replace(/(Instanced)?(Buffer)?Geometry$/, '').replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
    shapeNames.set(type, (name = name.toLowerCase().replace('extrude', 'extrusion') || 'mesh'));
  }
  return name;
}

/** The colour of a light or of an object's material, in a word or two. Empty where a picture gives the colour. */
export function colorOf(object: Object3D): string {
  const { material } = object as Partial<Mesh>;
  const holder = ((Array.isArray(material) ? material[0] : material) ?? object) as Partial<Material> & {
    color?: unknown;
    map?: unknown;
  };
  const { color } = holder;
  if (!is(color, 'isColor')) return '';
  let known = colorNames.get(color);
  if (known?.r !== color.r || known.g !== color.g || known.b !== color.b) {
    colorNames.set(color, (known = { r: color.r, g: color.g, b: color.b, name: nameColor(color) }));
  }
  return known.name === 'white' && (!material || holder.map || holder.vertexColors) ? '' : known.name;
}

/** The object whose look stands for this one: itself, or for a group the first drawn thing in it. */
export function faceOf(object: Object3D, depth = 0): Object3D | undefined {
  if ('geometry' in object || (depth === 0 && has(object, 'isLight'))) return object;
  if (has(object, 'isScene')) return undefined;
  const { children } = object;
  for (let index = 0; index < children.length && index < MAX_DEPTH && depth < MAX_DEPTH; index++) {
    const face = faceOf(children[index]!, depth + 1);
    if (face) return face;
  }
  return undefined;
}

/** Describes one object by its class, shape and colour: `Red box`, or `Tree · green cone +2`. */
export class Description {
  private color = '';
  private shape = '';
  private parts = -1;
  private text = '';

  of(object: Object3D, kind: string): string {
    const face = faceOf(object);
    const color = face ? colorOf(face) : '';
    const shape = face ? shapeOf(face) : '';
    const parts = object.children.length - (face === object ? 0 : 1);
    if (color === this.color && shape === this.shape && parts === this.parts && this.text) return this.text;
    Object.assign(this, { color, shape, parts });
    const look = `${color} ${shape}`.trim() + (shape && parts > 0 ? ` +${parts}` : '');
    const owner = classOf(object) || (face === object && shape ? '' : kind);
    return (this.text = owner ? owner + (look && ` · ${look}`) : look.charAt(0).toUpperCase() + look.slice(1));
  }
}

function nameColor(color: Color): string {
  const { r, g, b } = srgbOf(color, srgb);
  const [high, low] = [Math.max(r, g, b), Math.min(r, g, b)];
  const chroma = high - low;
  if (high < 0.13) return 'black';
  if (chroma < 0.17 * high)
    return high > 0.88 ? 'white' : high > 0.68 ? 'light grey' : high > 0.35 ? 'grey' : 'dark grey';
  const sixths = high === r ? (g - b) / chroma + 6 : high === g ? (b - r) / chroma + 2 : (r - g) / chroma + 4;
  const hue = HUES.find(([, end]) => (sixths % 6) * 60 < end)?.[0] ?? 'red';
  const isPale = chroma < 0.45 * high && high > 0.7;
  if (hue === 'orange') return high < 0.7 ? 'brown' : isPale ? 'beige' : hue;
  if (isPale) return hue === 'red' ? 'pink' : `light ${hue}`;
  return high < 0.45 ? `dark ${hue}` : hue;
}
