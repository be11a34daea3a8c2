import type { Ui } from '../../../src/gui/ui.js';
import type { Needs } from '../parts.js';

/** The parts of `renderer.info` that WebGL's and WebGPU's renderers have between them. */
interface Info {
  render?: { calls?: number; drawCalls?: number; triangles?: number; lines?: number; points?: number };
  memory?: { geometries?: number; textures?: number };
  programs?: { length: number } | null;
}

const SAMPLES = 120;
/** Numbers that change in every frame cannot be read. */
const READ_SECONDS = 0.25;
const NAME = { class: 'muted', width: 'grow' } as const;

/** Frame times and the renderer's counts. */
export class Stats {
  private readonly times = new Float32Array(SAMPLES);
  private readonly plot = { min: 0, offset: 0, unit: 'ms', hideLabel: true, height: 56 };
  private count = 0;
  private age = Infinity;
  private lines: (readonly [string, string])[] = [];

  constructor(private readonly parts: Needs<'view' | 'sweep'>) {}

  /** Takes the length of a frame. */
  sample(seconds: number): void {
    if (seconds <= 0) return;
    this.times[this.count++ % SAMPLES] = seconds * 1000;
    this.age += seconds;
  }

  draw(ui: Ui): void {
    if (this.age >= READ_SECONDS) this.read();
    this.plot.offset = this.count % SAMPLES;
    ui.plot('Frame time', this.times, this.plot);
    for (const [name, value] of this.lines) {
      ui.row(() => {
        ui.label(name, NAME);
        ui.label(value);
      });
    }
  }

  private read(): void {
    const { view, sweep } = this.parts;
    const { render, memory, programs } = (view.renderer as { info?: Info }).info ?? {};
    const times = this.times.subarray(0, Math.max(1, Math.min(this.count, SAMPLES)));
    const mean = times.reduce((sum, time) => sum + time, 0) / times.length;
    const counts = {
      'Draw calls': render?.drawCalls ?? render?.calls,
      Triangles: render?.triangles,
      Lines: render?.lines,
      Points: render?.points,
      Geometries: memory?.geometries,
      Textures: memory?.textures,
      Programs: programs?.length,
      Objects: sweep.count,
    };
    this.age = 0;
    this.lines = [
      ['Frame rate', mean > 0 ? `${Math.round(1000 / mean)} fps` : '…'],
      ['Frame time', `${mean.toFixed(1)} ms, worst ${Math.max(...times).toFixed(1)}`],
      ...Object.entries(counts).flatMap(([name, count]) =>
        count === undefined ? [] : [[name, count.toLocaleString('en')] as const],
      ),
    ];
  }
}
