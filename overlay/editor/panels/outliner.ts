import type { IconName } from '../../../src/paint/icons.js';
import type { Ui } from '../../../src/gui/ui.js';
import { givenName } from '../../scene/targets/appearance.js';
import type { Target } from '../../scene/targets/target.js';
import { frame } from '../commands.js';
import { reparent, type StructureNeeds } from '../structure.js';
import { iconOf } from '../viewport/markers.js';
import type { Needs } from '../parts.js';
import type { Controls } from '../../shell/controls.js';
import { Folder, hasRowsUnder, isObject, Outline, type OutlineNeeds, type OutlineNode } from './outline.js';

export type OutlinerNeeds = Needs<'view' | 'states' | 'selection' | 'edits'> & OutlineNeeds & StructureNeeds;

const ROW_HEIGHT = 22;
const SEARCH = { icon: 'search', placeholder: 'Search', hideLabel: true } as const;
const RENAME = { hideLabel: true, focus: true, live: false, height: ROW_HEIGHT } as const;
const ROW_BUTTON = { class: 'row-button' };
const MENU = ['frame', 'rename', '', 'copy', 'duplicate', 'delete', '', 'lock', 'hide'];

/** The list of all that is in the maps and the scene. */
export class Outliner {
  private readonly outline: Outline;
  private ui!: Ui;
  private query = '';
  private count = 0;
  /** The selection whose row was last scrolled into view. */
  private revealed: readonly Target[] | undefined;
  /** The row that a click chose last, where a range with Shift starts. */
  private anchor = -1;
  private renaming: Target | undefined;
  private hovered: OutlineNode | undefined;
  private pointedAt: readonly Target[] = [];
  private nextHovered: OutlineNode | undefined;
  private dragged: readonly Target[] | undefined;
  private isDropping = false;
  private toggled = -1;
  private rowTarget: Target | undefined;
  private readonly list = { rowHeight: ROW_HEIGHT, height: 'grow' as const, reveal: undefined as number | undefined };
  private readonly item = {
    icon: 'box' as IconName,
    selected: false,
    depth: 0,
    expanded: undefined as boolean | undefined,
    detail: undefined as string | undefined,
    class: '',
    trailing: undefined as (() => void) | undefined,
  };

  constructor(
    private readonly parts: OutlinerNeeds,
    private readonly controls: Controls,
  ) {
    this.outline = new Outline(parts);
  }

  get canRename(): boolean {
    const { targets, primary } = this.parts.selection;
    return targets.length === 1 && typeof primary!.get('name') === 'string';
  }

  /** Starts typing the selected thing's name in its row. */
  rename(): void {
    this.renaming = this.parts.selection.primary;
    this.revealed = undefined;
  }

  draw(ui: Ui): void {
    const { selection } = this.parts;
    const { outline, list } = this;
    this.ui = ui;
    this.query = ui.textField('Search', this.query, SEARCH);
    this.count = outline.update(this.query.trim());
    if (this.renaming !== selection.primary) this.renaming = undefined;
    if (selection.targets !== this.revealed && selection.primary) {
      this.anchor = outline.reveal(selection.primary);
      this.count = outline.rows.measure();
      list.reveal = this.anchor;
    }
    this.revealed = selection.targets;
    if (this.count === 0) return ui.label('Nothing matches.', { class: 'muted' });

    const dragged = this.dragged;
    this.dragged = this.nextHovered = undefined;
    this.isDropping = false;
    ui.list('Things', this.count, dragged ? this.rowInDrag : this.row, list);
    this.hovered = this.nextHovered;
    if (
      this.isDropping &&
      dragged &&
      this.hovered &&
      isObject(this.hovered) &&
      !dragged.includes(outline.targetOf(this.hovered)!)
    ) {
      reparent(this.parts, dragged, this.hovered);
    }
    if (this.toggled >= 0) outline.rows.toggle(this.toggled);
    this.toggled = -1;
    this.takeArrows();
  }

  /** While the outliner has the keyboard, the arrows walk its rows and nudge nothing. */
  private takeArrows(): void {
    const { ui, outline } = this;
    const step = Number(ui.keyPressed('ArrowDown')) - Number(ui.keyPressed('ArrowUp'));
    const expands = ui.keyPressed('ArrowRight');
    if ((expands || ui.keyPressed('ArrowLeft')) && this.anchor >= 0) {
      const node = outline.rows.at(this.anchor);
      if (node && hasRowsUnder(node) && outline.rows.isOpen !== expands) outline.rows.toggle(this.anchor);
    }
    for (let row = this.anchor + step; step !== 0 && row >= 0 && row < this.count; row += step) {
      const target = outline.targetOf(outline.rows.at(row));
      if (!target) continue;
      this.parts.selection.set([target]);
      this.revealed = this.parts.selection.targets;
      this.list.reveal = this.anchor = row;
      return;
    }
  }

