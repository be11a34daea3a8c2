import { isGroup } from '../widgets/field.js';
import type { Ui } from './ui.js';

const SCOPES = /^(row|column|grid|free|scroll|scope|header|tree|tabs)$/;
const VALUES = /^(checkbox|radio|combo|slider|number|vector|angle|color|textField|modal)$/;
const MAX_DEPTH = 3;
const NOWHERE = { x: 0, y: 0, width: 0, height: 0 };

/**
 * Runs a panel with nothing drawn and nothing touched, to find the objects that it gives to `ui.field`, by key.
 * Every section and tab counts as open.
 */
export function rehearse(draw: (ui: Ui) => void): Map<string, Set<object>> {
  const holders = new Map<string, Set<object>>();
  const note = (object: object, key: string, depth: number): void => {
    const value: unknown = Reflect.get(object, key);
    if (!isGroup(value)) holders.set(key, (holders.get(key) ?? new Set()).add(object));
    else if (depth < MAX_DEPTH) for (const inner of Object.keys(value)) note(value, inner, depth + 1);
  };
  const widget =
    (name: string) =>
    (...args: unknown[]): unknown => {
      if (name === 'field') note(args[0] as object, args[1] as string, 0);
      const parts = name === 'tabs' ? Object.values(args[0] as object) : args;
      if (SCOPES.test(name)) for (const part of parts) if (typeof part === 'function') part();
      return VALUES.test(name) && args[1];
    };
  const state: Record<string, unknown> = { last: { bounds: () => NOWHERE }, pointer: NOWHERE };
  try {
    draw(new Proxy({} as Ui, { get: (_, name: string) => state[name] ?? widget(name) }));
  } catch {
    // The game may not be ready for its panel yet. A real mistake shows when the panel does.
  }
  return holders;
}
