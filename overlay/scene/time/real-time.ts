/**
 * Milliseconds that go on while the game is paused, when `performance.now()` may stand still. Scrim's own timing
 * uses this. Pausing shadows the method on the `performance` object, so the one on its prototype is the real one.
 */
export function realNow(): number {
  return (Object.getPrototypeOf(performance) as Performance).now.call(performance);
}
