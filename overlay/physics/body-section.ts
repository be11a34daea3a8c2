import type { Ui } from '../../src/gui/ui.js';
import type { SceneThing } from '../scene/simulation.js';
import { isBody, type Collider } from './engine.js';
import type { Follower } from './follower.js';
import type { Pairs } from './pairs.js';

/** The game can add and change bodies at any time. The section is made anew this often. */
const RECHECK_FRAMES = 120;
const TYPES = { dynamic: 'Dynamic', kinematic: 'Kinematic', fixed: 'Fixed' };
const OPEN = { open: true };
const HINT = { class: 'muted', wrap: true };
const NAME = { class: 'muted', width: 84 };

/** Gives what draws a thing's body in the inspector, or says why it has none. A game with no world gets no section. */
export function createBodySection(pairs: Pairs, follower: Follower): (ui: Ui, thing: SceneThing) => void {
  let shown: SceneThing | undefined;
  let age = 0;
  let rows: ((ui: Ui) => void)[] = [];

  function rowsOf(thing: SceneThing): typeof rows {
    const { object } = thing;
    if (!object || pairs.worlds.length === 0) return [];
    // A search takes a while in a large game, so it is not repeated for one selection.
    if (thing !== shown) follower.refresh();
    const hint = (text: string): typeof rows => [(ui) => ui.label(text, HINT)];
    let [pair] = pairs.of(thing);
    for (let above = object.parent; above && !pair; above = above.parent) [pair] = pairs.of({ object: above });
    if (!pair) {
      const count = thing.instance === undefined ? pairs.under(object).length : 0;
      if (count > 0) return hint('The bodies of what it holds move with it.');
      if (pairs.isUnsure(thing)) return hint('A body here fits more than one object, so none is paired with it.');
      return 'isMesh' in object || object.children.length > 0 ? hint('No body is paired with it.') : [];
    }
    const { solid } = pair;
    const [collider] = solid.colliders as [Collider?];
    const kind = isBody(solid) || pair.isPart ? `${TYPES[solid.type]} body` : 'Collider with no body';
    const values = {
      Type: collider?.isSensor ? `${kind}, sensor` : kind,
      Mass: solid.mass,
      Friction: collider?.friction,
      Restitution: collider?.restitution,
    };
    return [
      ...Object.entries(values).map(([name, value = 0]) => {
        const text = typeof value === 'number' ? String(+value.toPrecision(4)) : value;
        return (ui: Ui) =>
          ui.row(() => {
            ui.label(name, NAME);
            ui.label(text);
          });
      }),
      ...(pair.object === object ? [] : hint('The body is that of a group above it.')),
      ...(follower.hooked.has(object) ? hint('The game moves it, through onTransform.') : []),
    ];
  }

  let shownIn: Ui;
  const drawRows = (): void => rows.forEach((row) => row(shownIn));
  return (ui, thing) => {
    shownIn = ui;
    if (thing !== shown || ++age > RECHECK_FRAMES) [rows, shown, age] = [rowsOf(thing), thing, 0];
    if (rows.length > 0) ui.header('Physics', drawRows, OPEN);
  };
}
