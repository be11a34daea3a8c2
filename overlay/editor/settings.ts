import type { Snap } from '../../src/handles/gizmo.js';
import { signal } from '../scene/revision.js';
import type { Creatable } from '../scene/targets/catalogue.js';

export type ToolName = 'move' | 'rotate' | 'scale';

/** What the user has chosen in the toolbar. */
export class Settings {
  tool: ToolName = 'move';
  space: 'world' | 'local' = 'world';
  pivot: 'center' | 'each' = 'center';
  readonly snap: Snap = { enabled: false, mode: 'grid', distance: 1, angleDeg: 15, scale: 0.1 };
  /** Whether a move is pulled to the surfaces and edges of the things near it. */
  snapsToNeighbors = false;
  showsMarkers = true;
  /** The kinds that get no marker. */
  readonly unmarkedKinds = signal<readonly string[]>([]);
  /** Markers further from the camera than this are left out. Unset, it is half of what the camera sees. */
  markerDistance: number | undefined;
  /** What the next click in the view places. */
  placing: Creatable | undefined;
}
