import { expect, test } from 'vitest';
import { chordsOf } from '../../../overlay/input/chords.js';

const MODIFIERS = ['ctrl', 'meta', 'alt', 'shift'] as const;

test.each([
  ['US', '[', 'BracketLeft', '', ['[']],
  ['US', '[', 'BracketLeft', 'alt', ['alt+[']],
  ['US', '>', 'Period', 'shift', ['shift+.']],
  ['US', '~', 'Backquote', 'shift', ['shift+`']],
  ['US', 'Z', 'KeyZ', 'ctrl shift', ['ctrl+shift+Z']],
  ['ISO Mac', '`', 'IntlBackslash', '', ['`']],
  ['ISO Mac', '§', 'Backquote', '', ['`']],
  ['Mac', 'ß', 'KeyS', 'alt', ['alt+s']],
  ['German', '[', 'Digit8', 'ctrl alt', ['[', 'ctrl+alt+8']],
  ['German', '[', 'Digit8', '', ['[', '8']],
  ['German Mac', '[', 'Digit5', 'alt', ['[', 'alt+5']],
  ['German', 'ß', 'Minus', '', []],
  ['German', 'ü', 'BracketLeft', '', []],
  ['German', '?', 'Minus', 'shift', ['shift+/']],
  ['German', 'Dead', 'Equal', '', []],
  ['German', 'Dead', 'Backquote', '', ['`']],
  ['French', '.', 'Comma', 'shift', ['.']],
  ['French', '.', 'Comma', 'ctrl shift', ['ctrl+.']],
  ['French', 'é', 'Digit2', '', ['2']],
  ['French', '2', 'Digit2', 'shift', ['shift+2', '2']],
  ['Dvorak', '.', 'KeyE', '', ['.']],
  ['Russian', 'я', 'KeyZ', 'ctrl', ['ctrl+z']],
  ['Russian', 'х', 'BracketLeft', '', ['[']],
])('%s: %s on %s with "%s" stands for %j', (_layout, key, code, held, expected) => {
  const modifiers = Object.fromEntries(MODIFIERS.map((name) => [`${name}Key`, held.includes(name)]));
  const spelled = chordsOf({ key, code, keyCode: 219, ...modifiers } as any).map((chord) =>
    [...MODIFIERS.filter((name) => chord[`${name}Key`]), chord.key].join('+'),
  );
  expect([...new Set(spelled)]).toEqual(expected);
});
