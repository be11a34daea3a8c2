// A page with the real editor and stores, on which a test loads a map as a game would.
import { BoxGeometry, Mesh, MeshBasicMaterial, Vector3, type Object3D } from 'three';
import { onTestFinished, vi } from 'vitest';
import type { Target } from '../../../overlay/scene/targets/target.js';
import { forgetVersions } from '../../../overlay/stores/maps/versions.js';
import { EXISTS } from '../../../src/world/values.js';
import { openPage } from '../saving/page.js';

const BOX = new BoxGeometry();

export function boxAt(position: readonly number[], parent?: Object3D) {
  const mesh = new Mesh(BOX, new MeshBasicMaterial());
  mesh.position.fromArray(position);
  parent?.add(mesh);
  return mesh;
}

export function spyOnWarnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return warn;
}

/** Loads a page afresh, or with `isHotUpdate` replaces only its overlay. */
export async function openGame(disk: Record<string, string>, { isHotUpdate = false } = {}) {
  if (!isHotUpdate) forgetVersions();
  const page = await openPage(disk);
  const { parts } = page;
  const targetOf = (object: Object3D, instance?: number) => parts.targets.of(object, instance);
  return {
    ...page,
    targetOf,
    json: (path = 'level.json') => JSON.parse(disk[path]!),
    /** Moves an object by a distance in the world, as the gizmo does. */
    move: (object: Object3D, x: number, y: number, z: number) =>
      parts.undo.step('Move', () => parts.mover.moveBy(targetOf(object), new Vector3(x, y, z))),
    turnTo: (object: Object3D, rotation: [number, number, number]) =>
      parts.undo.step('Turn', () =>
        parts.edits.setAll(targetOf(object), targetOf(object).placement!.place({ rotation })),
      ),
    remove: (object: Object3D) => page.set(targetOf(object), EXISTS, false),
    duplicate: (target: Target) => {
      const copy = target.duplicate();
      page.set(copy, EXISTS, true);
      return copy;
    },
    undo: () => parts.edits.goTo(parts.edits.history.position - 1),
    /** Where the inspector says that a field will be kept, and then why the stores before would not keep it. */
    routeOf(target: Target, field: string) {
      const { home, reasons } = parts.stores.routeOf(target, field);
      return [home?.where, ...reasons];
    },
  };
}
