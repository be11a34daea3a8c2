import { formatHex } from '../../src/paint/color.js';
import type { Box } from '../../src/ui/box.js';
import type { Gui } from '../../src/gui/gui.js';
import type { Stage } from '../page/stage.js';

type Field = HTMLInputElement | HTMLTextAreaElement;

/** The input's events are stopped from bubbling, since a game may listen for them on the document. */
const PRIVATE_EVENTS = [
  'input',
  'beforeinput',
  'change',
  'copy',
  'cut',
  'paste',
  'compositionstart',
  'compositionupdate',
  'compositionend',
];

/** A real text input over the field that is being typed in. It brings the caret, selection, clipboard and IME. */
export class TextEntry {
  private field: Field | undefined;
  private session = -1;
  /** The text when the GUI and the input were last in sync. */
  private syncedText = '';
  private css = '';
  private focusedBefore: Element | null = null;

  constructor(
    private readonly gui: Gui,
    private readonly stage: Stage,
  ) {}

  owns(target: EventTarget | null): boolean {
    return this.field !== undefined && target === this.field;
  }

  /** Commits when the input loses the focus, unless that is to another window, where the user may copy something. */
  blurred(target: EventTarget | null): void {
    if (this.owns(target) && document.hasFocus()) this.gui.cx.typing.finish('commit');
  }

  /** Creates, places or removes the input, to match the field that the GUI is typing in. */
  sync(): void {
    const { typing } = this.gui.cx;
    if (typing.session !== this.session || !typing.box) this.remove();
    if (!typing.box) return;
    const isNew = !this.field;
    const field = (this.field ??= this.create());
    this.session = typing.session;
    this.place(field, typing.box);
    if (isNew || typing.text !== this.syncedText) field.value = this.syncedText = typing.text;
    if (!isNew) return;
    this.focusedBefore = document.activeElement;
    field.focus({ preventScroll: true });
    if (typing.text === typing.original && !typing.isMultiline) field.select();
  }

  /** Beside a bare fullscreen canvas an input cannot take the focus, so there the plain keys are applied by hand. */
  typeWithoutFocus({ key, ctrlKey, altKey, metaKey }: KeyboardEvent): boolean {
    const { field } = this;
    if (!field || document.activeElement === field) return false;
    const start = field.selectionStart ?? 0;
    const end = field.selectionEnd ?? 0;
    const reach = start === end ? 1 : 0;
    const carets: Record<string, number> = {
      ArrowLeft: start - reach,
      ArrowRight: end + reach,
      Home: 0,
      End: field.value.length,
    };
    // Windows reports AltGr as Ctrl and Alt.
    if ((ctrlKey && !altKey) || metaKey) {
      if (key !== 'a') return false;
      field.setSelectionRange(0, field.value.length);
    } else if (key === 'Backspace') field.setRangeText('', Math.max(0, start - reach), end, 'end');
    else if (key === 'Delete') field.setRangeText('', start, end + reach, 'end');
    else if (Object.hasOwn(carets, key)) field.selectionStart = field.selectionEnd = Math.max(0, carets[key]!);
    else if (key === 'Enter' || /^.$/u.test(key)) field.setRangeText(key === 'Enter' ? '\n' : key, start, end, 'end');
    else return false;
    this.gui.cx.typing.text = this.syncedText = field.value;
    return true;
  }

  private create(): Field {
    const { typing } = this.gui.cx;
    const field = document.createElement(typing.isMultiline ? 'textarea' : 'input');
    Object.assign(field, {
      spellcheck: false,
      autocomplete: 'off',
      autocapitalize: 'off',
      dir: 'auto',
      placeholder: typing.placeholder,
    });
    field.ariaLabel = typing.box!.label;
    for (const name of PRIVATE_EVENTS) field.addEventListener(name, (event) => event.stopPropagation());
    field.addEventListener('input', () => (typing.text = this.syncedText = field.value));
    this.stage.host.append(field);
    return field;
  }

  private place(field: Field, { x, y, width, height, style, lineHeight, iconWidth, horizontal, vertical }: Box): void {
    const indent = horizontal.paddingStart + (iconWidth > 0 ? style.iconSize + style.gap : 0);
    const css =
      `all: initial; position: absolute; box-sizing: border-box; left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px;` +
      `padding: ${vertical.paddingStart}px ${horizontal.paddingEnd}px ${vertical.paddingEnd}px ${indent}px; color: ${formatHex(style.color, true)};` +
      `font: ${style.fontWeight} ${style.fontSize}px/${lineHeight}px ${style.fontFamily}; font-variant-numeric: tabular-nums; text-align: ${style.textAlign};` +
      `white-space: pre-wrap; overflow-wrap: anywhere; overflow: auto; scrollbar-width: thin; cursor: text; pointer-events: auto; user-select: text`;
    if (css !== this.css) field.style.cssText = this.css = css;
  }

  private remove(): void {
    const { field, focusedBefore } = this;
    if (!field) return;
    const hadFocus = document.activeElement === field;
    this.field = undefined;
    this.focusedBefore = null;
    this.css = '';
    // A game that listens for keys on its canvas needs the focus back there.
    if (hadFocus && focusedBefore instanceof HTMLElement) focusedBefore.focus({ preventScroll: true });
    field.remove();
  }
}
