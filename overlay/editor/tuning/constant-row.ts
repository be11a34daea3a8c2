import type { Ui } from '../../../src/gui/ui.js';
import { watch } from '../../scene/revision.js';
import type { Constant } from '../../scene/targets/constants.js';
import { FieldRow, type FieldRowNeeds } from '../panels/field-row.js';

export type ConstantRowNeeds = FieldRowNeeds;

/** A constant's field, and beside it whether a change waits for a reload. The caller puts it in a row. */
export class ConstantRow {
  readonly field: FieldRow;
  private readonly hasChanged = watch(() => this.parts.sceneRevision.track());
  private readonly note = { class: 'reload-note', tooltip: '', wrap: true };

  constructor(
    private readonly parts: ConstantRowNeeds,
    readonly constant: Constant,
  ) {
    this.field = new FieldRow(parts, constant.fields[0]!, [constant]);
  }

  draw(ui: Ui): void {
    const { note } = this;
    if (this.hasChanged()) {
      const reasons = this.constant.reloadReasons();
      note.tooltip = reasons.length > 0 ? `Not all of a change shows at once: ${reasons.join(', and ')}.` : '';
    }
    this.field.draw(ui);
    if (note.tooltip) ui.label('applies on reload', note);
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
