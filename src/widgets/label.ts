import type { Icon } from '../paint/icons.js';
import type { WidgetOptions } from '../ui/box-options.js';
import type { Context } from '../ui/context.js';

/** What `ui.label` takes. */
export interface LabelOptions extends WidgetOptions {
  /** Breaks into lines. Without this, text that is too long ends in an ellipsis. */
  wrap?: boolean;
  icon?: Icon;
}

/** A line of text, or with `wrap` a paragraph. */
export function label(cx: Context, text: string, options?: LabelOptions): void {
  const box = cx.add('label', undefined, options).setText(text, options?.icon, options?.wrap === true);
  cx.last.set(box.describe('text', box.text));
}
