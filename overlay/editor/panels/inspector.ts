import type { IconName } from '../../../src/paint/icons.js';
import type { Ui } from '../../../src/gui/ui.js';
import { iconOf } from '../viewport/markers.js';
import { nameOf, type Workspace } from '../workspace.js';
import { FieldRow } from './field-row.js';
import { addWarnings, type Section, sectionsOf, signatureOf } from './sections.js';

/** The game can give the selected thing other fields at any time. That is looked for this often. */
const RECHECK_FRAMES = 120;
/** Asking whether an edit would be kept searches the scene. In a large one that waits until the selection settles. */
const LARGE_SCENE = 5000;
const SETTLED_FRAMES = 15;
const HINT = { class: 'muted', wrap: true };
const WARNING = { class: 'warning note', icon: 'triangle-alert', wrap: true } as const;
const TITLE_ROW = { class: 'inspector-title' };
const KIND = { class: 'muted' };
const OPEN = { open: true };
const SHUT = { open: false };

/** Shows and edits the fields of the selection. */
export class Inspector {
  private ui!: Ui;
  private sections: Section[] = [];
  private section!: Section;
  private seenSelection = -1;
  private signature = '';
  private age = 0;
  private framesToWarnings = -1;
  private warnedAt = -1;
  private name = '';
  private kind = '';
  private lockStamp = -1;
  private isYLocked = true;
  private readonly heading = { class: 'heading', icon: 'box' as IconName, width: 'grow' as const };
  private readonly lockY = {
    mixed: false,
    tooltip: 'Locked, it keeps its height when dragged. Unlocked, it follows the ground.',
  };

  constructor(private readonly work: Workspace) {}

  draw(ui: Ui): void {
    const { selection } = this.work;
    this.ui = ui;
    const isNew = selection.revision !== this.seenSelection;
    if (isNew || (this.age++ >= RECHECK_FRAMES && !this.work.edits.owner)) this.refresh(isNew);
    this.warn();
    if (!selection.primary) ui.label('Click something in the world or in the outliner to edit it.', HINT);
    // Each selection gets widgets of its own, so that half-typed text can never reach another thing.
    else ui.scope(selection.revision, this.body);
  }

  /** Ends the gesture of a widget that is no longer on screen. Call it after the panels in each frame. */
  endFrame(): void {
    const { edits } = this.work;
    if (!(edits.owner instanceof FieldRow)) return;
    if (edits.owner.wasDrawn) edits.owner.wasDrawn = false;
    else edits.commit();
  }

  /** An edit such as a rename can change whether others would be kept, so each one asks again. */
  private warn(): void {
    const { edits, sweep } = this.work;
    if (this.warnedAt !== edits.revision) this.framesToWarnings = sweep.count > LARGE_SCENE ? SETTLED_FRAMES : 0;
    this.warnedAt = edits.revision;
    if (this.framesToWarnings-- === 0) addWarnings(this.work, this.sections);
  }

  private refresh(isNew: boolean): void {
    const { selection } = this.work;
    const { targets, primary } = selection;
    this.age = 0;
    const signature = signatureOf(primary);
    if (!isNew && signature === this.signature) return;
    this.seenSelection = selection.revision;
    this.signature = signature;
    this.sections = sectionsOf(this.work, targets);
    this.warnedAt = -1;
    const isOneKind = targets.every(({ kind }) => kind === primary?.kind);
    this.name = nameOf(targets);
    this.kind = isOneKind ? (primary?.kind ?? '') : 'Several kinds';
    this.heading.icon = primary && isOneKind ? iconOf(primary) : 'shapes';
  }

  private readonly body = (): void => {
    const { ui, sections } = this;
    const { selection, ownership, states } = this.work;
    const primary = selection.primary!;
    ui.row(this.title, TITLE_ROW);
    if (ownership.isOverwritten(primary)) ui.label('The game is overwriting this transform.', WARNING);
    const { tool } = this.work.settings;
    if (tool !== 'move' && primary.placement?.[tool === 'rotate' ? 'turns' : 'scales'] === false)
      ui.label(tool === 'rotate' ? 'It has no rotation to edit.' : 'It has no scale to edit.', HINT);
    if (states.isLocked(primary)) ui.label('Locked: it cannot be clicked or dragged in the view.', HINT);
    for (let index = 0; index < sections.length; index++) {
      const { title, startsOpen } = (this.section = sections[index]!);
      ui.header(title, this.rows, startsOpen ? OPEN : SHUT);
    }
  };

  private readonly title = (): void => {
    const { targets } = this.work.selection;
    const name = targets.length === 1 ? targets[0]!.label : this.name;
    this.ui.label(name, this.heading);
    if (!name.startsWith(this.kind)) this.ui.label(this.kind, KIND);
  };

  private readonly rows = (): void => {
    const { ui } = this;
    const { rows, textures, warning, hasPosition } = this.section;
    if (warning) ui.label(warning, WARNING);
    for (let index = 0; index < rows.length; index++) rows[index]!.draw(ui);
    if (hasPosition) this.lockRow();
    for (let index = 0; index < textures.length; index++) {
      const { label, texture, options } = textures[index]!;
      ui.image(label, texture, options);
    }
  };

  private lockRow(): void {
    const { selection, states } = this.work;
    const { targets } = selection;
    if (this.lockStamp !== selection.revision + states.revision) this.readLocks();
    const isLocked = this.ui.checkbox('Lock Y', this.isYLocked, this.lockY);
    if (this.ui.last.changed) for (const target of targets) states.setYLocked(target, isLocked);
  }

  private readLocks(): void {
    const { selection, states } = this.work;
    this.lockStamp = selection.revision + states.revision;
    this.isYLocked = states.isYLocked(selection.primary!);
    this.lockY.mixed = selection.targets.some((target) => states.isYLocked(target) !== this.isYLocked);
  }
}
