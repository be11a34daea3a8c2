import type { Ui } from '../../../src/gui/ui.js';
import { computed, signal } from '../../scene/revision.js';
import type { Constant, Constants } from '../../scene/targets/constants.js';
import type { Controls } from '../../shell/controls.js';
import { constantRows, type ConstantRow, type ConstantRowNeeds } from './constant-row.js';
import type { Favourites } from './favourites.js';

const SEARCH = { icon: 'search', placeholder: 'Search', hideLabel: true } as const;
const LIST = { rowHeight: 24, height: 'grow', class: 'constants' } as const;
const FAVOURITE_ROW = { class: 'constants' };
const HINT = { class: 'muted', wrap: true };
const RELOAD = { icon: 'rotate-cw', class: 'primary' } as const;

/** A file's heading in the list. */
interface Heading {
  readonly path: string;
  readonly isOpen: boolean;
  readonly count: number;
}

/** Lists the constants of the game's code by file. Only the rows in view cost anything. */
export class TuningPanel {
  private ui!: Ui;
  private readonly query = signal('');
  /** The constant that the command palette has found, which is listed first. */
  private readonly sought = signal<Constant | undefined>(undefined);
  private readonly shut = signal<readonly string[]>([]);
  private readonly rowOf: (constant: Constant) => ConstantRow;
  private readonly favouriteRowOf: (constant: Constant) => ConstantRow;
  private readonly heading = { icon: 'file-text' as const, expanded: true, detail: '' };
  private readonly star = { class: 'row-button star', checked: false };
  private favourite!: Constant;

  private readonly lines = computed(() => {
    const [query, sought] = [this.query.value, this.sought.value];
    const byFile = new Map<string, Constant[]>(sought && [[sought.path, [sought]]]);
    for (const constant of search(this.constants.named, query, true)) {
      if (constant !== sought && !byFile.get(constant.path)?.push(constant)) byFile.set(constant.path, [constant]);
    }
    return [...byFile].flatMap(([path, constants]): (Heading | Constant)[] => {
      const isOpen = query !== '' || !this.shut.value.includes(path);
      return [{ path, isOpen, count: constants.length }, ...(isOpen ? constants : [])];
    });
  });

  constructor(
    parts: ConstantRowNeeds,
    private readonly constants: Constants,
    private readonly favourites: Favourites,
    private readonly controls: Controls,
    private readonly starred: () => void,
  ) {
    [this.rowOf, this.favouriteRowOf] = [constantRows(parts), constantRows(parts)];
  }

  /** Puts a constant at the top, ready for typing. */
  seek(constant: Constant): void {
    [this.query.value, this.sought.value] = [constant.label, constant];
    this.rowOf(constant).field.focus();
  }

  draw(ui: Ui): void {
    this.ui = ui;
    const query = ui.textField('Search constants', this.query.value, SEARCH);
    if (query !== this.query.value) [this.query.value, this.sought.value] = [query, undefined];
    const { length } = this.lines.value;
    if (length === 0) ui.label(query ? 'Nothing matches.' : "The game's code has no named numbers.", HINT);
    // Each search gets a list of its own, which starts at the top.
    else ui.scope(query, this.list);
    this.drawReload(ui);
  }

  drawFavourites(ui: Ui): void {
    const { all } = this.favourites;
    this.ui = ui;
    if (all.length === 0) ui.label('Star a constant in Tuning to keep it here.', HINT);
    for (let index = 0; index < all.length; index++) {
      this.favourite = all[index]!;
      ui.scope(this.favourite.path, this.favouriteRow);
    }
    this.drawReload(ui);
  }

  private drawReload(ui: Ui): void {
    const command = this.constants.needsReload ? this.controls.find('reload')?.command : undefined;
    if (command && ui.button(command.label, RELOAD)) command.run();
  }

  private readonly list = (): void => this.ui.list('Constants', this.lines.value.length, this.line, LIST);
  private readonly favouriteRow = (): void => this.ui.row(this.favouriteField, FAVOURITE_ROW);
  private readonly favouriteField = (): void => this.favouriteRowOf(this.favourite).draw(this.ui);

  private readonly line = (index: number): void => {
    const { ui, heading, star, favourites } = this;
    const line = this.lines.value[index];
    if (!line) return;
    if ('label' in line) {
      this.rowOf(line).draw(ui);
      star.checked = favourites.has(line);
      if (!ui.iconButton('star', star.checked ? 'Remove from favourites' : 'Add to favourites', star)) return;
      favourites.toggle(line);
      return star.checked ? undefined : this.starred();
    }
    [heading.expanded, heading.detail] = [line.isOpen, String(line.count)];
    if (!ui.item(line.path, heading) && !ui.last.toggled) return;
    const shut = this.shut.value;
    this.shut.value = line.isOpen ? [...shut, line.path] : shut.filter((path) => path !== line.path);
  };
}

/** The constants with every word in their label, in any letter case. With `inPath`, a word may be in the file's path. */
export function search(constants: readonly Constant[], query: string, inPath = false): Constant[] {
  const words = query.trim().toLowerCase().split(/\s+/);
  return constants.filter(({ label, path }) => {
    const text = (inPath ? `${label} ${path}` : label).toLowerCase();
    return words.every((word) => text.includes(word));
  });
}
