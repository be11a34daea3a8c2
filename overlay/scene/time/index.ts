import type { Shell } from '../../shell/types.js';
import type { GameView } from '../game-view.js';
import { SPEEDS } from './controls.js';
import { GameTime, type Time } from './game-time.js';

/** Gives the user pause, step and slow motion. The result is `overlay.time`. */
export function createTime(shell: Shell, view: GameView): Time {
  const time = new GameTime(window);
  const slower = (): number | undefined => SPEEDS.findLast((speed) => speed < time.speed);
  const faster = (): number | undefined => SPEEDS.find((speed) => speed > time.speed);
  const whilePlaying = (): boolean => shell.isOpen;

  shell.command({
    id: 'pause',
    label: 'Pause or resume',
    icon: 'pause',
    keys: ['p', 'f8'],
    whilePlaying,
    run: () => (time.paused = !time.paused),
  });
  shell.command({
    id: 'step',
    label: 'Step one frame',
    icon: 'step-forward',
    keys: ['.', 'f10'],
    repeats: true,
    whilePlaying,
    run: () => time.step(),
  });
  shell.command({
    id: 'slower',
    label: 'Slow time down',
    icon: 'minus',
    keys: ['['],
    isEnabled: () => slower() !== undefined,
    run: () => (time.speed = slower() ?? time.speed),
  });
  shell.command({
    id: 'faster',
    label: 'Speed time up',
    icon: 'plus',
    keys: [']'],
    isEnabled: () => faster() !== undefined,
    run: () => (time.speed = faster() ?? time.speed),
  });

  // A game's own panel can change anything without saying so, and a held game would not show it.
  shell.surface(() => time.isHolding && view.invalidate());
  shell.on('closed', () => {
    time.paused = false;
    if (time.speed !== 1) shell.toast(`The game runs at ${time.speed}× speed`);
  });
  shell.on('disposed', () => time.dispose());
  return time;
}
