// What a shipped game needs of the overrides file. It imports nothing of three's, and must stay under 3 kB.
import { applyObjects, type ObjectTables } from './overrides/apply-objects.js';
import { construct } from './overrides/construct.js';
import type { GameNode } from './overrides/nodes.js';
import { setProperty } from './overrides/set-property.js';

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
  /** From version 2: how to find the object of each key. */
  readonly find?: Readonly<Record<string, object>>;
  /** From version 2: the marks by which each level is known. */
  readonly levels?: Readonly<Record<string, string>>;
}

/** What the overrides are applied to. The half that is left out is skipped. */
export interface OverrideTargets {
  readonly scene?: SceneNode;
  /** The tuned object, or several, by panel title. */
  readonly values?: Readonly<Record<string, object | readonly object[]>>;
  /** Leaves alone the objects that an earlier call on this scene has set, for calling again as a level loads. */
  readonly onlyNew?: boolean;
  /** Classes of three for added primitives, such as `{ SphereGeometry }`, where no object of the scene has them. */
  readonly three?: object;
}

/** The keys that were not applied. One that names a single property is `key: property`. */
export interface OverridesReport {
  /** Those that match nothing. */
  readonly missing: string[];
  /** Those that match several things. */
  readonly ambiguous: string[];
}

/**
 * Applies the overrides file to a scene and to tuning values, and reports keys that match nothing or several things.
 *
 * @example
 * ```ts
 * import { applyOverrides } from 'three-scrim/world';
 * import overrides from './scrim.overrides.json';
 *
 * applyOverrides(overrides, { scene, values: { Player: player } });
 * ```
 */
export function applyOverrides(
  overrides: Overrides,
  { scene, values, onlyNew, three }: OverrideTargets,
): OverridesReport {
  const { version } = overrides;
  if (version !== 1 && version !== 2) throw new Error(`Scrim overrides: unknown version ${version}`);
  const report: OverridesReport = { missing: [], ambiguous: [] };
  const failed = (key: string, count: number, field?: string): void =>
    void report[count ? 'ambiguous' : 'missing'].push(field ? `${key}: ${field}` : key);
  const root = scene as GameNode | undefined;
  if (root)
    applyObjects(
      overrides as ObjectTables,
      root,
      (recipe) => construct(recipe, root, three),
      (isNew) => !onlyNew || isNew,
      failed,
    );
  for (const [title, fields] of Object.entries(values ? overrides.values : {})) {
    const holders = Object.hasOwn(values!, title) ? ([values![title]].flat() as object[]) : [];
    for (const [name, value] of Object.entries(fields)) {
      const found = holders.filter((object) => name in object);
      if (found.length !== 1) failed(title, found.length, name);
      else if (!setProperty(found[0]!, [name], value)) failed(title, 0, name);
    }
  }
  return report;
}
