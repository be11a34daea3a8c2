import type { Ui } from '../../src/gui/ui.js';
import type { Changes } from './changes.js';
import { download } from './hosts/browser.js';
import { baseName } from './hosts/host.js';
import type { Offer } from './journals.js';
import type { LineDiff, Notice, StoreFile, WaitingEdit } from './store.js';

const ROW_HEIGHT = 44;
const DIFF_ROW_HEIGHT = 66;
/** How many characters of a line are shown before the first one that changes. */
const DIFF_LEAD = 26;
const MAX_ROWS = 7;
const MAX_NOTES = 20;

/** Lists the waiting edits by file, as old and new values, with what stands in the way of keeping them. */
export function changesPanel(ui: Ui, changes: Changes, save: () => void): void {
  const { waiting, files, journals, stores, whyReadOnly } = changes;
  const offers = journals?.offers.slice() ?? [];
  for (const warning of [whyReadOnly, journals?.warning]) {
    if (warning) ui.label(warning, { wrap: true, icon: 'triangle-alert', class: 'warning' });
  }
  for (const offer of offers) ui.scope(offer.key, () => drawOffer(ui, offer, changes));
  for (const notice of changes.notices) ui.scope(notice.text, () => drawNotice(ui, notice));
  for (const { error } of files) if (error) ui.label(error, { wrap: true, icon: 'circle-alert', class: 'error' });

  if (waiting.size === 0 && offers.length === 0) ui.label('No edits are waiting.', { class: 'muted' });
  for (const [file, edits] of waiting) ui.scope(file.label, () => drawFile(ui, file, edits, changes));
  if (waiting.size > 0 && ui.button('Export all', { icon: 'save', class: 'primary' })) save();

  const { unkept } = stores;
  drawNotes(
    ui,
    'Not kept',
    true,
    unkept,
    ({ target, field, why }) => `${target.label}, ${field.replace('$', '')}: ${why}.`,
  );
  drawNotes(ui, 'Overrides not applied', true, changes.unapplied, (note) => note);
  for (const { name, label, problems = [] } of files) {
    ui.scope(label, () =>
      drawNotes(
        ui,
        `Problems in ${baseName(name)}`,
        false,
        problems,
        ({ line, message }) => `Line ${line}: ${message}`,
      ),
    );
  }
}

function drawNotice(ui: Ui, { text, actions }: Notice): void {
  ui.label(text, { wrap: true, icon: 'triangle-alert', class: 'warning' });
  ui.row(() => {
    for (const [label, run] of Object.entries(actions)) if (ui.button(label)) run();
  });
  ui.separator();
}

function drawOffer(ui: Ui, offer: Offer, changes: Changes): void {
  const text = `An earlier visit left unsaved edits to ${offer.summary} of ${baseName(offer.file.name)}.`;
  ui.label(text, { wrap: true, icon: 'history' });
  if (offer.isStale) {
    const warning = 'The file has changed since. Restoring merges the edits and shows any clash.';
    ui.label(warning, { wrap: true, class: 'warning' });
  }
  ui.row(() => {
    if (ui.button('Restore', { class: 'primary' })) {
      changes.journals!.restore(offer);
      changes.changed();
    } else if (ui.button('Discard')) changes.journals!.discard(offer);
  });
  ui.separator();
}

function drawFile(ui: Ui, file: StoreFile, edits: readonly WaitingEdit[], changes: Changes): void {
  const name = baseName(file.name);
  ui.row(() => {
    ui.label(name, { icon: 'file-text', class: 'heading', tooltip: file.label, width: 'grow' });
    if (file.toBytes && ui.iconButton('download', `Download ${name} with these edits`)) download(name, file.toBytes());
  });
  for (const why of new Set(edits.flatMap(({ diff }) => diff?.why ?? []))) {
    ui.label(`An edit waits, since ${why}.`, { wrap: true, class: 'warning' });
  }
  const rowHeight = edits.some(({ diff }) => diff) ? DIFF_ROW_HEIGHT : ROW_HEIGHT;
  const height = Math.min(edits.length, MAX_ROWS) * rowHeight;
  const row = (index: number): void => {
    if (drawEdit(ui, edits[index]!)) changes.changed();
  };
  ui.list(`Changes to ${name}`, edits.length, row, {
    rowHeight,
    height: height + 4,
    // The scroll bar would lie over the revert buttons.
    padding: [0, edits.length > MAX_ROWS ? 8 : 0, 0, 0],
  });
}

/** True if the user reverted the edit or picked a side. */
function drawEdit(ui: Ui, edit: WaitingEdit): boolean {
  const { subject, before, after, keepMine, diff } = edit;
  const values = keepMine ? `theirs ${before}; mine ${after}` : before === undefined ? after : `${before} → ${after}`;
  ui.column(
    () => {
      ui.label(subject, keepMine ? { icon: 'triangle-alert', class: 'warning' } : {});
      if (diff?.before ?? diff?.after) drawDiff(ui, diff);
      else ui.label(values, { class: 'muted', tooltip: values });
    },
    { width: 'grow', gap: 0 },
  );
  const isReverted = keepMine
    ? ui.button('Theirs', { tooltip: `Take what is on disk: ${diff?.before ?? before}` })
    : ui.iconButton('undo', `Revert ${subject}`);
  const isKept = keepMine !== undefined && ui.button('Mine', { tooltip: `Keep my edit: ${after}` });
  if (isReverted) edit.revert();
  else if (isKept) keepMine();
  return isReverted || isKept;
}

function drawDiff(ui: Ui, { line, before, after }: LineDiff): void {
  let same = 0;
  while (before?.[same] !== undefined && before[same] === after?.[same]) same++;
  const from = same > DIFF_LEAD + 2 ? same - DIFF_LEAD : 0;
  const draw = (sign: string, code: string | undefined, tone: string): void => {
    if (code === undefined) return;
    ui.label(`${sign} ${from > 0 ? '…' : ''}${code.slice(from)}`, {
      class: `mono ${tone}`,
      tooltip: `Line ${line}: ${code}`,
    });
  };
  draw('−', before, 'error');
  draw('+', after, 'success');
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
