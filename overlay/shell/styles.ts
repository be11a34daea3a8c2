import type { SheetSource } from '../../src/style/cascade.js';
import type { StyleError } from '../../src/style/parser.js';
import { BASE_SHEET } from '../../src/style/themes/base.js';
import { THEMES, type ThemeName } from '../../src/style/themes/themes.js';
import type { Context } from '../../src/ui/context.js';
import { OptionError } from '../page/option-error.js';
import { Preference } from '../page/preference.js';
import { isTouchDevice, TOUCH_STYLES } from './touch.js';
import type { ShellOptions } from './types.js';

const POLL_MS = 500;
const ERRORS_IN_TOAST = 6;
const STORED_VERSION = 1;

/** The sheets in the order in which they apply: the base, the overlay's parts, the theme, and the user's own. */
export class Styles {
  private name: ThemeName;
  private readonly parts: SheetSource[] = [];
  private fetchedSheet: SheetSource | undefined;
  private userSheet: SheetSource | undefined;
  private isStale = true;
  private polledAtMs = -Infinity;
  private isFetching = false;
  private fetchProblem = '';
  private readonly preference = new Preference('theme');

  constructor(
    private readonly cx: Context,
    private readonly options: ShellOptions,
  ) {
    this.name = checkTheme(options.theme ?? 'dark');
    this.preference.readFields(STORED_VERSION, ({ theme }) => (this.name = checkTheme(String(theme))));
  }

  get theme(): ThemeName {
    return this.name;
  }

  setTheme(name: ThemeName, isUsersChoice: boolean): void {
    this.name = checkTheme(name);
    this.isStale = true;
    if (isUsersChoice) this.preference.writeFields(STORED_VERSION, { theme: name });
  }

  addPart(text: string): void {
    this.parts.push({ name: 'built-in styles', text });
    this.isStale = true;
  }

  /** Sets the sheet that `overlay.setStyles` was called with, and returns its errors. */
  setUserSheet(text: string, name: string): readonly StyleError[] {
    this.userSheet = { name, text };
    return this.apply().filter(({ sheet }) => sheet === name);
  }

  /** Parses changed sheets and polls `styleUrl`. It runs before each frame, so a closed overlay does neither. */
  update(nowMs: number): void {
    if (this.isStale) this.apply();
    const { styleUrl } = this.options;
    if (styleUrl === undefined || this.isFetching || nowMs - this.polledAtMs < POLL_MS) return;
    this.polledAtMs = nowMs;
    this.isFetching = true;
    void this.fetch(styleUrl).finally(() => (this.isFetching = false));
  }

  private async fetch(url: string): Promise<void> {
    try {
      // Without this header Vite would answer with a script that inserts the sheet into the page.
      const response = await fetch(url, { cache: 'no-cache', headers: { Accept: 'text/css' } });
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      const text = await response.text();
      this.fetchProblem = '';
      if (text === this.fetchedSheet?.text) return;
      this.fetchedSheet = { name: url, text };
      this.isStale = true;
    } catch (error) {
      const detail = `${url}: ${(error as Error).message}`;
      if (detail !== this.fetchProblem) this.cx.toasts.add('The style sheet did not load', { tone: 'warning', detail });
      this.fetchProblem = detail;
      this.polledAtMs += POLL_MS * 10;
    }
  }

  private apply(): readonly StyleError[] {
    const { resources, toasts } = this.cx;
    const own = [this.fetchedSheet, this.userSheet].filter((sheet) => sheet !== undefined);
    this.isStale = false;
    const builtIn = [
      { name: 'base', text: BASE_SHEET },
      ...this.parts,
      { name: 'touch', text: isTouchDevice() ? TOUCH_STYLES : '' },
      { name: this.name, text: THEMES[this.name] },
    ];
    resources.setSheets([...builtIn.map((sheet) => ({ ...sheet, isBuiltIn: true })), ...own]);

    const { errors } = resources.cascade;
    const lines = errors.map(({ sheet, line, column, message }) => `${sheet}:${line}:${column}: ${message}`);
    for (const toast of toasts.shown) if (toast.message.startsWith('The style sheet has')) toasts.remove(toast);
    if (errors.length === 0) return errors;
    console.warn(`Scrim: mistakes in a style sheet\n${lines.join('\n')}`);
    const more = lines.length > ERRORS_IN_TOAST ? ['The console lists them all.'] : [];
    const detail = [...lines.slice(0, ERRORS_IN_TOAST), ...more].join('\n');
    toasts.add(`The style sheet has ${errors.length} ${errors.length === 1 ? 'mistake' : 'mistakes'}`, {
      tone: 'warning',
      detail,
    });
    return errors;
  }
}

function checkTheme(name: string): ThemeName {
  if (Object.hasOwn(THEMES, name)) return name as ThemeName;
  throw new OptionError(`Scrim has no theme "${name}". The themes are ${Object.keys(THEMES).join(', ')}.`);
}
