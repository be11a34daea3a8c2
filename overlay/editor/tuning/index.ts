import type { Constants } from '../../scene/targets/constants.js';
import type { Controls } from '../../shell/controls.js';
import type { Match } from '../panels/command-palette.js';
import type { DriversNeeds } from './drivers.js';
import { Favourites } from './favourites.js';
import { search, TuningPanel } from './panel.js';
import { reloadCommand, type Reloader, type ReloadNeeds } from './reload.js';

export type TuningNeeds = DriversNeeds & ReloadNeeds;

/** What tuning needs of the overlay. */
export interface TuningInputs extends Reloader {
  readonly constants: Constants;
}

/** The command palette lists no more constants than this. */
const MAX_FOUND = 50;

/** Adds the Tuning and Favourites panels. Gives what finds constants for the command palette. */
export function addTuning(
  parts: TuningNeeds,
  controls: Controls,
  { constants, ...overlay }: TuningInputs,
): (query: string) => Match[] {
  const { shell } = parts;
  const panel = new TuningPanel(
    parts,
    constants,
    new Favourites(shell, constants),
    controls,
    () => (favourites.isOpen = true),
  );
  const tuning = shell.panel('Tuning', (ui) => panel.draw(ui), { icon: 'sliders-horizontal', tabWith: 'Inspector' });
  const favourites = shell.panel('Favourites', (ui) => panel.drawFavourites(ui), {
    icon: 'star',
    open: false,
    pinned: true,
    rect: { x: 12, y: 56, width: 300 },
  });
  shell.command(reloadCommand(parts, overlay));

  // The shortest label that has the words is most likely the one that is meant.
  return (query) =>
    (query.trim() ? search(constants.named, query) : [])
      .sort((a, b) => a.label.length - b.label.length)
      .slice(0, MAX_FOUND)
      .map((constant) => ({
        id: '',
        label: constant.label,
        icon: 'code',
        detail: constant.path,
        run() {
          tuning.isOpen = true;
          panel.seek(constant);
        },
      }));
}
