import type { Rect } from '../../src/paint/rect.js';
import type { Ui } from '../../src/gui/ui.js';
import type { PageShell } from '../shell/page-shell.js';

/** How often the figures are read. More often, they would mostly measure this window's own repainting. */
const EVERY_SECONDS = 0.5;

/** Makes the function that draws what the GUI costs: draw calls, vertices, atlases and dirty regions. */
export function createMetrics(shell: PageShell): (ui: Ui) => void {
  const { cx } = shell.gui;
  let rows: (readonly [string, string])[] = [];
  let regions: Rect[] = [];
  let used = 0;
  let readAt = -Infinity;

  function read(): void {
    const { batches, layouts } = cx.layers;
    const { atlas } = cx.resources;
    const { drawCalls = 0, uploadedBytes = 0, repainted } = shell.renderer?.stats ?? {};
    const screen = shell.stage.pixelWidth * shell.stage.pixelHeight;
    regions = (repainted?.regions ?? [])
      .filter(({ isEmpty }) => !isEmpty)
      .map(({ left, top, right, bottom }) => ({ x: left, y: top, width: right - left, height: bottom - top }));
    used = atlas.layout.occupancy;
    rows = [
      ['Draw calls', String(drawCalls)],
      ['Batches', String(batches.batches.length)],
      ['Vertices', (batches.quadCount * 4).toLocaleString('en')],
      ['Uploaded', `${(uploadedBytes / 1000).toFixed(1)} kB`],
      ['Dirty regions', `${regions.length}, ${(((repainted?.area ?? 0) / screen) * 100).toFixed(1)}% of the screen`],
      ['Layouts so far', layouts.toLocaleString('en')],
      ['Glyph atlas', `${atlas.width} × ${atlas.height}, ${atlas.generation} evictions`],
      ['Icon sheets', cx.resources.icons.sheetSizes.join(', ') || 'none'],
    ];
  }

  return (ui) => {
    if (cx.seconds - readAt >= EVERY_SECONDS) {
      readAt = cx.seconds;
      read();
    }
    ui.label('The last frame that drew anything', { class: 'muted' });
    ui.grid(
      [2, 3],
      () => {
        for (const [name, value] of rows) {
          ui.label(name, { class: 'muted' });
          ui.label(value);
        }
      },
      { gap: 1 },
    );
    ui.progress('Atlas in use', used);
    if (cx.resources.atlas.problem) ui.label(cx.resources.atlas.problem, { wrap: true, class: 'warning' });
    ui.canvas(
      'Dirty regions',
      (painter, width, height) => {
        const { root } = cx.resources.cascade;
        const scale = Math.min(width / shell.stage.pixelWidth, height / shell.stage.pixelHeight);
        painter.rect(0, 0, shell.stage.pixelWidth * scale, shell.stage.pixelHeight * scale, root.color('--control'), 3);
        for (const { x, y, width: across, height: down } of regions)
          painter.strokeRect(x * scale, y * scale, across * scale + 1, down * scale + 1, root.color('--warning'));
      },
      { height: 110 },
    );
  };
}
