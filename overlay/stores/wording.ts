import type { DraftEdit } from '../../src/world/merge/draft-entity.js';
import { EXISTS, isList, type Maybe } from '../../src/world/values.js';
import { labelOf } from '../../src/world/view/label.js';
import type { WaitingEdit } from '../saving/store.js';

/** The words of a waiting edit. */
export type Wording = Pick<WaitingEdit, 'subject' | 'before' | 'after'>;

/** Puts an edit of the entity with this name into words. */
export function wordingOf(name: string, { target, field, before, after, isClash }: DraftEdit): Wording {
  if (field !== EXISTS) return { subject: `${name}: ${fieldLabel(field)}`, before: spell(before), after: spell(after) };
  const { position } = target.fields;
  const at = position === undefined ? '' : ` at ${spell(position)}`;
  if (isClash)
    return { subject: name, before: after ? 'deleted' : 'changed', after: after ? `edited${at}` : 'deleted' };
  return { subject: name, after: `${after ? 'added' : 'deleted'}${at}` };
}

/** A field's name, for people. */
export function fieldLabel(field: string): string {
  return labelOf(field.replace('$', ''));
}

/** A value, for people. */
export function spell(value: Maybe): string {
  if (value === undefined) return 'default';
  if (typeof value === 'number') return String(Number(value.toPrecision(7)));
  return isList(value) ? value.map(spell).join(', ') : JSON.stringify(value).slice(0, 120);
}
