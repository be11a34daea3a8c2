import type { Context } from '../ui/context.js';
import { angle } from '../widgets/angle.js';
import { button, iconButton } from '../widgets/button.js';
import { canvas } from '../widgets/canvas.js';
import { checkbox } from '../widgets/checkbox.js';
import { color, type ColorOptions, type ColorValue } from '../widgets/color.js';
import { combo } from '../widgets/combo.js';
import type { FieldListener, Fields } from '../widgets/field.js';
import { grid, group, scroll, space } from '../widgets/groups.js';
import { image } from '../widgets/image.js';
import { item } from '../widgets/item.js';
import { label } from '../widgets/label.js';
import { list } from '../widgets/list.js';
import { contextMenu, menu, menuBar, menuItem } from '../widgets/menu.js';
import { modal } from '../widgets/modal.js';
import { number } from '../widgets/number.js';
import { plot } from '../widgets/plot.js';
import { progress } from '../widgets/progress.js';
import { radio } from '../widgets/radio.js';
import { section } from '../widgets/section.js';
import { separator } from '../widgets/separator.js';
import { slider } from '../widgets/slider.js';
import { table } from '../widgets/table.js';
import { tabs } from '../widgets/tabs.js';
import { textField } from '../widgets/text-field.js';
import type { Ui } from './ui.js';
import { vector } from '../widgets/vector.js';

/** Binds the widgets to a context. `listener` gives whoever hears of the fields that are being declared now. */
export function createUi(cx: Context, fields: Fields, listener: () => FieldListener): Ui {
  // The minifier would move a function with no other caller into an arrow, where it is made anew for each call.
  return {
    last: cx.last,
    pointer: cx.pointer,
    keyPressed: (key) => cx.focus.root === cx.parent.root && cx.focus.take(key) !== undefined,

    row: (draw, options) => group(cx, 'row', draw, options),
    column: (draw, options) => group(cx, 'column', draw, options),
    grid: grid.bind(undefined, cx),
    free: (draw, options) => group(cx, 'free', draw, options),
    scroll: scroll.bind(undefined, cx),
    space: space.bind(undefined, cx),
    separator: (text, options) => separator(cx, text, options),
    scope: (id, draw) => cx.scoped(id, draw, undefined),

    label: (text, options) => label(cx, text, options),
    button: (text, options) => button(cx, text, options),
    iconButton: iconButton.bind(undefined, cx),
    checkbox: (text, value, options) => checkbox(cx, text, value, options),
    radio: (text, value, choices, options) => radio(cx, text, value, choices, options),
    combo: (text, value, choices, options) => combo(cx, text, value, choices, options),
    slider: (text, value, options) => slider(cx, text, value, options),
    number: (text, value, options) => number(cx, text, value, options),
    vector: (text, values, options) => vector(cx, text, values, options),
    angle: (text, radians, options) => angle(cx, text, radians, options),
    color: <Value extends ColorValue>(text: string, value: Value, options?: ColorOptions) =>
      color(cx, text, value, options) as Value,
    textField: (text, value, options) => textField(cx, text, value, options),
    field: (object, key, options) => fields.field(object as Record<string, unknown>, key, listener(), options),

    header: (text, draw, options) => section(cx, 'header', text, draw, options),
    tree: (text, draw, options) => section(cx, 'tree', text, draw, options),
    tabs: (pages, options) => tabs(cx, pages, options),
    list: (text, count, drawRow, options) => list(cx, text, count, drawRow, options),
    item: (text, options) => item(cx, text, options),
    table: (text, columns, rowCount, drawRow, options) => table(cx, text, columns, rowCount, drawRow, options),

    menuBar: menuBar.bind(undefined, cx),
    menu: (text, draw, options) => menu(cx, text, draw, options),
    menuItem: (text, options) => menuItem(cx, text, options),
    contextMenu: (draw) => contextMenu(cx, draw),
    modal: (title, isOpen, draw, options) => modal(cx, title, isOpen, draw, options),
    toast: (message, options) => cx.toasts.add(message, options),

    progress: (text, fraction, options) => progress(cx, text, fraction, options),
    plot: (text, values, options) => plot(cx, 'plot', text, values, options),
    histogram: (text, values, options) => plot(cx, 'histogram', text, values, options),
    image: (text, source, options) => image(cx, text, source, options),
    canvas: (text, paint, options) => canvas(cx, text, paint, options),
  };
}
