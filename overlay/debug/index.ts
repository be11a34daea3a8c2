import { Color, Quaternion, Vector3 } from 'three';
import { fade } from '../../src/paint/color.js';
import type { GameView } from '../scene/game-view.js';
import type { Time } from '../scene/time/game-time.js';
import type { Shell } from '../shell/types.js';
import { Projector } from './projector.js';
import { ShapeBuffer } from './shape-buffer.js';
import { arrow, box, label, line, sphere, type Pen } from './shapes.js';
import type { DebugDraw, DebugStyle, DebugVector } from './types.js';

const DEFAULT_COLOR = 0xffe066;
const LINE_WIDTH_PX = 1.5;
const TRAIL_WIDTH_PX = 5;
const TRAIL_LENGTH = 120;

/** Lets game code draw over its own picture. The result is `overlay.debug`. */
export function createDebugDraw(shell: Shell, view: GameView, time: Pick<Time, 'paused' | 'speed'>): DebugDraw {
  const buffer = new ShapeBuffer();
  let framesSeen = view.gameFrames;

  shell.surface(({ painter, deltaSeconds }) => {
    const hasGameAdvanced = !time.paused && view.gameFrames !== framesSeen;
    framesSeen = view.gameFrames;
    if (!buffer.isEmpty) {
      const shapes = buffer.take(hasGameAdvanced, time.paused ? 0 : deltaSeconds * time.speed);
      const projector = new Projector(view.camera, view.viewport);
      for (const shape of shapes) shape(painter, projector);
    }
    buffer.isInPanels = true;
  });
  shell.dialogs(() => (buffer.isInPanels = false));
  for (const event of ['closed', 'disposed'] as const) shell.on(event, () => buffer.clear());

  /** The game calls these from its own loop, which a missing vector must not stop. */
  const whileOpen =
    <Args extends unknown[]>(name: string, draw: (...args: Args) => void) =>
    (...args: Args): void => {
      if (shell.isOpen) shell.guard(`debug.${name}()`, () => draw(...args));
    };
  return {
    get enabled() {
      return shell.isOpen;
    },
    line: whileOpen('line', (from, to, style) => buffer.add(line(copy(from), copy(to), penOf(style)), style?.seconds)),
    arrow: whileOpen('arrow', (origin, vector, style) => {
      buffer.add(arrow(copy(origin), copy(vector).add(copy(origin)), penOf(style)), style?.seconds);
    }),
    box: whileOpen('box', (center, size, style) => {
      const { x, y, z, w } = style?.quaternion ?? new Quaternion();
      buffer.add(box(copy(center), copy(size), new Quaternion(x, y, z, w), penOf(style)), style?.seconds);
    }),
    sphere: whileOpen('sphere', (center, radius, style) => {
      buffer.add(sphere(copy(center), radius, penOf(style)), style?.seconds);
    }),
    label: whileOpen('label', (position, text, style) => {
      buffer.add(label(copy(position), String(text), penOf(style)), style?.seconds);
    }),
    trail: whileOpen('trail', (key, position, style) => {
      buffer.extendTrail(key, copy(position), style?.length ?? TRAIL_LENGTH, penOf(style, TRAIL_WIDTH_PX));
    }),
  };
}

function copy(vector: DebugVector): Vector3 {
  if (typeof vector !== 'object' || vector === null)
    throw new TypeError(`it needs a Vector3, { x, y, z } or [x, y, z], and got ${String(vector)}`);
  return 'x' in vector ? new Vector3(vector.x, vector.y, vector.z) : new Vector3(...vector);
}

function penOf({ color = DEFAULT_COLOR, opacity = 1, width }: DebugStyle = {}, defaultWidth = LINE_WIDTH_PX): Pen {
  const rgb = typeof color === 'number' ? color : (typeof color === 'string' ? new Color(color) : color).getHex();
  return { color: fade(((rgb << 8) | 0xff) >>> 0, opacity), width: width ?? defaultWidth };
}
