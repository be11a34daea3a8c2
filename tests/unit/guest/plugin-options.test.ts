import { expect, test } from 'vitest';
import scrim from '../../../overlay/node/index.js';

test.each([
  ['yes', /takes true, or options/],
  [null, /takes true, or options/],
  [{ pickable: () => true }, /`auto.pickable` is a function/],
])('an auto option of %j is refused with the reason', (auto, reason) => {
  expect(() => scrim({ auto: auto as any })).toThrow(reason);
});

test('three is not optimised for a game that keeps it out of that', () => {
  const { config } = scrim() as any;
  expect(config({}).optimizeDeps.include).toEqual(['three']);
  expect(config({ optimizeDeps: { exclude: ['three'] } }).optimizeDeps.include).toEqual([]);
});
