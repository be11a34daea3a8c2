import type { Icon } from '../paint/icons.js';
import type { WidgetOptions } from '../ui/box-options.js';
import type { Context } from '../ui/context.js';
import { isActivated } from '../ui/interaction.js';
import { TOGGLED } from '../ui/last-widget.js';

/** What `ui.header` and `ui.tree` take. */
export interface SectionOptions extends WidgetOptions {
  /** Whether it starts out open. A header does by default, and a tree does not. */
  open?: boolean;
  icon?: Icon;
}

/** A title that shows or hides what is under it. Says whether it is open. */
export function section(
  cx: Context,
  kind: 'header' | 'tree',
  label: string,
  draw: () => void,
  options?: SectionOptions,
): boolean {
  const box = cx.add('section', label, options);
  const title = box.add(kind).setFlow('row');
  // The title's value holds whether it is open. It has no role, and so no value, only in its first frame.
  const wasOpen = title.role === undefined ? (options?.open ?? kind === 'header') : title.value === true;
  const toggled = isActivated(cx, title) || cx.focus.takeFor(title, wasOpen ? 'ArrowLeft' : 'ArrowRight') !== undefined;
  const isOpen = wasOpen !== toggled;
  if (toggled) box.retain();

  title.setChecked(isOpen).describe(kind === 'tree' ? 'treeitem' : 'button', label, isOpen);
  title.add('arrow').setText('', isOpen ? 'chevron-down' : 'chevron-right');
  title.add('text').setText(label, options?.icon);
  if (isOpen) cx.within(box.add(kind === 'tree' ? 'branch' : 'body', ''), draw, undefined);
  cx.last.set(title, toggled ? TOGGLED : 0);
  return isOpen;
}
