import type { Context } from '../ui/context.js';
import { LAYERS } from '../ui/root.js';

const ICONS = { info: 'info', success: 'circle-check', warning: 'triangle-alert', error: 'circle-alert' } as const;

/** Shows the toasts above `bottom`. While `takesPresses`, the pointer holds one up and a click dismisses it. */
export function showToasts(cx: Context, bottom: number, takesPresses: boolean): void {
  const { toasts, pointer } = cx;
  if (toasts.shown.length === 0) return;
  const root = cx.addRoot('toasts', '', LAYERS.toasts);
  root.isClickThrough = true;
  root.moveTo('above', 0, bottom, cx.width);

  for (const toast of toasts.shown) {
    const { id, tone, message, detail } = toast;
    const box = root.box.add('toast', id).setFlow('row').setVariant(tone);
    box.takesPresses = takesPresses;
    box.describe(tone === 'error' || tone === 'warning' ? 'alert' : 'status', message, detail);
    box.add('mark').setText('', ICONS[tone]);
    const words = box.add('words');
    words.add('text').setText(message, undefined, true);
    if (detail !== '') words.add('detail').setText(detail, undefined, true);
    if (!pointer.over?.isWithin(box)) toast.secondsLeft -= cx.deltaSeconds;
    if (toast.secondsLeft <= 0 || pointer.clicked(box)) toasts.remove(toast);
  }
}
