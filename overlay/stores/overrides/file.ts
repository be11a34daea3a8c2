import { FIND } from '../../../src/world/formats/json/overrides.js';
import type { DraftEdit } from '../../../src/world/merge/draft-entity.js';
import { counted, EXISTS, type Maybe } from '../../../src/world/values.js';
import { baseName, type SavePart } from '../../saving/hosts/host.js';
import type { Home, StoreContext, WaitingEdit } from '../../saving/store.js';
import { DocumentFile } from '../document-file.js';
import { fieldLabel, spell, wordingOf, type Wording } from '../wording.js';
import { DELETED, fieldsOf, isMaker, keyOf, NEW_PARENT, type Entry } from './entries.js';

/** What the file needs of its store. */
export interface OverridesFileHooks {
  /** What the game's own code gives a field, if that is known. */
  originalOf(entry: Entry, field: string): Maybe;
  /** Is called just before a save. */
  saving(): void;
}

/** The overrides file, with its waiting edits in words. */
export class OverridesFile extends DocumentFile {
  readonly home: Home = { where: baseName(this.name) };
  #hasNewLocators = false;

  constructor(
    path: string,
    bytes: Uint8Array,
    context: StoreContext,
    private readonly hooks: OverridesFileHooks,
  ) {
    super({ path }, bytes, { word: (edit) => word(edit, hooks) }, context);
    if (this.draft.document.reading.flavor !== 'overrides') throw new Error(`${path} holds something else`);
    this.listeners.add(
      (entry) => (this.#hasNewLocators ||= entry.saved !== undefined && entry.saved[FIND] !== entry.fields[FIND]),
    );
  }

  /** Changes to how objects are found follow from other edits, so they are listed as one. */
  override waiting(): WaitingEdit[] {
    const all = super.waiting();
    if (!this.#hasNewLocators) return all;
    const edits = this.draft.waiting();
    const isLocator = (_: unknown, index: number): boolean => edits[index]!.field === FIND && !edits[index]!.isClash;
    const locators = all.filter(isLocator);
    if (locators.length === 0) return all;
    const revert = (): void => locators.forEach((edit) => edit.revert());
    const subject = `How to find ${counted(locators.length, 'overridden object')}`;
    return [...all.filter((edit, index) => !isLocator(edit, index)), { subject, after: 'brought up to date', revert }];
  }

  override prepareSave(): SavePart {
    this.hooks.saving();
    return super.prepareSave();
  }
}

// A value that the file does not hold is shown as the game's own code gives it.
function word(edit: DraftEdit, hooks: OverridesFileHooks): Wording {
  const { target: entry, field, before, after } = edit;
  const name = keyOf(entry);
  const coded = (key: string): Maybe => hooks.originalOf(entry, key);

  if (field !== EXISTS)
    return wordingOf(name, { ...edit, before: before ?? coded(field), after: after ?? coded(field) });
  if (isMaker(entry.fields)) return wordingOf(name, edit);
  if (!after) return { subject: name, after: 'as the game builds it' };
  if (entry.fields[DELETED]) return { subject: name, after: 'deleted' };
  const keys = fieldsOf(entry.fields);
  const spellAfter = (key: string): string => (key === NEW_PARENT ? 'another' : spell(entry.fields[key]));
  return {
    subject: `${name}: ${keys.map(fieldLabel).join(', ')}`,
    before: keys.map((key) => spell(coded(key))).join('; '),
    after: keys.map(spellAfter).join('; '),
  };
}
