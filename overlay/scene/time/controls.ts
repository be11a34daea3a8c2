import type { Ui } from '../../../src/widgets/ui.js';
import type { Shell } from '../../shell/types.js';
import type { Time } from './game-time.js';

/** The speeds that the keys and the toolbar offer. */
export const SPEEDS = [0.05, 0.1, 0.25, 0.5, 1, 2, 4];

/** Gives what draws pause, step and speed in a toolbar, and the way back to the game's camera. */
export function createTimeControls(shell: Shell, time: Time): (ui: Ui) => void {
  const button = (ui: Ui, id: string, checked?: boolean): void => {
    const command = shell.commands.find((candidate) => candidate.id === id);
    if (!command?.icon) return;
    const [key] = shell.keysOf(id);
    const tooltip = key ? `${command.label} (${key})` : command.label;
    const disabled = command.isEnabled?.() === false;
    if (ui.iconButton(command.icon, command.label, { checked, disabled, tooltip })) command.run();
  };

  return (ui) => {
    button(ui, 'pause', time.paused);
    button(ui, 'step');
    const speeds = SPEEDS.includes(time.speed) ? SPEEDS : [...SPEEDS, time.speed].toSorted((a, b) => a - b);
    const choices = speeds.map((value) => ({ label: `${value}×`, value }));
    const speed = ui.combo('Game speed', time.speed, choices, { hideLabel: true, width: 66, tooltip: 'Game speed' });
    if (speed !== time.speed) time.speed = speed;
    button(ui, 'reset-camera');
  };
}
