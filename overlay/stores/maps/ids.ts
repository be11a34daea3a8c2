import { MathUtils } from 'three';
import type { DraftEntity } from '../../../src/world/merge/draft-entity.js';
import type { Draft } from '../../../src/world/merge/draft.js';
import type { FieldValue } from '../../../src/world/types.js';

/** Makes the ids of a copy differ from every other in its file. */
export function giveFreshIds(draft: Draft, entity: DraftEntity): void {
  const { id, uuid } = entity.fields;
  if (typeof uuid === 'string') entity.fields = { ...entity.fields, uuid: MathUtils.generateUUID() };
  if (typeof id !== 'number' && typeof id !== 'string') return;
  const ids = draft.entities.filter(({ kind }) => kind === entity.kind).map(({ fields }) => fields.id);
  const taken = new Set<FieldValue | undefined>(ids);
  // Where ids repeat, they name a type of thing and not one thing.
  if (taken.size < ids.length) return;
  const stem = typeof id === 'string' ? id.replace(/\d+$/, '') : '';
  const spell = (number: number): FieldValue => (typeof id === 'number' ? number : `${stem}${number}`);
  let number = Number(String(id).slice(stem.length)) || 1;
  if (!Number.isSafeInteger(number + ids.length)) number = 0;
  while (taken.has(spell(++number)));
  entity.fields = { ...entity.fields, id: spell(number) };
}
