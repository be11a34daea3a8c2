import type { Ui } from '../../../src/gui/ui.js';
import type { Home } from '../../saving/store.js';
import type { Route } from '../../saving/stores.js';

const WARNING = { class: 'warning note', icon: 'triangle-alert', wrap: true } as const;
const REASON = { class: 'muted note', icon: 'info', wrap: true } as const;

/** A line that says where edits will be kept, or why they will not: under a run of fields, or under the title for all. */
export class HomeNote {
  private readonly home: Home | undefined;
  private readonly options;

  /** It shows `text`, or `reason`, or both. */
  constructor(
    { home, reasons }: Route,
    id: string,
    private readonly text: string | undefined,
    private readonly reason: string | undefined,
  ) {
    const tooltip = home?.open ? 'Open it in your editor' : reasons.join('. ') || undefined;
    const icon = home?.open ? 'code' : home ? 'file-text' : 'triangle-alert';
    this.home = home;
    this.options = { id: `home of ${id}`, class: home ? 'home' : 'home warning', icon, tooltip } as const;
  }

  draw(ui: Ui): void {
    const { home, text, reason, options } = this;
    if (text && !home?.open) ui.label(text, options);
    else if (text && ui.button(text, options)) home!.open!();
    if (reason) ui.label(reason, home ? REASON : WARNING);
  }
}

/** Makes the notes of one selection from top to bottom, and leaves out what has been said further up. */
export class HomeNotes {
  /** The note for the home that most of the fields share, if there is one. */
  readonly overall: HomeNote | undefined;
  private readonly usual: Route | undefined;
  private readonly told = new Set<string | undefined>();

  constructor(routes: readonly Route[]) {
    const shareOf = (route: Route): number =>
      routes.filter((other) => isSameRoute(route, other)).length / routes.length;
    // A link to a line of code, and a warning, belong beside the fields that they are about.
    const usual = routes.find(
      (route) => shareOf(route) === 1 || (route.home && !route.home.open && shareOf(route) > 0.5),
    );
    if (!usual) return;
    const isOnlyHome = routes.every(({ home }) => home?.where === usual.home?.where);
    const isPartlyCode = !isOnlyHome && routes.some(({ home }) => home?.open !== undefined);
    const where = isPartlyCode ? `the code or ${usual.home?.where}` : usual.home?.where;
    const text = usual.home && `Kept in ${where}${isOnlyHome || isPartlyCode ? '' : ', unless noted'}`;
    this.usual = usual;
    this.overall = new HomeNote(usual, 'all', text, shareOf(usual) === 1 ? this.newReason(usual) : undefined);
  }

  /** The note under a run of fields. Why the usual home has them is worth a line only if one of them is the position. */
  under(route: Route, id: string, hasPosition: boolean): HomeNote | undefined {
    const { usual } = this;
    const reason = hasPosition || !isSameRoute(route, usual) ? this.newReason(route) : undefined;
    const isUsualHome = usual !== undefined && route.home?.where === usual.home?.where;
    const text = isUsualHome ? undefined : route.home ? `Kept in ${route.home.where}` : reason ? undefined : 'Not kept';
    return (text ?? reason) ? new HomeNote(route, id, text, reason) : undefined;
  }

  private newReason(route: Route): string | undefined {
    const reason = reasonOf(route);
    return this.told.has(reason) ? undefined : (this.told.add(reason), reason);
  }
}

/** A route in a sentence or two, for a tooltip. */
export function explain(route: Route): string {
  const reason = reasonOf(route);
  return route.home ? `Kept in ${route.home.where}${reason ? `. ${reason}` : ''}` : `Not kept: ${reason}`;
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

/** Why the first store passed a field on, or why the last would not take it. */
function reasonOf({ home, reasons }: Route): string | undefined {
  return reasons.at(home ? 0 : -1);
}
