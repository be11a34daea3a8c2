import { patch, patchGetter } from '../page/patch.js';

const RELEASED: GamepadButton = Object.freeze({ pressed: false, touched: false, value: 0 });
/** Moves a timestamp on, for games that read a pad only when that has changed. */
const TICK_MS = 0.001;

/** Makes every gamepad read as connected and untouched, and returns the function that ends that. */
export function neutralizeGamepads(): () => void {
  const undo: (() => void)[] = [];
  // The getters cover a pad or a `getGamepads` that the game has kept in a variable.
  if (typeof Gamepad === 'function') {
    undo.push(
      patchGetter(Gamepad.prototype, 'axes', centred),
      patchGetter(Gamepad.prototype, 'buttons', released),
      patchGetter(Gamepad.prototype, 'timestamp', (timestamp) => timestamp + TICK_MS),
    );
  }
  if ('getGamepads' in navigator)
    undo.push(patch(navigator, 'getGamepads', (getGamepads) => () => Array.from(getGamepads(), neutral)));
  return () => undo.forEach((each) => each());
}

/** A pad that a polyfill supplies, such as an on-screen one, is a plain object and needs a neutral copy. */
function neutral(pad: Gamepad | null): Gamepad | null {
  if (!pad || (typeof Gamepad === 'function' && pad instanceof Gamepad)) return pad;
  const { id, index, connected, mapping, vibrationActuator, hapticActuators, axes, buttons, timestamp } = pad;
  const state = { axes: centred(axes), buttons: released(buttons), timestamp: timestamp + TICK_MS };
  return { id, index, connected, mapping, vibrationActuator, hapticActuators, ...state };
}

/** A hat switch is reported as an axis that rests above 1, where 0 would be a direction. */
function centred(axes: readonly number[]): number[] {
  return axes.map((value) => (value > 1.01 ? value : 0));
}

function released(buttons: readonly GamepadButton[]): GamepadButton[] {
  return buttons.map(() => RELEASED);
}
