import type { MapChanges, Splice } from '../../format.js';
import { lineEndNear, splicedCopy } from '../../text/splices.js';
import type { Entity, Fields } from '../../types.js';
import { same } from '../../values.js';
import { textToAppend, endOfMap, type Chunk, type Line } from './chunks.js';
import { headerOf, namesOf, partsOf } from './row-layouts.js';
import { patchSlot, type Slot } from './slots.js';

/** One row of a placement file. */
export interface Row {
  readonly entity: Entity;
  readonly chunk: Chunk;
  readonly line: Line;
}

/** The splices for changed rows. One whose mesh changes gets a header where it stands, so rows keep their order. */
export function writeRows(
  text: string,
  slots: Slot[],
  rows: Row[],
  rowOf: (entity: Entity) => Row,
  changes: MapChanges,
): Splice[] {
  const splices: Splice[] = [];
  const changed = new Map(changes.changed.map(({ before, after }) => [rowOf(before), after.fields]));
  const removed = new Set(changes.removed.map(rowOf));
  const headers = new Map<Chunk, string>();
  const patch = ({ line, entity }: Row, fields: Fields): Splice[] =>
    slots.flatMap((slot, index) => {
      const [before, after] = [entity.fields[slot.field.name]!, fields[slot.field.name]!];
      return same(before, after) ? [] : patchSlot(slot, partsOf(line)[index]!, before, after);
    });
  // The header to write before a row whose mesh or material differs from the header above it.
  const headerFor = (chunk: Chunk, fields: Fields, eol: string): string => {
    const wanted = headerOf(fields);
    const isNeeded = wanted !== (headers.get(chunk) ?? headerOf(namesOf(chunk)));
    headers.set(chunk, wanted);
    return isNeeded ? `[${wanted}${eol}` : '';
  };

  for (const row of rows) {
    const { chunk, line } = row;
    if (removed.has(row)) {
      const lineEnd = /\r*\n$|\r$/.exec(text.slice(Math.max(0, line.start - 3), line.start))![0];
      splices.push({ start: line.start - lineEnd.length, end: line.end, text: '' });
      continue;
    }
    const fields = changed.get(row) ?? row.entity.fields;
    const isFirst = !headers.has(chunk);
    const header = headerFor(chunk, fields, lineEndNear(text, line.start));
    if (header && isFirst) splices.push({ ...chunk.header, text: headerOf(fields) });
    else if (header) splices.push({ start: line.start, end: line.start, text: header });
    if (changed.has(row)) splices.push(...patch(row, fields));
  }

  const blocks: string[] = [];
  const end = endOfMap(text);
  for (const { entity, like } of changes.added) {
    const row = like ? rowOf(like) : rows.at(-1);
    const at = row ? row.chunk.values.at(-1)!.end : end;
    const eol = lineEndNear(text, at);
    const spelled = like
      ? splicedCopy(text, row!.line, patch(row!, entity.fields))
      : slots.map((slot) => slot.format(entity.fields[slot.field.name]!)).join(';');
    if (row) splices.push({ start: at, end: at, text: eol + headerFor(row.chunk, entity.fields, eol) + spelled });
    else blocks.push(`[${headerOf(entity.fields)}${eol}${spelled}`);
  }
  return blocks.length > 0 ? [...splices, { start: end, end, text: textToAppend(text, blocks) }] : splices;
}
