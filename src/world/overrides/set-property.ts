import { updateMatrices, type MatrixNode } from '../update-matrices.js';

// The members through which three.js values are set, each there only on some.
interface Live extends Record<string, unknown> {
  setRGB?: (...channels: unknown[]) => void;
  fromArray?: (numbers: unknown[]) => void;
  updateProjectionMatrix?: () => void;
}

/** Sets the property at a path from plain data, in place for vectors and colours. False if there is no such path. */
export function setProperty(root: object, path: readonly string[], value: unknown): boolean {
  let holder = root as Live;
  let key = '';
  for (const next of path) {
    if (key) holder = holder[key] as Live;
    key = next;
    // `__proto__` and `constructor` lead to objects that everything shares.
    if (!holder || typeof holder !== 'object' || key in Object.prototype) return false;
  }
  const current = holder[key] as Live | undefined;
  if (!(key in holder) && path[0] !== 'userData') return false;
  if (Array.isArray(value) && current?.setRGB) current.setRGB(...value.slice(0, 3), 'srgb');
  else if (Array.isArray(value) && current?.fromArray) {
    current.fromArray(value);
    if (holder.isObject3D) updateMatrices(holder as unknown as MatrixNode, key !== 'matrix');
  } else if (current && value && typeof current === 'object' && typeof value === 'object') {
    if (Array.isArray(current)) current.splice(0, current.length, ...(value as unknown[]));
    else for (const [name, part] of Object.entries(value)) setProperty(current, [name], part);
  } else if (!Reflect.set(holder, key, value)) return false;
  if (holder.isMaterial) holder.needsUpdate = true;
  holder.updateProjectionMatrix?.();
  return true;
}
