import type { WidgetOptions } from '../ui/box-options.js';
import type { Context } from '../ui/context.js';

/** A line, which stands upright in a row. */
export function separator(cx: Context, label = '', options?: WidgetOptions): void {
  const isVertical = cx.parent.flow === 'row';
  const box = cx
    .add('separator', undefined, options)
    .setFlow('row')
    .setVariant(isVertical ? 'upright' : '');
  if (label !== '') box.add('caption').setText(label);
  box.add('rule');
  cx.last.set(box.describe('separator', label));
}
