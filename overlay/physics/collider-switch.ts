import type { Ui } from '../../src/gui/ui.js';
import type { GameView } from '../scene/game-view.js';
import { Controls } from '../shell/controls.js';
import type { Shell } from '../shell/types.js';
import { ColliderView } from './collider-view.js';
import type { Collider, Solid } from './engine.js';
import type { Follower } from './follower.js';
import type { Pairs } from './pairs.js';
import type { Registry } from './worlds.js';

/** A game may add or remove bodies in every frame, and they are listed anew at most once in so many. */
const RELIST_FRAMES = 10;

/** What the switch needs. Its canvas goes into `host`. */
export interface SwitchInputs {
  readonly shell: Shell;
  readonly view: GameView;
  readonly host: Pick<HTMLElement, 'prepend'>;
  readonly registry: Registry;
}

/** Adds the command that draws the colliders, and gives what draws its button once the game has a world. */
export function createColliderSwitch(
  { shell, view, host, registry }: SwitchInputs,
  pairs: Pairs,
  follower: Follower,
): (ui: Ui) => void {
  const controls = new Controls(shell);
  let isOn = false;
  let lines: ColliderView | undefined;
  let [additions, wait] = [-1, 0];
  let world: object | undefined;
  const hasWorld = (): boolean => registry.worlds.length > 0;
  const stop = (): void => {
    lines?.dispose();
    lines = follower.moved = undefined;
    [additions, wait] = [-1, 0];
  };
  const run = (): void => {
    isOn = !isOn;
    stop();
  };
  shell.command({ id: 'colliders', label: 'Show colliders', icon: 'atom', isEnabled: hasWorld, run });
  shell.on('closed', stop);
  shell.on('disposed', stop);

  shell.surface(({ deltaSeconds }) => {
    if (!isOn || deltaSeconds === 0) return;
    if (!lines) host.prepend((lines = new ColliderView(view)).canvas);
    const moved = (follower.moved ??= new Set());
    const changed = new Set([...moved].map((solid): Solid => (solid as Partial<Collider>).body ?? solid));
    moved.clear();
    const isRenewed = [...changed].every((solid) => solid.isValid && lines!.renew(solid));
    // A new world must be listed at once, since the one that it replaces is not to be read again.
    const isDue = additions !== registry.additions && (wait <= 0 || world !== registry.worlds.at(-1));
    wait--;
    if (isDue || !isRenewed) {
      lines.setSolids(pairs.solids(), changed);
      [additions, wait, world] = [registry.additions, RELIST_FRAMES, registry.worlds.at(-1)];
    }
    if (!lines.draw()) additions = -1;
  });

  return (ui) => {
    if (hasWorld()) controls.button(ui, 'colliders', isOn);
  };
}
