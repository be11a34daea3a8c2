// A game that is edited, exported and loaded again, for tests of the overrides file.
import { BoxGeometry, Group, Mesh, MeshStandardMaterial, Scene, Vector3, type Object3D } from 'three';
import { applyOverrides } from 'three-scrim/world';
import { onTestFinished, vi } from 'vitest';
import { EMPTY_OVERRIDES } from '../../../src/world/overrides-file.js';
import { OVERRIDES } from '../saving/memory-host.js';
import { idle, openPage } from '../saving/page.js';

export function box(parent: Object3D, x = 0, y = 0, z = 0, material = new MeshStandardMaterial()) {
  const mesh = new Mesh(new BoxGeometry(), material);
  mesh.position.set(x, y, z);
  parent.add(mesh);
  return mesh;
}

export function group(parent: Object3D, x = 0, y = 0, z = 0) {
  const made = new Group();
  made.position.set(x, y, z);
  parent.add(made);
  return made;
}

export function ground(parent: Object3D) {
  parent.add(new Mesh(new BoxGeometry(40, 0.2, 40), new MeshStandardMaterial()));
}

export const placeOf = ({ position }: Object3D) => position.toArray();

/** `build` fills a new scene at each load, and gives what the test wants of it. */
export function gameOf<Args extends unknown[], Things extends object>(
  build: (scene: Scene, ...args: Args) => Things,
  disk: Record<string, string> = {},
) {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const file = () => JSON.parse(disk[OVERRIDES] ?? EMPTY_OVERRIDES);
  let dispose = () => {};

  /** Loads the game with the overlay. */
  async function load(...args: Args) {
    dispose();
    const scene = new Scene();
    const things = build(scene, ...args);
    scene.updateMatrixWorld();
    const page = await openPage(disk, { scene });
    dispose = () => page.emit('disposed');
    const { undo, mover, targets, stores } = page.parts;
    return {
      ...page,
      ...things,
      route: (object: Object3D, field: string) => stores.routeOf(targets.of(object), field),
      edit: (object: Object3D, field: string, value: any) => page.set(targets.of(object), field, value),
      move: (object: Object3D, ...by: number[]) =>
        undo.step('Move', () => mover.moveBy(targets.of(object), new Vector3(...by))),
      /** Lets the store's timer run. A slow machine spaces its searches out, so the clock that it reads runs too. */
      async wait(seconds: number, frame = () => {}) {
        for (let tick = 0; tick < seconds * 4; tick++) {
          frame();
          skipAhead();
          vi.advanceTimersByTime(250);
        }
        await idle();
      },
    };
  }

  /** Loads the game as it ships. */
  function ship(...args: Args) {
    const scene = new Scene();
    const things = build(scene, ...args);
    const apply = () => applyOverrides(file(), { scene, onlyNew: true });
    return { ...things, scene, report: apply(), apply };
  }

  /** Both ways of loading it. */
  const both = async (...args: Args) => [await load(...args), ship(...args)] as const;
  return { load, ship, both, file, disk };
}

let nowMs = 1e9;

function skipAhead() {
  nowMs += 10_000;
  const spy = vi.spyOn(Object.getPrototypeOf(performance), 'now').mockReturnValue(nowMs);
  onTestFinished(() => spy.mockRestore());
}
