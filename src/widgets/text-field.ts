import type { Icon } from '../paint/icons.js';
import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { fieldRow, MIXED_TEXT, type MixedOptions } from '../ui/field-row.js';
import { hasInput, isTypingIn, makeControl } from '../ui/interaction.js';
import { BEGAN, CANCELLED, CHANGED, COMMITTED, SUBMITTED } from '../ui/last-widget.js';
import { setScrolls } from '../ui/scrolling.js';

/** What `ui.textField` takes. */
export interface TextFieldOptions extends MixedOptions {
  /** Shown while it is empty. */
  placeholder?: string;
  /** More than one makes a text area of that height, where Enter is a new line and Ctrl or Cmd with Enter submits. */
  lines?: number;
  icon?: Icon;
  /** Starts typing when this turns true, or the field appears with it. */
  focus?: boolean;
  /** By default it returns the text as it is typed. With false it does so only once typing ends. */
  live?: boolean;
}

const NO_OPTIONS: TextFieldOptions = {};
const areaOptions = { height: 0 };

/** Text to type, on one line or several. */
export function textField(cx: Context, label: string, text: string, options = NO_OPTIONS): string {
  const { lines = 1, placeholder = '' } = options;
  const row = fieldRow(cx, label, options, lines > 1 ? 'tall' : '');
  const { padding } = row.part('text-area');
  areaOptions.height = lines * row.lineHeight + padding[0] + padding[2] + 2;
  const box = makeControl(lines > 1 ? row.add('text-area', undefined, areaOptions) : row.add('text-field'));
  const result = editText(cx, box, text, options);

  const isTyping = isTypingIn(cx, box);
  const shown = options.mixed === true ? MIXED_TEXT : (result ?? '');
  box
    .setChecked(isTyping)
    .setVariant(shown === '' && !isTyping ? 'empty' : '')
    .describe('textbox', label, result);
  const visible = isTyping ? '' : shown === '' ? placeholder : shown;
  if (lines > 1) {
    setScrolls(box, false, true);
    box.add('text').setText(visible, undefined, true);
  } else box.setText(visible, options.icon);
  return result;
}

/** Click or Enter to type. Adds what happened to `cx.last`. */
export function editText(cx: Context, box: Box, value: string, options: TextFieldOptions): string {
  if (options.focus === undefined && !hasInput(cx, box)) return value;
  const { typing, focus, pointer, last } = cx;
  const state = box.state(createState);
  const takesFocusNow = options.focus === true && (!state.hadFocusOption || state.frame !== cx.frame - 1);
  state.hadFocusOption = options.focus === true;
  state.frame = cx.frame;

  if (typing.box !== box) {
    const isClicked = pointer.clicked(box) && (pointer.type === 'mouse' || !pointer.dragged);
    if (box.isDisabled || !(isClicked || takesFocusNow || focus.tabbedTo === box || focus.takeFor(box, 'Enter', 'F2')))
      return value;
    typing.start(box, options.mixed === true ? '' : String(value ?? ''), (options.lines ?? 1) > 1, options.placeholder);
    focus.set(box, focus.isVisible);
    Object.assign(state, { before: value, isTouched: false });
    last.events |= BEGAN;
    return value;
  }

  const { outcome } = typing;
  state.isTouched ||= typing.text !== typing.original;
  const counts = state.isTouched && (outcome !== undefined || options.live !== false);
  const result = !counts ? value : outcome === 'cancel' ? state.before : typing.text;
  if (outcome !== undefined)
    last.events |= outcome === 'cancel' ? CANCELLED : outcome === 'submit' ? COMMITTED | SUBMITTED : COMMITTED;
  if (result !== value || (options.mixed === true && counts && outcome !== 'cancel')) last.events |= CHANGED;
  return result;
}

function createState(): { before: string; isTouched: boolean; hadFocusOption: boolean; frame: number } {
  return { before: '', isTouched: false, hadFocusOption: false, frame: 0 };
}
