// What a shipped game needs of the overrides file. It imports nothing, so that it stays under 3 kB.

/** What `applyOverrides` needs of an `Object3D`. */
export interface SceneNode {
  readonly name: string;
  readonly type: string;
  readonly children: readonly SceneNode[];
  readonly position: { readonly x: number; readonly y: number; readonly z: number };
}

/** The parsed overrides file. */
export interface Overrides {
  readonly version: number;
  /** Property paths and their values, by the key of a scene object. */
  readonly objects: Readonly<Record<string, object>>;
  /** Properties and their values, by the title of the panel that tunes them. */
  readonly values: Readonly<Record<string, object>>;
}

/** What the overrides are applied to. The half that is left out is skipped. */
export interface OverrideTargets {
  readonly scene?: SceneNode;
  /** The tuned object, or several, by panel title. */
  readonly values?: Readonly<Record<string, object | readonly object[]>>;
}

/** The keys that were not applied. One that names a single property is `key: property`. */
export interface OverridesReport {
  /** Those that match nothing. */
  readonly missing: string[];
  /** Those that match several things. */
  readonly ambiguous: string[];
}

// The members through which three.js values are set, each there only on some.
interface Live extends Record<string, unknown> {
  setRGB?: (...channels: unknown[]) => void;
  fromArray?: (numbers: unknown[]) => void;
  parent?: { remove?: (child: object) => void } | null;
  updateProjectionMatrix?: () => void;
  updateMatrixWorld?: () => void;
}

// Holds an object's part of its key from before any override renamed or moved it.
const MARK = Symbol.for('three-scrim.key');
type Marked = SceneNode & { [MARK]?: string };

/** Applies the overrides file to a scene and to tuning values, and reports keys that match nothing or several things. */
export function applyOverrides(overrides: Overrides, { scene, values }: OverrideTargets): OverridesReport {
  if (overrides.version !== 1) throw new Error(`Scrim reads version 1 of the overrides file, not ${overrides.version}`);
  const report: OverridesReport = { missing: [], ambiguous: [] };
  const sole = <Item>(key: string, found: Item[] = []): Item | undefined => {
    if (found.length === 1) return found[0];
    report[found.length ? 'ambiguous' : 'missing'].push(key);
    return undefined;
  };
  const nodes = scene && nodesByKey(scene);
  for (const [key, fields] of Object.entries(nodes ? overrides.objects : {})) {
    const node = sole(key, nodes!.get(key));
    if (!node) continue;
    pinKey(node);
    for (const [path, value] of Object.entries(fields)) {
      if (!setProperty(node, path.split('.'), value)) report.missing.push(`${key}: ${path}`);
    }
  }
  for (const [title, fields] of Object.entries(values ? overrides.values : {})) {
    const holders = Object.hasOwn(values!, title) ? ([values![title]].flat() as object[]) : [];
    for (const [name, value] of Object.entries(fields)) {
      const holder = sole(
        `${title}: ${name}`,
        holders.filter((object) => name in object),
      );
      if (holder && !setProperty(holder, [name], value)) report.missing.push(`${title}: ${name}`);
    }
  }
  return report;
}

/** An object's own part of its key: its name, or without one its type and the place where the game made it. */
export function keyPart(node: Marked, { x, y, z } = node.position): string {
  return node[MARK] ?? (node.name || `${node.type}@${[x, y, z].map((part) => +part.toFixed(3)).join()}`);
}

/** Keeps an object's key as it is, whatever edits follow. */
export function pinKey(node: Marked, part = keyPart(node)): void {
  node[MARK] = part;
}

/** An object's part of its key, if that is pinned. */
export function pinnedPart(node: Marked): string | undefined {
  return node[MARK];
}

/** What an object adds to the keys of its children: its name, if it had one. */
export function keyPrefix(node: Marked): string {
  const part = node[MARK] ?? node.name;
  return part && !part.startsWith(`${node.type}@`) ? `${part}/` : '';
}

/** The objects of a scene by key: the names of an object's named ancestors, then its own part. The scene is `/`. */
export function nodesByKey(scene: SceneNode): Map<string, SceneNode[]> {
  const nodes = new Map([['/', [scene]]]);
  const visit = ({ children }: SceneNode, prefix: string): void => {
    for (const child of children) {
      const key = prefix + keyPart(child);
      if (!nodes.get(key)?.push(child)) nodes.set(key, [child]);
      if (child.children.length) visit(child, prefix + keyPrefix(child));
    }
  };
  visit(scene, '');
  return nodes;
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
  if (key === '$deleted') {
    if (value) holder.parent?.remove?.(holder);
  } else if (!(key in holder) && path[0] !== 'userData') return false;
  else if (Array.isArray(value) && current?.setRGB) current.setRGB(...value.slice(0, 3), 'srgb');
  else if (Array.isArray(value) && current?.fromArray) current.fromArray(value);
  else if (current && value && typeof current === 'object' && typeof value === 'object') {
    if (Array.isArray(current)) current.splice(0, Infinity, ...(value as unknown[]));
    else for (const [name, part] of Object.entries(value)) setProperty(current, [name], part);
  } else if (!Reflect.set(holder, key, value)) return false;
  if (holder.isMaterial) holder.needsUpdate = true;
  if (holder.isObject3D) holder.matrixWorldNeedsUpdate = true;
  if (holder.isObject3D && holder !== root) holder.updateMatrixWorld?.();
  holder.updateProjectionMatrix?.();
  return true;
}
