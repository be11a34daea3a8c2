import type { Ui } from '../../../src/gui/ui.js';
import { counted } from '../../../src/world/values.js';
import { computed } from '../../scene/revision.js';
import type { Constants } from '../../scene/targets/constants.js';
import type { Needs } from '../parts.js';
import { constantRows, type ConstantRowNeeds } from './constant-row.js';

export type DriversNeeds = Needs<'selection'> & ConstantRowNeeds;

const MAX_DRIVERS = 16;
/** No more things than this are outlined when a number is hovered. */
const MAX_OUTLINED = 400;
const SECTION = { open: true };
const ROW = { class: 'constants' };

/** The inspector's section of the numbers behind the selection. Hovering one outlines all that it drives. */
export class Drivers {
  private ui!: Ui;
  private index = 0;
  private readonly rowOf;
  private readonly drivers = computed(() => {
    const { primary } = this.parts.selection;
    return (primary ? this.constants.driversOf(primary) : []).slice(0, MAX_DRIVERS).map(({ constant, targets }) => ({
      row: this.rowOf(constant),
      outlined: targets.slice(0, MAX_OUTLINED),
      count: counted(targets.length, 'object'),
    }));
  });

  constructor(
    private readonly parts: DriversNeeds,
    private readonly constants: Constants,
  ) {
    this.rowOf = constantRows(parts);
  }

  draw(ui: Ui): void {
    this.ui = ui;
    if (this.drivers.value.length > 0) ui.header('Driven by', this.rows, SECTION);
  }

  private readonly rows = (): void => {
    const { length } = this.drivers.value;
    for (this.index = 0; this.index < length; this.index++) this.ui.scope(this.index, this.row);
  };

  private readonly row = (): void => this.ui.row(this.cells, ROW);

  private readonly cells = (): void => {
    const { ui, parts } = this;
    const { row, outlined, count } = this.drivers.value[this.index]!;
    row.draw(ui, count);
    if (row.isPointerOver || parts.edits.owner === row.field) parts.selection.hovered = outlined;
  };
}
