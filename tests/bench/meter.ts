import { basename } from 'node:path';
import type { CDPSession, Page } from 'playwright-core';

export interface Row {
  work: string;
  target: string;
  measured: string;
  met: boolean;
}

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]!;

/** Measures one page through the DevTools protocol. */
export class Meter {
  private constructor(
    readonly page: Page,
    private readonly cdp: CDPSession,
  ) {}

  static async of(page: Page) {
    const cdp = await page.context().newCDPSession(page);
    await cdp.send('Performance.enable', { timeDomain: 'threadTicks' });
    return new Meter(page, cdp);
  }

  /** Milliseconds a frame: the main thread's CPU time, with style, layout and paint, and the time on the wall. */
  async time(frames: number, run: () => Promise<unknown>) {
    const busy = async () =>
      (await this.cdp.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')!.value;
    const [before, start] = [await busy(), performance.now()];
    await run();
    return { wall: (performance.now() - start) / frames, cpu: (((await busy()) - before) * 1000) / frames };
  }

  /** Frees what start-up left behind, and gives the kilobytes that stay. */
  async collectGarbage() {
    await this.cdp.send('HeapProfiler.collectGarbage');
    return (await this.cdp.send('Runtime.getHeapUsage')).usedSize / 1000;
  }

  /** Bytes a frame that Scrim's own code, and what that calls of the browser's, takes from the JavaScript heap. */
  async allocated(frames: number, run: () => Promise<unknown>) {
    const counted = { includeObjectsCollectedByMajorGC: true, includeObjectsCollectedByMinorGC: true };
    await this.cdp.send('HeapProfiler.startSampling', { samplingInterval: 64, ...counted });
    await run();
    const { profile } = await this.cdp.send('HeapProfiler.stopSampling');
    const byFunction = new Map<string, number>();
    const visit = (
      { callFrame: { url, functionName, lineNumber }, selfSize, children }: typeof profile.head,
      owner: string | undefined,
    ) => {
      // What the game's own panels allocate, such as their option objects, is the game's. So is its
      // rendering, which passes through Scrim's tap on `render`.
      const own = url.includes('/.cache/bundle/')
        ? `${functionName}@${basename(url).split('?')[0]}:${lineNumber + 1}`
        : url === '' || (url.includes('/deps/three') && !functionName.endsWith('render'))
          ? owner
          : undefined;
      if (own !== undefined) byFunction.set(own, (byFunction.get(own) ?? 0) + selfSize / frames);
      for (const child of children) visit(child, own);
    };
    visit(profile.head, undefined);
    if (process.env.SCRIM_READABLE) printTop('bytes', byFunction);
    return [...byFunction.values()].reduce((sum, bytes) => sum + bytes, 0);
  }

  /** Moves the mouse a step in each frame. Playwright's own `move` runs scripts in the page while a button is down. */
  async sweep({ x, y }: { x: number; y: number }, byPx: number, steps: number, isHeld: boolean) {
    const held = isHeld ? ({ button: 'left', buttons: 1 } as const) : {};
    for (let step = 1; step <= steps; step++)
      await this.cdp.send('Input.dispatchMouseEvent', { type: 'mouseMoved', x: x + (byPx * step) / steps, y, ...held });
  }

  /** Prints where the time goes. */
  async profile(frames: number, run: () => Promise<unknown>) {
    await this.cdp.send('Profiler.enable');
    await this.cdp.send('Profiler.setSamplingInterval', { interval: 100 });
    await this.cdp.send('Profiler.start');
    await run();
    const { profile } = await this.cdp.send('Profiler.stop');
    const byFunction = new Map<string, number>();
    for (const { callFrame, hitCount = 0 } of profile.nodes) {
      const name = `${callFrame.functionName}:${callFrame.lineNumber + 1}`;
      byFunction.set(name, (byFunction.get(name) ?? 0) + (hitCount * 100) / frames);
    }
    printTop('samples × 100', byFunction);
  }

  /** Counts what the overlay's context is asked to do in each frame. */
  async counts(frames: number, run: () => Promise<unknown>) {
    await this.page.evaluate(() => {
      const counts = { calls: 0, draws: 0, mostDraws: 0, bytes: 0, pixels: 0 };
      const prototype = WebGL2RenderingContext.prototype as any;
      const originals = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(
        ([name, { value }]) => typeof value === 'function' && name !== 'constructor',
      );
      let inFrame = 0;
      for (const [name, { value: original }] of originals) {
        prototype[name] = function (...given: any[]) {
          if (this.canvas.parentElement?.dataset.scrim !== undefined || !this.canvas.isConnected) {
            counts.calls++;
            if (name === 'drawElements') {
              counts.draws++;
              if (inFrame++ === 0) queueMicrotask(() => (inFrame = 0));
              counts.mostDraws = Math.max(counts.mostDraws, inFrame);
            }
            if (name === 'bufferSubData') counts.bytes += (given[4] ?? given[2].length) * 4;
            if (name === 'texSubImage2D' && given[8] instanceof Int32Array) counts.bytes += given[4] * given[5] * 16;
            if (name === 'scissor') counts.pixels += given[2] * given[3];
          }
          return original.apply(this, given);
        };
      }
      (window as any).stopCounting = () => {
        for (const [name, { value }] of originals) prototype[name] = value;
        return counts;
      };
    });
    await run();
    const { calls, mostDraws, bytes, pixels } = await this.page.evaluate(() => (window as any).stopCounting());
    return { calls: calls as number, draws: mostDraws as number, bytes: bytes / frames, pixels: pixels / frames };
  }
}

function printTop(unit: string, byFunction: Map<string, number>) {
  const top = [...byFunction].toSorted((a, b) => b[1] - a[1]).slice(0, 30);
  console.log(
    `${unit} a frame: ${top.map(([name, amount]) => `${name || '(anonymous)'} ${amount.toFixed(0)}`).join(', ')}`,
  );
}
