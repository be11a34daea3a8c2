import type { PendingField } from '../../src/world/merge/draft-entity.js';
import type { Ui } from '../../src/gui/ui.js';
import { wordingOf } from './changes.js';
import { counted, type OpenFile } from './files.js';
import { download } from './hosts/browser.js';
import { baseName } from './hosts/host.js';
import type { Journals, Offer } from './journals.js';
import type { Overrides } from '../stores/overrides/overrides.js';

/** What the Changes panel shows and does. */
export interface Changes {
  readonly waiting: ReadonlyMap<OpenFile, readonly PendingField[]>;
  readonly files: readonly OpenFile[];
  readonly journals: Journals;
  readonly overrides: Overrides;
  save(): void;
  /** Changes a file's edits other than by a gesture. */
  edit(change: () => void): void;
}

const ROW_HEIGHT = 44;
const MAX_ROWS = 7;
const MAX_NOTES = 20;

/** Lists the waiting edits by file, as old and new values, with what stands in the way of keeping them. */
export function changesPanel(ui: Ui, changes: Changes): void {
  const { waiting, files, journals, overrides } = changes;
  if (journals.warning) ui.label(journals.warning, { wrap: true, icon: 'triangle-alert', class: 'warning' });
  for (const offer of journals.offers.slice()) ui.scope(offer.key, () => drawOffer(ui, offer, changes));
  for (const { broken } of files) if (broken) ui.label(broken, { wrap: true, icon: 'circle-alert', class: 'error' });

  if (waiting.size === 0 && journals.offers.length === 0) ui.label('No edits are waiting.', { class: 'muted' });
  for (const [file, edits] of waiting) ui.scope(file.label, () => drawFile(ui, file, edits, changes));
  if (waiting.size > 0 && ui.button('Export all', { icon: 'save', class: 'primary' })) changes.save();

  const unkept = [...overrides.unkept.values()];
  drawNotes(
    ui,
    'Not kept',
    true,
    unkept,
    ({ target, field, why }) => `${target.label}, ${field.replace('$', '')}: ${why}.`,
  );
  drawNotes(ui, 'Overrides not applied', true, [...overrides.unmatched.values()].filter(Boolean), (note) => note);
  for (const file of files) {
    const name = baseName(file.name);
    const { problems } = file.draft.document;
    ui.scope(file.label, () =>
      drawNotes(ui, `Problems in ${name}`, false, problems, ({ line, message }) => `Line ${line}: ${message}`),
    );
  }
}

function drawOffer(ui: Ui, offer: Offer, changes: Changes): void {
  const { file, journal } = offer;
  ui.label(
    `An earlier visit left unsaved edits to ${counted(journal.entries.length, 'record')} of ${baseName(file.name)}.`,
    {
      wrap: true,
      icon: 'history',
    },
  );
  if (journal.hash !== file.draft.disk) {
    ui.label('The file has changed since. Restoring merges the edits and shows any clash.', {
      wrap: true,
      class: 'warning',
    });
  }
  ui.row(() => {
    if (ui.button('Restore', { class: 'primary' })) changes.edit(() => changes.journals.restore(offer));
    else if (ui.button('Discard')) changes.journals.discard(offer);
  });
  ui.separator();
}

function drawFile(ui: Ui, file: OpenFile, edits: readonly PendingField[], changes: Changes): void {
  const name = baseName(file.name);
  ui.row(() => {
    ui.label(name, { icon: 'file-text', class: 'heading', tooltip: file.label, width: 'grow' });
    const copy = ui.iconButton('download', `Download ${name} with these edits`);
    if (copy) download(name, file.draft.document.toBytes());
  });
  const height = Math.min(edits.length, MAX_ROWS) * ROW_HEIGHT;
  ui.list(`Changes to ${name}`, edits.length, (index) => drawEdit(ui, file, edits[index]!, changes), {
    rowHeight: ROW_HEIGHT,
    height: height + 4,
    // The scroll bar would lie over the revert buttons.
    padding: [0, edits.length > MAX_ROWS ? 8 : 0, 0, 0],
  });
}

function drawEdit(ui: Ui, file: OpenFile, edit: PendingField, changes: Changes): void {
  const { subject, before, after } = wordingOf(file, edit, changes.overrides);
  const values = edit.isClash
    ? `theirs ${before}; mine ${after}`
    : before === undefined
      ? after
      : `${before} → ${after}`;
  ui.column(
    () => {
      ui.label(subject, edit.isClash ? { icon: 'triangle-alert', class: 'warning' } : {});
      ui.label(values, { class: 'muted', tooltip: values });
    },
    { width: 'grow', gap: 0 },
  );
  const revert = (): void => changes.edit(() => file.draft.revert(edit));
  if (!edit.isClash) {
    if (ui.iconButton('undo', `Revert ${subject}`)) revert();
    return;
  }
  if (ui.button('Theirs', { tooltip: `Take the value on disk: ${before}` })) revert();
  if (ui.button('Mine', { tooltip: `Keep my edit: ${after}` }))
    changes.edit(() => edit.row.clashes?.delete(edit.field));
}

function drawNotes<Note>(
  ui: Ui,
  title: string,
  open: boolean,
  notes: readonly Note[],
  word: (note: Note) => string,
): void {
  if (notes.length === 0) return;
  const draw = (): void => {
    notes
      .slice(0, MAX_NOTES)
      .forEach((note, index) => ui.label(word(note), { id: String(index), wrap: true, class: 'muted' }));
    if (notes.length > MAX_NOTES) ui.label(`and ${notes.length - MAX_NOTES} more`, { class: 'muted' });
  };
  ui.header(`${title} (${notes.length})`, draw, { id: title, open, icon: 'triangle-alert' });
}
