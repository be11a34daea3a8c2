import type { WidgetOptions } from '../ui/box-options.js';
import type { Context } from '../ui/context.js';

export function separator(cx: Context, label = '', options?: WidgetOptions): void {
  const isUpright = cx.parent.flow === 'row';
  const box = cx
    .add('separator', undefined, options)
    .setFlow('row')
    .setVariant(isUpright ? 'upright' : '');
  if (label !== '') box.add('caption').setText(label);
  box.add('rule');
  cx.last.set(box.describe('separator', label));
}
