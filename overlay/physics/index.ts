import type { Ui } from '../../src/gui/ui.js';
import type { Stores } from '../saving/stores.js';
import type { Simulation } from '../scene/simulation.js';
import type { Target } from '../scene/targets/target.js';
import { createBodySection } from './body-section.js';
import { createColliderSwitch, type SwitchInputs } from './collider-switch.js';
import { CollisionNotices } from './collision-notices.js';
import { Follower } from './follower.js';
import { Pairs } from './pairs.js';
import { watchWorld } from './worlds.js';

/** A game may add bodies in every frame, and the overrides are offered them at most this often. */
const ADDED_GAP_MS = 250;

/** What physics is given by the rest of the overlay. */
export interface PhysicsInputs extends SwitchInputs {
  readonly stores: Stores;
  /** Applies the overrides to what the game has made since. */
  readonly followScene: () => void;
}

/** The game's physics, joined to the overlay. */
export interface Physics extends Simulation {
  /** Takes a world that was not seen being made. */
  readonly addWorld: (world: object) => void;
  /** Draws the switch for the colliders. */
  readonly toolbar: (ui: Ui) => void;
}

/** Joins the worlds of a registry to an overlay. Until something is edited or shown, it does nothing with them. */
export function createPhysics(inputs: PhysicsInputs): Physics {
  const { shell, view, registry } = inputs;
  const pairs = new Pairs(registry, view);
  const follower = new Follower(shell, view, pairs);
  const notices = new CollisionNotices(shell, pairs, inputs.stores);
  let edited: [Target, string] | undefined;
  let pause: ReturnType<typeof setTimeout> | undefined;
  let isWaiting = false;
  let revision = 0;
  /** What stops the watching of each world that was handed over. It must not keep a replaced world alive. */
  const unwatches = new WeakMap<object, () => void>();
  const handed: WeakRef<() => void>[] = [];

  // The game copies its new bodies' poses to their meshes after the step, and only then can they be paired.
  const noteAdded = (): void => {
    isWaiting = pause !== undefined;
    if (isWaiting) return;
    pause = setTimeout(() => {
      pause = undefined;
      if (isWaiting) noteAdded();
    }, ADDED_GAP_MS);
    queueMicrotask(() =>
      shell.guard('pairing the bodies', () => {
        revision++;
        if (pairs.strays.size > 0) follower.refresh();
        inputs.followScene();
      }),
    );
  };
  const moveBodies = (): void => follower.beforeStep();
  const beforeStep = (registry.beforeStep = (hasGrown: boolean): void => {
    shell.guard('moving the bodies', moveBodies);
    if (hasGrown) noteAdded();
  });
  shell.surface(() => follower.showHeld());
  shell.on('disposed', () => {
    if (registry.beforeStep === beforeStep) registry.beforeStep = undefined;
    clearTimeout(pause);
    follower.isHolding = false;
    follower.flush();
    pairs.prune(() => false);
    for (const unwatch of handed) unwatch.deref()?.();
  });

  return {
    get revision() {
      return revision;
    },
    hooked: follower.hooked,
    toolbar: createColliderSwitch(inputs, pairs, follower),
    inspect: createBodySection(pairs, follower),
    addWorld(world) {
      const unwatch = watchWorld(registry, world);
      if (!unwatch) throw new TypeError('addPhysicsWorld() takes a World of Rapier 3D or of cannon-es.');
      handed.push(new WeakRef(unwatches.set(world, unwatches.get(world) ?? unwatch).get(world)!));
      noteAdded();
    },
    pairs() {
      follower.refresh();
      return [...pairs.bySolid.values()];
    },
    unpaired: () =>
      pairs.unpaired.filter((each) => each.isValid && each.type === 'dynamic').map(({ handle }) => handle),
    isDynamic: (thing) => pairs.of(thing).some(({ isDynamic }) => isDynamic),
    changing: (object) => follower.changing(object),
    editing(target: Target, field) {
      if (!target.object) return;
      follower.changing(target.object);
      follower.isHolding = true;
      edited = [target, field];
    },
    flush(isHeld = follower.isHolding) {
      follower.isHolding &&= isHeld;
      follower.flush();
      if (isHeld || !edited) return;
      const [target, field] = edited;
      edited = undefined;
      if (!follower.hooked.has(target.object!)) notices.edited(target, field);
    },
  };
}
