import type { Font } from './font.js';
import { splitGraphemes } from './text-runs.js';

/** Layout rounds to device pixels, and a text that was measured to fit must still do so afterwards. */
const SLACK_PX = 1.01;

/** The text, cut short with an ellipsis if it is wider than `width` device pixels. */
export function ellipsize(font: Font, text: string, width: number): string {
  if (font.measure(text) <= width + SLACK_PX) return text;
  // Nothing that shows is narrower than a pixel, which bounds the work on a huge label.
  const clusters = splitGraphemes(text.slice(0, Math.max(0, width) + 64));
  const kept = fittingCount(font, clusters, 0, width - font.measure('…'));
  return `${clusters.slice(0, kept).join('').trimEnd()}…`;
}

/** Breaks text at line ends and spaces, and inside any word that is wider than `width` device pixels. */
export function wrap(font: Font, text: string, width: number): string[] {
  const lines: string[] = [];
  for (const paragraph of text.split(/\r?\n/)) {
    let line = '';
    for (const word of paragraph.match(/\s*\S+/g) ?? []) {
      if (font.measure(line + word) <= width + SLACK_PX) {
        line += word;
        continue;
      }
      if (line) lines.push(line);
      const clusters = splitGraphemes(word.trimStart());
      for (let start = 0; start < clusters.length;) {
        const count = Math.max(1, fittingCount(font, clusters, start, width + SLACK_PX));
        line = clusters.slice(start, (start += count)).join('');
        if (start < clusters.length) lines.push(line);
      }
    }
    lines.push(line);
  }
  return lines;
}

/** How many clusters from `start` fit, by bisection. */
function fittingCount(font: Font, clusters: readonly string[], start: number, width: number): number {
  let low = 0;
  let high = Math.min(clusters.length - start, Math.ceil(Math.max(0, width)));
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (font.measure(clusters.slice(start, start + middle).join('')) <= width) low = middle;
    else high = middle - 1;
  }
  return low;
}
