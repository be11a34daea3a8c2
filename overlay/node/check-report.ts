import type { Checked } from './check.js';

const ENTITIES_PER_PIECE = 1000;

/** What `three-scrim check` prints for people: each file's entities by kind, then its problems. */
export function* textReport(results: readonly Checked[]): Generator<string> {
  for (const { file, entities, problems } of results) {
    const counts = new Map<string, number>();
    for (const { kind } of entities) counts.set(kind, (counts.get(kind) ?? 0) + 1);
    const kinds = [...counts].map(([kind, count]) => `${count} ${kind}`).join(', ');
    yield `${file}: ${kinds || 'no entities'}\n`;
    for (const { line, message, warning } of problems) {
      yield `${file}:${line}: ${warning ? 'warning: ' : ''}${message}\n`;
    }
  }
}

/** What `check --json` prints. It comes in pieces, because the whole may be longer than a string can be. */
export function* jsonReport(results: readonly Checked[]): Generator<string> {
  yield '[';
  for (const [index, { file, entities, problems }] of results.entries()) {
    yield `${index > 0 ? ',' : ''}\n  {\n    "file": ${JSON.stringify(file)},\n    "entities": `;
    yield* listOf(entities);
    yield ',\n    "problems": ';
    yield* listOf(problems);
    yield '\n  }';
  }
  yield '\n]\n';
}

// Each item has one line. Indenting within it would multiply the size of a long or deep list of numbers.
function* listOf(items: readonly object[]): Generator<string> {
  yield '[';
  for (let from = 0; from < items.length; from += ENTITIES_PER_PIECE) {
    const lines = items.slice(from, from + ENTITIES_PER_PIECE).map((item) => `\n      ${JSON.stringify(item)}`);
    yield (from > 0 ? ',' : '') + lines.join(',');
  }
  yield items.length > 0 ? '\n    ]' : ']';
}
