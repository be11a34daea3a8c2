import type { Ui } from '../../../src/gui/ui.js';
import type { FieldDescription } from '../../../src/world/types.js';
import { watch } from '../../scene/revision.js';
import { VALUE, type Constant } from '../../scene/targets/constants.js';
import { FieldRow, type FieldRowNeeds } from '../panels/field-row.js';

export type ConstantRowNeeds = FieldRowNeeds;

/** The width of a field, of a colour's, and of each number of a vector. */
const [FIELD_PX, COLOR_PX, PART_PX] = [78, 110, 48];
const DETAIL = { class: 'driven-count' };

/** A constant's label, whether a change of it waits for a reload, and its field. The caller puts them in a row. */
export class ConstantRow {
  readonly field: FieldRow;
  /** Whether the pointer was over it when it was last drawn. */
  isPointerOver = false;
  private readonly hasChanged = watch(() => this.parts.sceneRevision.track());
  private readonly name;
  private readonly note = { class: 'reload-note', tooltip: '', wrap: true };

  constructor(
    private readonly parts: ConstantRowNeeds,
    readonly constant: Constant,
  ) {
    const [description] = constant.fields as [FieldDescription];
    const { type } = description;
    const width =
      type === 'vector' ? (constant.get(VALUE) as number[]).length * PART_PX : type === 'color' ? COLOR_PX : FIELD_PX;
    this.field = new FieldRow(parts, description, [constant], { hideLabel: true, width });
    this.name = { class: 'constant-name', width: 'grow', tooltip: description.hint } as const;
  }

  /** `detail` stands between the label and the field. */
  draw(ui: Ui, detail?: string): void {
    const { note } = this;
    if (this.hasChanged()) {
      const reasons = this.constant.reloadReasons();
      note.tooltip = reasons.length > 0 ? `Not all of a change shows at once: ${reasons.join(', and ')}.` : '';
    }
    ui.label(this.constant.label, this.name);
    this.isPointerOver = ui.last.pointerOver;
    if (note.tooltip) ui.label('applies on reload', note);
    if (detail) ui.label(detail, DETAIL);
    this.isPointerOver ||= ui.last.pointerOver;
    this.field.draw(ui);
    this.isPointerOver ||= ui.last.pointerOver;
  }
}

/** Gives each constant one row, made when it is first drawn. */
export function constantRows(parts: ConstantRowNeeds): (constant: Constant) => ConstantRow {
  const rows = new WeakMap<Constant, ConstantRow>();
  return (constant) => {
    if (!rows.has(constant)) rows.set(constant, new ConstantRow(parts, constant));
    return rows.get(constant)!;
  };
}
