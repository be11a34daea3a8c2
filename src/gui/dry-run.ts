import type { LastWidget } from '../ui/last-widget.js';
import { isGroup } from '../widgets/field.js';
import type { Ui } from './ui.js';

/** How deep `ui.field` is followed into nested objects. */
const MAX_DEPTH = 3;
/** How many rows of a list or a table are searched. */
const MAX_ROWS = 100;

const UNTOUCHED: LastWidget = {
  hovered: false,
  pointerOver: false,
  pressed: false,
  held: false,
  dragged: false,
  released: false,
  clicked: false,
  doubleClicked: false,
  focused: false,
  toggled: false,
  submitted: false,
  began: false,
  changed: false,
  committed: false,
  cancelled: false,
  part: -1,
  bounds: () => ({ x: 0, y: 0, width: 0, height: 0 }),
};

/**
 * Runs a panel with nothing drawn, to find the objects that it gives to `ui.field`, by key. Widgets return the values
 * that they are given. Shut sections, other tabs and menus are entered only while one of `keys` is still missing.
 */
export function findFieldObjects(draw: (ui: Ui) => void, keys: readonly string[]): Map<string, Set<object>> {
  const run = new DryRun(keys);
  try {
    draw(createDryUi(run));
  } catch {
    // The run stopped early, or the game is not ready for its panel yet. A real mistake shows when the panel does.
  }
  run.rollBack();
  return run.found;
}

class DryRun {
  readonly found = new Map<string, Set<object>>();
  private readonly snapshots = new Map<object, PropertyDescriptorMap>();

  constructor(private readonly keys: readonly string[]) {}

  private get isDone(): boolean {
    return this.keys.every((key) => this.found.has(key));
  }

  addField(object: object, key: string, depth = 0): void {
    if (!this.snapshots.has(object)) this.snapshots.set(object, Object.getOwnPropertyDescriptors(object));
    const value: unknown = Reflect.get(object, key);
    if (!isGroup(value)) this.found.set(key, (this.found.get(key) ?? new Set()).add(object));
    else if (depth < MAX_DEPTH) for (const inner of Object.keys(value)) this.addField(value, inner, depth + 1);
  }

  /** Runs a part of the panel that may be out of sight. It may not expect to run now, so an error ends only that part. */
  search(draw: (() => void) | undefined): void {
    try {
      if (!this.isDone) draw?.();
    } catch {
      // The rest of the panel is still searched.
    }
  }

  searchRows(count: number, drawRow: (index: number) => void): void {
    for (let index = 0; index < Math.min(count, MAX_ROWS); index++) this.search(() => drawRow(index));
  }

  /**
   * For a widget that returns state of its own, such as the chosen tab, which the panel may assign to the game. The run
   * stops before that if it has found everything. If not, it goes on with what the widget's first frame will return.
   */
  stopOrReturn<Value>(initial: Value): Value {
    if (this.isDone) throw new Error('Scrim has found the kept fields of this panel, and stopped running it.');
    return initial;
  }

  /** Takes back the numbers, text and flags that the run assigned to objects with fields, once they were seen. */
  rollBack(): void {
    for (const [object, before] of this.snapshots) {
      for (const [key, now] of Object.entries(Object.getOwnPropertyDescriptors(object))) {
        const old = Object.hasOwn(before, key) ? before[key] : undefined;
        const isPrimitive = 'value' in now && Object(now.value) !== now.value;
        if (isPrimitive && old && !Object.is(now.value, old.value)) Reflect.defineProperty(object, key, old);
        else if (isPrimitive && !old) Reflect.deleteProperty(object, key);
      }
    }
  }
}

function createDryUi(run: DryRun): Ui {
  const nothing = (): void => undefined;
  const never = (): boolean => false;
  const unchanged = <Value>(_label: string, value: Value): Value => value;
  const inline = (draw: () => void): void => draw();

  return {
    last: UNTOUCHED,
    pointer: { x: -1, y: -1, down: false, shift: false, mod: false, alt: false },
    keyPressed: never,

    row: inline,
    column: inline,
    grid: (_columns, draw) => draw(),
    free: inline,
    scroll: inline,
    space: nothing,
    separator: nothing,
    scope: (_id, draw) => draw(),

    label: nothing,
    button: never,
    iconButton: never,
    checkbox: unchanged,
    radio: unchanged,
    combo: unchanged,
    slider: unchanged,
    number: unchanged,
    vector: unchanged,
    angle: unchanged,
    color: unchanged,
    textField: unchanged,
    field(object, key) {
      run.addField(object, key);
      return false;
    },

    header(_label, draw, options) {
      run.search(draw);
      return run.stopOrReturn(options?.open ?? true);
    },
    tree(_label, draw, options) {
      run.search(draw);
      return run.stopOrReturn(options?.open ?? false);
    },
    tabs(pages) {
      for (const page of Object.values(pages)) run.search(page);
      return run.stopOrReturn(Object.keys(pages)[0]);
    },
    list: (_label, count, drawRow) => run.searchRows(count, drawRow),
    item(_label, options) {
      run.search(options?.trailing);
      return false;
    },
    table: (_label, _columns, rowCount, drawRow) => run.searchRows(rowCount, drawRow),

    menuBar: inline,
    menu: (_label, draw) => run.search(draw),
    menuItem: never,
    contextMenu: (draw) => run.search(draw),
    modal(_title, isOpen, draw) {
      if (isOpen) run.search(draw);
      return isOpen;
    },
    toast: nothing,

    progress: nothing,
    plot: nothing,
    histogram: nothing,
    image: nothing,
    canvas: nothing,
  };
}
