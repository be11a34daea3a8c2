import { KEY } from '../../src/world/formats/json/overrides.js';
import type { PendingField } from '../../src/world/merge/draft-entity.js';
import { EXISTS, isList, type Maybe } from '../../src/world/values.js';
import { labelOf } from '../../src/world/view/lens.js';
import { labelOfRow } from '../stores/maps/entity-target.js';
import type { OpenFile } from './files.js';
import type { Overrides } from '../stores/overrides/overrides.js';

/** One waiting edit, in words. */
export interface Wording {
  /** The record and the field: `CollBox 3: Position`. */
  readonly subject: string;
  /** None for a record that is added or deleted. */
  readonly before?: string;
  readonly after: string;
}

/** Puts a waiting edit into words. */
export function wordingOf(
  file: OpenFile,
  { row, field, before, after, isClash }: PendingField,
  overrides: Overrides,
): Wording {
  const name = labelOfRow(file, row);
  const isEntry = file.draft.document.reading.flavor === 'overrides';
  if (field !== EXISTS) {
    const coded = isEntry ? overrides.originalOf(row, field) : undefined;
    return {
      subject: `${name}: ${labelOf(field.replace('$', ''))}`,
      before: spell(before ?? coded),
      after: spell(after ?? coded),
    };
  }
  if (isEntry && after) {
    const names = Object.keys(row.fields).filter((key) => key !== KEY);
    return {
      subject: `${name}: ${names.map((key) => labelOf(key.replace('$', ''))).join(', ')}`,
      before: names.map((key) => spell(overrides.originalOf(row, key))).join('; '),
      after: names.map((key) => spell(row.fields[key])).join('; '),
    };
  }
  const { position } = row.fields;
  const at = position === undefined ? '' : ` at ${spell(position)}`;
  if (isClash)
    return { subject: name, before: after ? 'deleted' : 'changed', after: after ? `edited${at}` : 'deleted' };
  return { subject: name, after: `${after ? 'added' : 'deleted'}${at}` };
}

function spell(value: Maybe): string {
  if (value === undefined) return 'default';
  if (typeof value === 'number') return String(Number(value.toPrecision(7)));
  return isList(value) ? value.map(spell).join(', ') : JSON.stringify(value).slice(0, 120);
}
