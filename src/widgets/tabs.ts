import type { WidgetOptions } from '../ui/box-options.js';
import type { Context } from '../ui/context.js';
import { isActivated } from '../ui/interaction.js';
import { TOGGLED } from '../ui/last-widget.js';

/** Shows one page of several, and gives its name. */
export function tabs(
  cx: Context,
  pages: Readonly<Record<string, () => void>>,
  options?: WidgetOptions,
): string | undefined {
  const box = cx.add('tabs', '', options);
  const names = Object.keys(pages);
  const state = box.state(createState);
  const current = Math.max(0, names.indexOf(state.name));
  const bar = box.add('tab-bar').setFlow('row').describe('tablist', '');
  let chosen = current;

  for (let index = 0; index < names.length; index++) {
    const tab = bar.add('tab').setChecked(index === current);
    if (isActivated(cx, tab)) chosen = index;
    if (cx.focus.takeFor(tab, 'ArrowRight')) chosen = (index + 1) % names.length;
    if (cx.focus.takeFor(tab, 'ArrowLeft')) chosen = (index + names.length - 1) % names.length;
    tab.describe('tab', names[index]!, index === current).setText(names[index]!);
  }
  if (chosen !== current) {
    state.name = names[chosen]!;
    cx.focus.set(bar.children[chosen], cx.focus.isVisible);
  }
  const name = names[chosen];
  if (name !== undefined) cx.within(box.add('page', name), pages[name]!, undefined);
  cx.last.set(box, chosen === current ? 0 : TOGGLED);
  return name;
}

function createState(): { name: string } {
  return { name: '' };
}
