import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { GameTime } from '../../../overlay/scene/time/game-time.js';

const FRAME_MS = 16;

/** A page whose frames the test runs, with a game that notes what each clock says in each frame. */
function pageWithGame() {
  let [nowMs, lastId] = [1000, 0];
  const waiting = new Map<number, FrameRequestCallback>();
  const errors: unknown[] = [];
  const host = {
    requestAnimationFrame: (callback: FrameRequestCallback) => (waiting.set(++lastId, callback), lastId),
    cancelAnimationFrame: (id: number) => void waiting.delete(id),
    reportError: (error: unknown) => void errors.push(error),
    performance: { now: () => nowMs },
    Date: class extends Date {
      static override now = () => 1.7e12 + nowMs;
      constructor(ms = 1.7e12 + nowMs) {
        super(ms);
      }
    } as DateConstructor,
  };
  const seen: number[][] = [];
  const loop = (stamp: number) => {
    host.requestAnimationFrame(loop);
    seen.push([stamp, host.performance.now(), host.Date.now(), +new host.Date()]);
  };
  host.requestAnimationFrame(loop);
  const run = (count: number) => {
    while (count-- > 0) {
      nowMs += FRAME_MS - 2;
      const stamp = nowMs;
      for (const [id, callback] of Array.from(waiting)) if (waiting.delete(id)) callback(stamp);
      nowMs += 2;
    }
  };
  const deltas = () => seen.slice(1).flatMap((clocks, i) => clocks.map((value, j) => value - seen[i]![j]!));
  run(2);
  return { host, time: new GameTime(host), seen, deltas, errors, run };
}

describe('with no hook', () => {
  test('a pause holds the loop, and each step lets one frame through', () => {
    const { time, seen, run } = pageWithGame();
    time.paused = true;
    run(5);
    const count = seen.length;
    run(50);
    expect(seen.length).toBe(count);
    time.step();
    time.step();
    run(10);
    expect(seen.length).toBe(count + 2);
    time.paused = false;
    run(10);
    expect(seen.length).toBe(count + 12);
  });

  test('no clock jumps or runs backwards, whatever the user presses and however often the overlay is replaced', () => {
    const action = fc.constantFrom('pause', 'resume', 'step', 0.25, 1, 4, 'replace');
    fc.assert(
      fc.property(fc.array(fc.tuple(action, fc.nat(40))), (actions) => {
        const page = pageWithGame();
        let { time } = page;
        let topSpeed = 1;
        for (const [name, frames] of actions) {
          if (name === 'step') time.step();
          else if (name === 'pause' || name === 'resume') time.paused = name === 'pause';
          else if (name === 'replace') {
            time.dispose();
            time = new GameTime(page.host);
          } else topSpeed = Math.max(topSpeed, (time.speed = name));
          page.run(frames);
        }
        time.dispose();
        page.run(4);
        expect(Math.min(...page.deltas())).toBeGreaterThanOrEqual(0);
        expect(Math.max(...page.deltas())).toBeLessThan(FRAME_MS * 2.2 * topSpeed);
        expect(page.deltas().at(-3)).toBeCloseTo(FRAME_MS);
      }),
    );
  });

  test('dates keep their class and their arguments', () => {
    const { host, time } = pageWithGame();
    const earlier = new host.Date();
    time.paused = true;
    expect([earlier instanceof host.Date, earlier.constructor === host.Date, +new host.Date(5)]).toEqual([
      true,
      true,
      5,
    ]);
  });

  test('slow motion slows every clock', () => {
    const { time, deltas, run } = pageWithGame();
    time.speed = 0.25;
    run(5);
    expect(deltas().slice(-4)).toEqual([4, 4, 4, 4]);
  });

  test('a held frame can be cancelled, and one that throws stops no other', () => {
    const { host, time, seen, errors, run } = pageWithGame();
    time.paused = true;
    const id = host.requestAnimationFrame(() => errors.push('cancelled'));
    host.requestAnimationFrame(() => expect.fail('thrown'));
    run(3);
    const count = seen.length;
    host.cancelAnimationFrame(id);
    time.step();
    run(3);
    expect(errors).toMatchObject([{ message: 'thrown' }]);
    expect(seen.length).toBe(count + 1);
  });

  test('a loop that waits for a deadline ends during a pause', () => {
    const { host, time } = pageWithGame();
    time.paused = true;
    const deadline = host.performance.now() + 4;
    let turns = 0;
    while (host.performance.now() < deadline && turns < 1e6) turns++;
    expect(turns).toBeLessThan(1e6);
  });

  test('patches nothing until asked, and disposing in a pause restarts the game', () => {
    const { host, time, seen, run } = pageWithGame();
    const methods = () => [host.requestAnimationFrame, host.cancelAnimationFrame, host.performance.now, host.Date.now];
    const originals = methods();
    time.paused = false;
    time.speed = 1;
    expect(methods()).toEqual(originals);
    time.paused = true;
    run(5);
    const count = seen.length;
    time.dispose();
    run(5);
    expect(seen.length).toBe(count + 5);
  });
});

describe('with the hook', () => {
  test('the loop keeps running, and the delta is scaled, zero or stepped', async () => {
    const { time, seen, run } = pageWithGame();
    expect(time.delta(0.02)).toBe(0.02);
    time.speed = 0.5;
    expect(time.delta(0.02)).toBe(0.01);
    time.paused = true;
    run(5);
    expect(seen.length).toBe(7);
    expect(time.delta(0.02)).toBe(0);
    time.step();
    expect([time.delta(0.02), time.delta(20)]).toEqual([0.01, 10]);
    await Promise.resolve();
    expect(time.delta(0.02)).toBe(0);
  });

  test('a first call during a pause lets the held loop go', () => {
    const { time, seen, run } = pageWithGame();
    time.paused = true;
    run(5);
    const count = seen.length;
    expect(time.delta(1)).toBe(0);
    run(5);
    expect(seen.length).toBe(count + 5);
  });
});

test.each([0, -1, NaN, Infinity])('refuses a speed of %d', (speed) => {
  const { time } = pageWithGame();
  expect(() => (time.speed = speed)).toThrow(/above 0/);
  expect(time.speed).toBe(1);
});
