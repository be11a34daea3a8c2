import { clamp } from '../paint/rect.js';
import type { Box } from '../ui/box.js';
import { indexOf, labelOf, valueOf, type Choice } from '../ui/choices.js';
import type { Context } from '../ui/context.js';
import { fieldRow, keepControls, MIXED_TEXT, type MixedOptions, type RowView } from '../ui/field-row.js';
import { isActivated } from '../ui/interaction.js';
import { EDITED } from '../ui/last-widget.js';
import { item } from './item.js';
import { label as text } from './label.js';
import { list } from './list.js';
import { dropBelow, popup, togglePopup } from './popup.js';
import { textField } from './text-field.js';

/** What `ui.combo` takes. */
export interface ComboOptions extends MixedOptions {
  /** Whether its list has a search field. By default one of more than eight choices does. */
  search?: boolean;
}

const MAX_WITHOUT_SEARCH = 8;
const MIN_LIST_WIDTH = 140;
const VIEW: RowView<string> = {};

/** One of many choices, from a list that drops down. */
export function combo<Value>(
  cx: Context,
  label: string,
  value: Value,
  choices: readonly Choice<Value>[],
  options?: ComboOptions,
): Value {
  const row = fieldRow(cx, label, options);
  const current = options?.mixed === true ? -1 : indexOf(choices, value);
  const given =
    options?.mixed === true ? MIXED_TEXT : labelOf<unknown>(current >= 0 ? choices[current] : (value ?? ''));
  if (keepControls(row, VIEW, given)) return value;
  const box = row.add('combo').setFlow('row');
  if (isActivated(cx, box) || cx.focus.takeFor(box, 'ArrowDown')) togglePopup(cx, box);

  const searches = options?.search ?? choices.length > MAX_WITHOUT_SEARCH;
  const chosen = cx.popups.isOpen(box) ? choose(cx, box, choices.map(labelOf), current, searches) : current;
  const shown = chosen >= 0 ? labelOf(choices[chosen]!) : given;
  box.setChecked(cx.popups.isOpen(box)).describe('combobox', label, shown);
  box.add('text').setText(shown);
  box.add('mark').setText('', 'chevron-down');
  if (chosen === current) return value;
  cx.last.events = EDITED;
  return valueOf(choices[chosen]!);
}

function choose(cx: Context, owner: Box, labels: readonly string[], current: number, searches: boolean): number {
  const state = owner.state(() => ({ query: '', row: 0 }));
  let chosen: number | undefined;

  const draw = (isNew: boolean): void => {
    if (isNew) Object.assign(state, { query: '', row: Math.max(0, current) });
    let isSubmitted = false;
    if (searches) {
      state.query = textField(cx, 'Search', state.query, {
        hideLabel: true,
        icon: 'search',
        placeholder: 'Search',
        focus: true,
      });
      if (cx.last.changed) state.row = 0;
      isSubmitted = cx.last.submitted;
    }
    const words = state.query.toLowerCase().split(/\s+/);
    const found = labels.flatMap((each, index) =>
      words.every((word) => each.toLowerCase().includes(word)) ? index : [],
    );
    if (cx.focus.root === cx.parent.root) {
      state.row = clamp(
        state.row + (cx.focus.take('ArrowDown') ? 1 : cx.focus.take('ArrowUp') ? -1 : 0),
        0,
        found.length - 1,
      );
      if (cx.focus.take('Enter', ' ') || isSubmitted) chosen = found[state.row];
    }

    if (found.length === 0) text(cx, 'No match', { class: 'muted', padding: 4 });
    const drawRow = (row: number): void => {
      const index = found[row]!;
      if (item(cx, labels[index]!, { selected: index === current, class: row === state.row ? 'next' : '' }))
        chosen = index;
      if (cx.last.hovered && cx.pointer.deltaY !== 0) state.row = row;
    };
    list(cx, owner.label, found.length, drawRow, { reveal: state.row });
  };

  dropBelow(popup(cx, owner, 'choices', draw, { width: Math.max(MIN_LIST_WIDTH, owner.width) }), owner);
  if (chosen !== undefined) cx.popups.close(owner);
  return chosen ?? current;
}
