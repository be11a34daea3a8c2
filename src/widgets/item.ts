import type { Icon } from '../paint/icons.js';
import type { WidgetOptions } from '../ui/box-options.js';
import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { isActivated } from '../ui/interaction.js';
import { CLICKED, TOGGLED } from '../ui/last-widget.js';

/** What `ui.item` takes. */
export interface ItemOptions extends WidgetOptions {
  icon?: Icon;
  selected?: boolean;
  /** How far it is indented. Giving this makes it a row of a tree. */
  depth?: number;
  /** Gives a row of a tree an arrow. `ui.last.toggled` says when the user turns that. */
  expanded?: boolean;
  /** Fainter text at its right end. */
  detail?: string;
  /** Declares widgets at its right end. */
  trailing?: () => void;
}

const NO_OPTIONS: ItemOptions = {};
const arrowOptions: { margin: [number, number, number, number] } = { margin: [0, 0, 0, 0] };

/** A row of a list or an outline, which can be selected. */
export function item(cx: Context, label: string, options = NO_OPTIONS): boolean {
  const { selected = false, depth, expanded, detail = '', trailing } = options;
  const box = cx.add('item', label, options).setFlow('row').setChecked(selected);
  // A drag that comes back to its start, as when a reparenting is given up, is no click.
  const clicked = isActivated(cx, box) && !cx.pointer.dragged;
  const toggled = depth !== undefined && arrow(cx, box, label, depth, expanded);

  box.describe(depth === undefined ? 'option' : 'treeitem', label, selected);
  box.add('text').setText(label, options.icon);
  if (detail !== '') box.add('detail').setText(detail);
  if (trailing) cx.within(box, trailing, undefined);
  cx.last.set(box, (clicked ? CLICKED : 0) | (toggled ? TOGGLED : 0));
  return clicked;
}

function arrow(cx: Context, row: Box, label: string, depth: number, expanded: boolean | undefined): boolean {
  arrowOptions.margin[3] = depth * row.part('indent').minWidth;
  const box = row.add('arrow', undefined, arrowOptions);
  box.takesPresses = expanded !== undefined;
  box.setText('', expanded === undefined ? undefined : expanded ? 'chevron-down' : 'chevron-right');
  if (expanded === undefined) box.describe(undefined, '');
  else if (box.value !== expanded) box.describe('button', `${expanded ? 'Collapse' : 'Expand'} ${label}`, expanded);
  if (expanded === undefined) return false;
  return (
    cx.pointer.clicked(box) ||
    (cx.focus.isVisible && cx.focus.takeFor(row, expanded ? 'ArrowLeft' : 'ArrowRight') !== undefined)
  );
}
