import type { Ui } from '../../../src/gui/ui.js';
import { Controls } from '../../shell/controls.js';
import type { Shell } from '../../shell/types.js';
import type { Time } from './game-time.js';

/** The speeds that the keys and the toolbar offer. */
export const SPEEDS = [0.05, 0.1, 0.25, 0.5, 1, 2, 4];

const CHOICES = SPEEDS.map((value) => ({ label: `${value}×`, value }));
const SPEED = { hideLabel: true, width: 66, tooltip: 'Game speed' };

/** Gives what draws pause, step and speed in a toolbar, and the way back to the game's camera. */
export function createTimeControls(shell: Shell, time: Time): (ui: Ui) => void {
  const controls = new Controls(shell);
  return (ui) => {
    controls.button(ui, 'pause', time.paused);
    controls.button(ui, 'step');
    const speed = ui.combo('Game speed', time.speed, CHOICES, SPEED);
    if (ui.last.changed) time.speed = speed;
    controls.button(ui, 'reset-camera');
  };
}
