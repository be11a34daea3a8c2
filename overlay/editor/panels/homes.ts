import type { Ui } from '../../../src/gui/ui.js';
import type { Home } from '../../saving/store.js';
import type { Route } from '../../saving/stores.js';

const WARNING = { class: 'warning note', icon: 'triangle-alert', wrap: true } as const;
const REASON = { class: 'muted note', wrap: true } as const;

/** The line under a run of fields that says where their edits will be kept, or why they will not. */
export class HomeNote {
  private readonly home: Home | undefined;
  private readonly text: string;
  private readonly reason: string | undefined;
  private readonly options;

  /** A reason that is in `told` has been given further up in the inspector, and is not spelled out again. */
  constructor({ home, reasons }: Route, id: string, told: Set<string>) {
    const reason = reasons.at(home ? 0 : -1);
    this.home = home;
    this.reason = reason === undefined || told.has(reason) ? undefined : reason;
    if (reason !== undefined) told.add(reason);
    this.text = home ? `Kept in ${home.where}` : 'Not kept';
    const tooltip = home?.open ? 'Open it in your editor' : reasons.join('. ') || undefined;
    const icon = home?.open ? 'pencil' : home ? 'file-text' : 'triangle-alert';
    this.options = { id: `home of ${id}`, class: home ? 'home' : 'home warning', icon, tooltip } as const;
  }

  draw(ui: Ui): void {
    const { home, text, reason, options } = this;
    if (!home && reason) ui.label(reason, WARNING);
    else if (!home?.open) ui.label(text, options);
    else if (ui.button(text, options)) home.open();
    if (home && reason) ui.label(reason, REASON);
  }
}

/** Whether two fields can share one note. */
export function isSameRoute(a: Route, b: Route | undefined): boolean {
  return b !== undefined && a.home?.where === b.home?.where && a.reasons.join() === b.reasons.join();
}
