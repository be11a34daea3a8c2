import type { Icon } from '../paint/icons.js';
import type { Painter } from '../paint/painter.js';
import type { GroupOptions, WidgetOptions } from '../ui/box-options.js';
import type { Choice } from '../ui/choices.js';
import type { MixedOptions } from '../ui/field-row.js';
import type { LastWidget } from '../ui/last-widget.js';
import type { ToastOptions } from '../ui/toasts.js';
import type { AngleOptions } from '../widgets/angle.js';
import type { ButtonOptions, IconButtonOptions } from '../widgets/button.js';
import type { CanvasOptions } from '../widgets/canvas.js';
import type { ColorOptions, ColorValue } from '../widgets/color.js';
import type { ComboOptions } from '../widgets/combo.js';
import type { FieldOptions } from '../widgets/field.js';
import type { ScrollAreaOptions } from '../widgets/groups.js';
import type { ImageOptions } from '../widgets/image.js';
import type { ItemOptions } from '../widgets/item.js';
import type { LabelOptions } from '../widgets/label.js';
import type { ListOptions } from '../widgets/list.js';
import type { MenuItemOptions, MenuOptions } from '../widgets/menu.js';
import type { NumberOptions } from '../widgets/number.js';
import type { PlotOptions } from '../widgets/plot.js';
import type { ProgressOptions } from '../widgets/progress.js';
import type { SectionOptions } from '../widgets/section.js';
import type { SliderOptions } from '../widgets/slider.js';
import type { TableColumn } from '../widgets/table.js';
import type { TextFieldOptions } from '../widgets/text-field.js';
import type { VectorOptions } from '../widgets/vector.js';

/** The pointer, in CSS pixels from the top left of the game's canvas. */
export interface UiPointer {
  readonly x: number;
  readonly y: number;
  /** A button is held. */
  readonly down: boolean;
  readonly shift: boolean;
  /** Ctrl or Cmd. */
  readonly mod: boolean;
  readonly alt: boolean;
}

/** What a panel declares its widgets with. A widget takes a value and returns the new one. */
export interface Ui {
  /** What happened to the widget that was declared last. */
  readonly last: LastWidget;
  /** Where the pointer is, and which modifier keys are down. */
  readonly pointer: UiPointer;
  /** Takes a key, by its `KeyboardEvent.key`, that went to this window in this frame and that no widget has taken. */
  keyPressed(key: string): boolean;

  /** Puts widgets side by side. */
  row(draw: () => void, options?: GroupOptions): void;
  /** Puts widgets one under another, as a window does. */
  column(draw: () => void, options?: GroupOptions): void;
  /** Fills so many equal columns, or columns of these weights, row by row. */
  grid(columns: number | readonly number[], draw: () => void, options?: GroupOptions): void;
  /** Puts each widget at its own `x` and `y`. */
  free(draw: () => void, options?: GroupOptions): void;
  /** A column that scrolls. */
  scroll(draw: () => void, options?: ScrollAreaOptions): void;
  /** Empty room of so many pixels, or all that is left. */
  space(size?: number): void;
  /** A line, with a caption if one is given. In a row it stands upright. */
  separator(label?: string, options?: WidgetOptions): void;
  /** Gives the widgets inside ids of their own, so that a loop can repeat its labels. It adds nothing to the layout. */
  scope(id: string | number, draw: () => void): void;

  /** Text. */
  label(text: string, options?: LabelOptions): void;
  /** True in the frame in which it is clicked. */
  button(label: string, options?: ButtonOptions): boolean;
  /** A button that shows only an icon. Its label is its tooltip. */
  iconButton(icon: Icon, label: string, options?: IconButtonOptions): boolean;
  /** On or off. */
  checkbox(label: string, value: boolean, options?: MixedOptions): boolean;
  /** One of a few choices, all in view. */
  radio<Value>(label: string, value: Value, choices: readonly Choice<Value>[], options?: MixedOptions): Value;
  /** One of many choices, from a list that drops down. */
  combo<Value>(label: string, value: Value, choices: readonly Choice<Value>[], options?: ComboOptions): Value;
  /** A number in a range, by default from 0 to 1. */
  slider(label: string, value: number, options?: SliderOptions): number;
  /** A number to drag, or to click and type. It takes `1,5` and sums such as `2*3+1`. */
  number(label: string, value: number, options?: NumberOptions): number;
  /** Several numbers in a row. It returns the array that it was given, or a changed copy. */
  vector<Values extends readonly number[]>(label: string, values: Values, options?: VectorOptions): Values;
  /** Radians, shown as degrees beside a dial. */
  angle(label: string, radians: number, options?: AngleOptions): number;
  /** A colour, returned in the form in which it was given. */
  color(label: string, value: number, options?: ColorOptions): number;
  color(label: string, value: string, options?: ColorOptions): string;
  color<Value extends ColorValue>(label: string, value: Value, options?: ColorOptions): Value;
  /** Text to type. */
  textField(label: string, text: string, options?: TextFieldOptions): string;
  /** Edits a property in place with the widget that suits it, undoably. True in a frame in which it changed. */
  field<Target extends object>(object: Target, key: keyof Target & string, options?: FieldOptions): boolean;

  /** A title bar that folds away what is under it. True while it is open. */
  header(label: string, draw: () => void, options?: SectionOptions): boolean;
  /** A node of a tree, with what is under it indented. True while it is open. */
  tree(label: string, draw: () => void, options?: SectionOptions): boolean;
  /** Pages by name, one shown at a time. It returns that one's name. */
  tabs(pages: Readonly<Record<string, () => void>>, options?: WidgetOptions): string | undefined;
  /** Rows of one height that scroll. `drawRow` runs only for those in view. */
  list(label: string, count: number, drawRow: (index: number) => void, options?: ListOptions): void;
  /** A row that can be selected. True in the frame in which it is clicked. */
  item(label: string, options?: ItemOptions): boolean;
  /** A list with columns. `drawRow` declares one widget for each. */
  table(
    label: string,
    columns: readonly TableColumn[],
    rowCount: number,
    drawRow: (row: number) => void,
    options?: ListOptions,
  ): void;

  /** A row of menus. */
  menuBar(draw: () => void, options?: GroupOptions): void;
  /** A button that opens a menu, or inside a menu a submenu. `draw` runs while it is open. */
  menu(label: string, draw: () => void, options?: MenuOptions): void;
  /** True in the frame in which it is chosen. */
  menuItem(label: string, options?: MenuItemOptions): boolean;
  /** A menu for the last widget, opened by a secondary click, a long press or the menu key. */
  contextMenu(draw: () => void): void;
  /** A dialog over everything else. It returns whether it is still open. */
  modal(title: string, isOpen: boolean, draw: () => void, options?: GroupOptions): boolean;
  /** Shows a message for a few seconds. */
  toast(message: string, options?: ToastOptions): void;

  /** A bar that fills from 0 to 1. */
  progress(label: string, fraction: number, options?: ProgressOptions): void;
  /** Values as a line. */
  plot(label: string, values: ArrayLike<number>, options?: PlotOptions): void;
  /** Values as bars. */
  histogram(label: string, values: ArrayLike<number>, options?: PlotOptions): void;
  /** A picture from a URL, an image, a canvas or a Three.js texture. */
  image(label: string, source: string | object, options?: ImageOptions): void;
  /** Room to paint in, from its own top left corner. With `ui.last` it makes a widget of your own. */
  canvas(
    label: string,
    paint: (painter: Painter, width: number, height: number) => void,
    options?: CanvasOptions,
  ): void;
}
