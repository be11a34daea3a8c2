import type { Icon } from '../../paint/icons.js';
import type { Rect } from '../../paint/rect.js';
import type { Edge } from './arrangement.js';
import type { Box } from '../../ui/box.js';
import type { FieldListener } from '../../widgets/field.js';

/** How a panel first appears. After that, the user's own arrangement wins. */
export interface PanelOptions {
  /** Its first place, in CSS pixels from the top left of the game's canvas. With no height it fits its content. */
  rect?: Partial<Rect>;
  /** The edge that it is first docked to. */
  dock?: Edge;
  /** The title of a panel that it first shares a window with, as a tab. */
  tabWith?: string;
  icon?: Icon;
  /** Whether it starts out shown. The default is true. */
  open?: boolean;
  /** Whether it starts out staying on screen during play. */
  pinned?: boolean;
  /** Whether it starts out as a title bar alone. */
  collapsed?: boolean;
}

/** A panel that has been added to the overlay. */
export interface Panel {
  readonly title: string;
  /** Whether it is shown. Setting this to true also brings it to the front. */
  isOpen: boolean;
  /** Takes it away for good. */
  remove(): void;
}

/** A panel as the desktop keeps it. */
export interface PanelEntry {
  readonly title: string;
  readonly options: PanelOptions;
  readonly handle: Panel;
  /** Each panel has its own box, so that scroll positions and open trees go with it from window to window. */
  readonly content: Box;
  /** The title in lower case, with hyphens for spaces, is the content's `#id` in style sheets. */
  readonly contentOptions: { readonly id: string };
  readonly listener: FieldListener;
  readonly draw: () => void;
}
