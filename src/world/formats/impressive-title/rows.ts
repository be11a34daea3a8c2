import type { FullReading } from '../../format.js';
import { checkCount } from '../../limits.js';
import type { DecodedText } from '../../text/encoding.js';
import { quote } from '../../text/splices.js';
import type { Entity, FieldValue } from '../../types.js';
import { isNumbers } from '../../values.js';
import { checkEncodable, chunksOf, openText, type Chunk } from './chunks.js';
import { guessLayout, layoutFor, mesh, namesOf, partsOf } from './row-layouts.js';
import { writeRows, type Row } from './rows-write.js';

/** Reads a placement file: rows of `position;scale;rotation` under `[mesh;material]` headers. */
export function readRows(source: DecodedText, name: string, namedBy: string | undefined): FullReading {
  const { text } = source;
  const { report, all } = openText(source, name);
  const chunks: Chunk[] = [];
  let lineCount = 0;
  for (const chunk of chunksOf(text, name)) {
    chunks.push(chunk);
    checkCount(name, Math.max(chunks.length, (lineCount += chunk.values.length)), 'rows');
  }
  const layout = layoutFor(namedBy) ?? guessLayout(chunks);
  const slots = layout.slots.slice(2);
  const rows: Row[] = [];
  for (const chunk of chunks) {
    if (!chunk.header.text.endsWith(']') && chunk.header.text.trim() !== '') {
      report(chunk.header.start, `the game takes ${quote(chunk.header.text)} for a header, which should end at a "]"`);
    }
    const names = namesOf(chunk);
    for (const line of chunk.values) {
      const parts = partsOf(line);
      if (parts.length !== 3) {
        report(
          line.start,
          `a row needs 3 parts with ";" between, found ${parts.length}, so the game skips it`,
          !line.text.trim(),
        );
        continue;
      }
      const fields: Record<string, FieldValue> = { ...names };
      slots.forEach((slot, index) => (fields[slot.field.name] = slot.read(parts[index]!, report)));
      rows.push({ entity: { id: `${layout.kind}/${rows.length}`, kind: layout.kind, fields }, chunk, line });
    }
  }
  const rowOf = ({ id }: Entity): Row => rows[Number(id.split('/')[1])]!;

  return {
    entities: rows.map(({ entity }) => entity),
    problems: all(),
    describe: () => layout,
    addable: () => [{ ...layout, defaults: { ...layout.defaults, ...(chunks[0] && namesOf(chunks.at(-1)!)) } }],
    start(kind, like) {
      if (kind !== layout.kind) throw new Error(`this file holds only the kind ${layout.kind}`);
      return { entity: like ?? { id: '', kind, fields: layout.defaults }, like };
    },
    indexFor: (_, like) => (like ? rows.findLastIndex(({ chunk }) => chunk === rowOf(like).chunk) + 1 : rows.length),
    accept(_, field, value) {
      const slot = layout.slots.find((candidate) => candidate.field.name === field);
      if (!slot) throw new Error(`a ${layout.kind} has only ${layout.fields.map((known) => known.name).join(', ')}`);
      slot.check(value);
      if (typeof value === 'string' && (slot === mesh ? /[;\]]/ : /]|^;|;;|;$/).test(value)) {
        throw new Error('the format has no way to write that "]" or ";" inside a header');
      }
      checkEncodable(value, source);
      return field === 'position' && layout.placement?.grounded && isNumbers(value) ? [value[0]!, 0, value[2]!] : value;
    },
    write: (changes) => writeRows(text, slots, rows, rowOf, changes),
  };
}
