import type { Icon } from '../paint/icons.js';
import type { WidgetOptions } from '../ui/box-options.js';
import type { Context } from '../ui/context.js';
import { isActivated } from '../ui/interaction.js';
import { CLICKED } from '../ui/last-widget.js';

/** What `ui.iconButton` takes. */
export interface IconButtonOptions extends WidgetOptions {
  /** Shows it as switched on or off. */
  checked?: boolean;
}

/** What `ui.button` takes. */
export interface ButtonOptions extends IconButtonOptions {
  icon?: Icon;
}

/** A button. Returns true in the frame in which it is clicked. */
export function button(cx: Context, label: string, options?: ButtonOptions): boolean {
  const box = cx.add('button', label, options).setChecked(options?.checked === true);
  const clicked = isActivated(cx, box);
  box.describe('button', label, options?.checked).setText(label, options?.icon);
  cx.last.set(box, clicked ? CLICKED : 0);
  return clicked;
}

/** A button that shows only an icon, with its label as the tooltip. */
export function iconButton(cx: Context, icon: Icon, label: string, options?: IconButtonOptions): boolean {
  const box = cx.add('icon-button', label, options).setChecked(options?.checked === true);
  const clicked = isActivated(cx, box);
  box.describe('button', label, options?.checked).setText('', icon);
  box.tooltip = options?.tooltip ?? label;
  cx.last.set(box, clicked ? CLICKED : 0);
  return clicked;
}
