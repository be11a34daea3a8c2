import type { BufferGeometry, Material, Object3D, PerspectiveCamera } from 'three';
import type { Dependent, Site, Tracer, Value } from '../../../src/source/types.js';
import { updateMatrices } from '../../../src/world/update-matrices.js';
import { has } from '../../scene/flags.js';
import type { GameView } from '../../scene/game-view.js';
import { Revision } from '../../scene/revision.js';
import { rebuildGeometry } from '../../scene/targets/geometry-size.js';
import { TracedBodies } from './bodies.js';
import { asInstance } from './traced-scene.js';

/** Pushes new values of sites into the running game, and has three show them. */
export class LiveValues {
  /** Changes whenever a site has been given another value. */
  readonly revision = new Revision();
  /** They hear of the objects, materials, geometries and fogs that a change has reached, and of its sites' old values. */
  readonly listeners = new Set<(things: readonly object[], previous: ReadonlyMap<Site, Value>) => void>();

  constructor(
    private readonly tracer: Tracer,
    private readonly view: Pick<GameView, 'invalidate' | 'simulation'>,
  ) {}

  /** Why a change of a site would apply, in part, only on reload. */
  reloadReasons(site: Site): readonly string[] {
    return this.tracer.reloadReasons(site);
  }

  /** Gives the reasons why some of the change applies only on reload. */
  set(values: ReadonlyMap<Site, Value>): readonly string[] {
    const { tracer } = this;
    const previous = new Map([...values.keys()].map((site) => [site, site.value]));
    this.view.simulation?.changing();
    const restart = new TracedBodies(tracer, this.view.simulation).noteStarts();
    const { changed, reasons } = tracer.set(values);
    const moved = restart();
    const byOwner = new Map<object, Dependent[]>(moved.map((object) => [object, []]));
    for (const dependent of changed) {
      const owner = asInstance(tracer, dependent.holder) ?? tracer.ownerOf(dependent.holder);
      if (owner && !byOwner.get(owner)?.push(dependent)) byOwner.set(owner, [dependent]);
    }
    let isAllShown = true;
    for (const [owner, dependents] of byOwner) {
      if (has(owner, 'isObject3D')) {
        const { position, rotation, scale } = owner as Object3D;
        if (dependents.some(({ holder }) => holder === position || holder === rotation || holder === scale))
          moved.push(owner as Object3D);
        (owner as Partial<PerspectiveCamera>).updateProjectionMatrix?.();
      } else if (has(owner, 'isMaterial')) {
        // A switch or a threshold may be compiled into the shader.
        if (
          dependents.some(
            ({ key, trace }) => typeof trace.value === 'boolean' || /alphaTest|transmission|clearcoat/.test(key),
          )
        )
          (owner as Material).needsUpdate = true;
      } else if (has(owner, 'isBufferGeometry') || has(owner, 'isGeometry')) {
        const before = Object.fromEntries(dependents.map(({ key, trace }) => [key, tracer.evaluate(trace, previous)]));
        isAllShown = rebuildGeometry(owner as BufferGeometry, before) && isAllShown;
      }
    }
    for (const object of moved) updateMatrices(object, true);
    for (const listener of this.listeners) listener([...byOwner.keys()], previous);
    this.revision.bump();
    this.view.invalidate();
    return isAllShown ? reasons : [...reasons, 'it is built into a geometry that the game has changed since'];
  }
}
