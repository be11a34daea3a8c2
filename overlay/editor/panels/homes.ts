import type { Ui } from '../../../src/gui/ui.js';
import type { Home } from '../../saving/store.js';
import type { Route } from '../../saving/stores.js';

const WARNING = { class: 'warning note', icon: 'triangle-alert', wrap: true } as const;
const REASON = { class: 'muted note reason', wrap: true } as const;

/** A line that says where edits will be kept, or why they will not: under a run of fields, or under the title for all. */
export class HomeNote {
  private readonly home: Home | undefined;
  private readonly text: string;
  private readonly reason: string | undefined;
  private readonly options;

  /** A reason that is in `told` has been given further up in the inspector, and is not spelled out again. */
  constructor({ home, reasons }: Route, id: string, told: Set<string>, suffix = '') {
    const reason = home ? (home.note ?? reasons[0]) : reasons.at(-1);
    this.home = home;
    this.reason = reason === undefined || told.has(reason) ? undefined : reason;
    if (reason !== undefined) told.add(reason);
    this.text = (home ? `Kept in ${home.where}` : 'Not kept') + suffix;
    const tooltip = home?.open ? 'Open it in your editor' : reasons.join('. ') || undefined;
    const icon = home?.open ? 'code' : home ? 'file-text' : 'triangle-alert';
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
  return (
    b !== undefined &&
    a.home?.where === b.home?.where &&
    a.home?.note === b.home?.note &&
    a.reasons.join() === b.reasons.join()
  );
}

/** The route that is said once for the whole selection: that of all its fields, or the home of most of them. */
export function usualRoute(routes: readonly Route[]): Route | undefined {
  const shareOf = (route: Route): number => routes.filter((other) => isSameRoute(route, other)).length / routes.length;
  // A link to a line of code, and a warning, belong beside the fields that they are about.
  return routes.find((route) => shareOf(route) === 1 || (route.home && !route.home.open && shareOf(route) > 0.5));
}
