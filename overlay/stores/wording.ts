import type { DraftEdit } from '../../src/world/merge/draft-entity.js';
import type { Fields } from '../../src/world/types.js';
import { differing, EXISTS, isList, isNumbers, isPlainObject, type Maybe } from '../../src/world/values.js';
import { labelOf } from '../../src/world/view/label.js';
import type { WaitingEdit } from '../saving/store.js';

/** The words of a waiting edit. */
export type Wording = Pick<WaitingEdit, 'subject' | 'before' | 'after'>;

/** Puts an edit of the entity with this name into words. */
export function wordingOf(name: string, { target, field, before, after, isClash }: DraftEdit): Wording {
  if (field !== EXISTS) {
    const [keys, was, is] = narrowed(before, after);
    return { subject: `${name}: ${[fieldLabel(field), ...keys].join(' ')}`, before: spell(was), after: spell(is) };
  }
  const { position } = target.fields;
  const at = position === undefined ? '' : ` at ${spell(position)}`;
  if (isClash)
    return { subject: name, before: after ? 'deleted' : 'changed', after: after ? `edited${at}` : 'deleted' };
  return { subject: name, after: `${after ? 'added' : 'deleted'}${at}` };
}

// Of a table or a group of values, only the part that holds all the differences is told. A vector is told whole.
function narrowed(before: Maybe, after: Maybe): [keys: string[], before: Maybe, after: Maybe] {
  const isTable = (value: Maybe): value is Fields =>
    isPlainObject(value) || (isList(value) && !(isNumbers(value) && value.length <= 16));
  const [key, other] = isTable(before) && isTable(after) ? differing(before, after) : [];
  if (key === undefined || other !== undefined) return [[], before, after];
  const [keys, was, is] = narrowed((before as Fields)[key], (after as Fields)[key]);
  return [[key, ...keys], was, is];
}

/** A field's name, for people. */
export function fieldLabel(field: string): string {
  return labelOf(field.replace('$', ''));
}

/** A value, for people. */
export function spell(value: Maybe): string {
  if (value === undefined) return 'default';
  if (typeof value === 'number') return String(Number(value.toPrecision(7)));
  return isList(value) ? value.slice(0, 40).map(spell).join(', ').slice(0, 200) : JSON.stringify(value).slice(0, 120);
}