  private readonly rowInDrag = (index: number): void => this.row(index, true);

  private readonly row = (index: number, isDrag = false): void => {
    const { ui, item, outline, parts } = this;
    const { selection, states } = parts;
    const node = outline.rows.at(index);
    const target = (this.rowTarget = outline.targetOf(node));
    const shown = target ?? (node instanceof Folder ? node : undefined);
    if (!node || !shown) return;
    if (target && target === this.renaming && index === this.anchor) return this.nameField(target);

    const isHovered = node === this.hovered;
    const isHidden =
      target !== undefined &&
      (states.isHidden(target) ||
        (isObject(node) ? !node.visible : target.type === 'instance' && !target.get('visible')));
    item.icon = iconOf(shown);
    item.selected = target !== undefined && selection.has(target);
    item.depth = outline.rows.depth;
    item.expanded = hasRowsUnder(node) && !this.query ? outline.rows.isOpen : undefined;
    item.class = isDrag && isHovered && isObject(node) ? 'drop-target' : isHidden ? 'dimmed' : '';
    const isMarked = target?.placement && (states.isHidden(target) || states.isLocked(target));
    const hasButtons = target?.placement && ((isHovered && !isDrag) || target === selection.primary || isMarked);
    item.trailing = hasButtons ? this.buttons : undefined;
    const isSelfEvident = isObject(node) ? !givenName(node) : target?.type === 'instance';
    item.detail =
      hasButtons || !target || isSelfEvident || shown.label.startsWith(target.kind) ? undefined : target.kind;

    const isClicked = ui.item((!this.query && target?.shortLabel) || shown.label, item);
    const { last } = ui;
    if (last.pointerOver) this.nextHovered = node;
    if (last.hovered && target) {
      if (this.pointedAt[0] !== target) this.pointedAt = [target];
      selection.hovered = this.pointedAt;
    }
    if (last.toggled || (isClicked && !target)) this.toggled = index;
    else if (target && last.doubleClicked) frame(parts);
    else if (target && isClicked) this.choose(index, target);
    if (target && last.dragged) this.dragged = selection.has(target) ? selection.targets : [target];
    this.isDropping ||= last.released;
    if (target && (item.selected || last.pointerOver)) ui.contextMenu(this.menu);
  };

  private readonly menu = (): void => {
    const { selection } = this.parts;
    if (!selection.has(this.rowTarget!)) selection.set([this.rowTarget!]);
    this.controls.items(this.ui, MENU);
  };

  private readonly buttons = (): void => {
    const { ui, parts } = this;
    const { states } = parts;
    const target = this.rowTarget!;
    const isLocked = states.isLocked(target);
    const isHidden = states.isHidden(target);
    if (ui.iconButton(isLocked ? 'lock' : 'lock-open', isLocked ? 'Unlock' : 'Lock', ROW_BUTTON)) {
      states.setLocked(target, !isLocked);
    }
    if (states.canHide(target) && ui.iconButton(isHidden ? 'eye-off' : 'eye', isHidden ? 'Show' : 'Hide', ROW_BUTTON)) {
      states.setHidden(target, !isHidden);
      parts.view.invalidate();
    }
  };

  private choose(index: number, target: Target): void {
    const { selection } = this.parts;
    const { shift, mod } = this.ui.pointer;
    if (shift && this.anchor >= 0) {
      const length = Math.abs(index - this.anchor) + 1;
      const rows = Array.from({ length }, (_, step) => this.anchor + step * Math.sign(index - this.anchor));
      selection.set(rows.flatMap((row) => this.outline.targetOf(this.outline.rows.at(row)) ?? []));
    } else {
      if (mod) selection.toggle([target]);
      else selection.set([target]);
      this.list.reveal = this.anchor = index;
    }
    this.revealed = selection.targets;
  }

  private nameField(target: Target): void {
    const { ui, parts } = this;
    const before = target.get('name') as string;
    const name = ui.textField('New name', before, RENAME);
    if (ui.last.committed || ui.last.cancelled) this.renaming = undefined;
    if (name !== before) parts.edits.run(`Rename ${target.label}`, () => parts.edits.set(target, 'name', name));
  }
}
