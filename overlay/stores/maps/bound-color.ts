// The colour of a bound object or instance, for maps that the game's own code reads.
import { Color, SRGBColorSpace, type InstancedMesh, type Material, type Mesh, type Object3D } from 'three';
import type { Binding } from './binding.js';

/** The bindings whose colour the game set from the stored channels as they are, and not as sRGB. */
const linear = new WeakSet<Binding>();

/** Whether an object shows a stored colour now. It notes in which colour space, for `setColor`. */
export function showsColor(binding: Binding, [red = 0, green = 0, blue = 0]: readonly number[]): boolean {
  const color = colorOf(binding);
  if (!color) return false;
  const isLinear = [color.r - red, color.g - green, color.b - blue].every((gap) => Math.abs(gap) < 1e-4);
  const isSrgb = color.getHex() === color.clone().setRGB(red, green, blue, SRGBColorSpace).getHex();
  if (isLinear && !isSrgb) linear.add(binding);
  return isLinear || isSrgb;
}

/**
 * Gives an object a stored colour. It first gets a material of its own if another object in its scene or in `others`
 * has the same, or if `others` are not known yet.
 */
export function setColor(binding: Binding, channels: readonly number[], others?: () => Iterable<Object3D>): void {
  const { object, options } = binding;
  const material = options.instance === undefined ? materialOf(object) : undefined;
  if (material && (!others || isShared(object, material, others()))) (object as Mesh).material = material.clone();
  const color = colorOf(binding);
  const [red = 0, green = 0, blue = 0] = channels;
  if (linear.has(binding)) color?.fromArray([red, green, blue]);
  else color?.setRGB(red, green, blue, SRGBColorSpace);
  if (!color || options.instance === undefined) return;
  const mesh = object as InstancedMesh;
  const isFirstColor = mesh.instanceColor === null;
  mesh.setColorAt(options.instance, color);
  if (!mesh.instanceColor) return;
  // Older versions of three start the other instances at black.
  if (isFirstColor) color.toArray(mesh.instanceColor.array.fill(1), options.instance * 3);
  mesh.instanceColor.needsUpdate = true;
}

function materialOf(object: Object3D): Material | undefined {
  const { material } = object as Partial<Mesh>;
  return Array.isArray(material) ? undefined : material;
}

function isShared(object: Object3D, material: Material, others: Iterable<Object3D>): boolean {
  let root = object;
  while (root.parent) root = root.parent;
  let isFound = false;
  const check = (other: Object3D): void => void (isFound ||= other !== object && (other as Mesh).material === material);
  root.traverse(check);
  if (!isFound) for (const other of others) check(other);
  return isFound;
}

// For an object it is the colour itself, and for an instance a copy.
function colorOf({ object, options: { instance } }: Binding): Color | undefined {
  const { color } = (materialOf(object) ?? object) as { color?: Color };
  if (instance === undefined) return color;
  const mesh = object as Partial<InstancedMesh>;
  if (!mesh.setColorAt) return undefined;
  // The game's own class knows whether its copy of three manages colours.
  const copy = (color?.clone() ?? new Color()).fromArray([1, 1, 1]);
  // A BatchedMesh keeps its colours in a texture. In older versions, neither class can be asked before it has any.
  if (mesh.instanceColor ?? (object as { _colorsTexture?: unknown })._colorsTexture) mesh.getColorAt?.(instance, copy);
  return copy;
}
