import type { IconName } from '../../../src/paint/icons.js';
import type { Ui } from '../../../src/gui/ui.js';
import { computed, watch } from '../../scene/revision.js';
import { skeletonRootOf } from '../../scene/targets/rig.js';
import { iconOf } from '../viewport/markers.js';
import { nameOf } from '../edits.js';
import type { Needs } from '../parts.js';
import { upAxisOf } from '../up-axis.js';
import { FieldRow } from './field-row.js';
import type { HomeNote } from './homes.js';
import { addHomes, sectionsOf, signatureOf, type Section, type SectionNeeds } from './sections.js';

export type InspectorNeeds = Needs<
  'changes' | 'settings' | 'states' | 'selection' | 'edits' | 'ownership' | 'sceneRevision' | 'sweep'
> &
  SectionNeeds;

/** The game can give the selected thing other fields at any time. That is looked for this often. */
const RECHECK_FRAMES = 120;
/** Asking where an edit would be kept searches the scene. In a large one, that waits until the user stops clicking. */
const LARGE_SCENE = 5000;
const LARGE_SCENE_DELAY_FRAMES = 15;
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
  private readonly hasSelectionChanged = watch(() => this.parts.selection.targets);
  private readonly hasSceneChanged = watch(() => this.parts.sceneRevision.track());
  /** Counts the selections that have been shown. */
  private scopeId = 0;
  private signature = '';
  private age = 0;
  private framesToHomes = -1;
  private note: HomeNote | undefined;
  private name = '';
  private kind = '';
  private lockLabel = '';
  private readonly lock = computed(() => {
    const { selection, states } = this.parts;
    const isLocked = states.isYLocked(selection.primary!);
    return { isLocked, isMixed: selection.targets.some((target) => states.isYLocked(target) !== isLocked) };
  });
  private readonly heading = { class: 'heading', icon: 'box' as IconName, width: 'grow' as const };
  private readonly lockY = {
    mixed: false,
    tooltip: 'Locked, it keeps its height when dragged. Unlocked, it follows the ground.',
  };

  /** `drivers` draws a section of its own after the first. */
  constructor(
    private readonly parts: InspectorNeeds,
    private readonly drivers?: { draw(ui: Ui): void },
  ) {}

  draw(ui: Ui): void {
    const { selection } = this.parts;
    this.ui = ui;
    const isNew = this.hasSelectionChanged();
    const isDue = isNew || (this.age++ >= RECHECK_FRAMES && !this.parts.edits.owner);
    this.findHomes(isDue && this.refresh(isNew));
    if (!selection.primary) ui.label('Click something in the world or in the outliner to edit it.', HINT);
    // Each selection gets widgets of its own, so that half-typed text can never reach another thing.
    else ui.scope(this.scopeId, this.body);
  }

  /** Ends the gesture of a widget that is no longer on screen. Call it after the panels in each frame. */
  endFrame(): void {
    const { edits } = this.parts;
    if (!(edits.owner instanceof FieldRow)) return;
    if (edits.owner.wasDrawn) edits.owner.wasDrawn = false;
    else edits.commit();
  }

  /** An edit such as a rename can change where others would be kept, so the stores are asked again after each. */
  private findHomes(areRowsNew: boolean): void {
    const isLarge = this.parts.sweep.count > LARGE_SCENE;
    if (this.hasSceneChanged() || areRowsNew) this.framesToHomes = isLarge ? LARGE_SCENE_DELAY_FRAMES : 0;
    if (this.framesToHomes-- === 0) this.note = addHomes(this.parts, this.sections);
  }

  /** Makes the rows again if the selection or its fields have changed. True if it did. */
  private refresh(isNew: boolean): boolean {
    const { selection } = this.parts;
    const { targets, primary } = selection;
    this.age = 0;
    this.lockLabel = `Lock ${upAxisOf(this.parts.view.up).toUpperCase()}`;
    const signature = signatureOf(primary);
    if (!isNew && signature === this.signature) return false;
    if (isNew) this.scopeId++;
    this.note = undefined;
    this.signature = signature;
    this.sections = sectionsOf(this.parts, targets);
    const isOneKind = targets.every(({ kind }) => kind === primary?.kind);
    const isAssembly = this.parts.targets.isAssembly(targets);
    this.name = isAssembly ? primary!.label : nameOf(targets);
    this.kind = isAssembly ? `${targets.length} parts` : isOneKind ? (primary?.kind ?? '') : 'Several kinds';
    this.heading.icon = primary && isOneKind ? iconOf(primary) : 'shapes';
    return true;
  }

  private readonly body = (): void => {
    const { ui, sections } = this;
    const { selection, ownership, states, changes } = this.parts;
    const primary = selection.primary!;
    ui.row(this.title, TITLE_ROW);
    this.note?.draw(ui);
    if (changes.whyReadOnly) ui.label(changes.whyReadOnly, WARNING);
    if (ownership.isOverwritten(primary)) ui.label('The game is overwriting this transform.', WARNING);
    const { tool } = this.parts.settings;
    if (tool !== 'move' && primary.placement?.[tool === 'rotate' ? 'turns' : 'scales'] === false)
      ui.label(tool === 'rotate' ? 'It has no rotation to edit.' : 'It has no scale to edit.', HINT);
    if (primary.object && skeletonRootOf(primary.object))
      ui.label('Its bones place it, so the gizmo moves them.', HINT);
    if (states.isLocked(primary)) ui.label('Locked: it cannot be clicked or dragged in the view.', HINT);
    for (let index = 0; index < sections.length; index++) {
      const { title, startsOpen } = (this.section = sections[index]!);
      ui.header(title, this.rows, startsOpen ? OPEN : SHUT);
      if (index === 0) this.drivers?.draw(ui);
      if (this.section.hasPosition && selection.targets.length === 1) this.parts.view.simulation?.inspect(ui, primary);
    }
  };

  private readonly title = (): void => {
    const { targets } = this.parts.selection;
    const name = targets.length === 1 && targets[0]!.instance === undefined ? targets[0]!.label : this.name;
    this.ui.label(name, this.heading);
    if (!name.startsWith(this.kind)) this.ui.label(this.kind, KIND);
  };

  private readonly rows = (): void => {
    const { ui } = this;
    const { rows, textures, hasPosition } = this.section;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index]!;
      row.draw(ui);
      row.note?.draw(ui);
    }
    if (hasPosition) this.lockRow();
    for (let index = 0; index < textures.length; index++) {
      const { label, texture, options } = textures[index]!;
      ui.image(label, texture, options);
    }
  };

  private lockRow(): void {
    const { selection, states } = this.parts;
    const { isLocked, isMixed } = this.lock.value;
    this.lockY.mixed = isMixed;
    const next = this.ui.checkbox(this.lockLabel, isLocked, this.lockY);
    if (this.ui.last.changed) for (const target of selection.targets) states.setYLocked(target, next);
  }
}
