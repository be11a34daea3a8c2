// Everything that joins Scrim to the game. Only the development server loads this folder.
import { attach, type Overlay } from 'three-scrim';
import type { Game } from '../game.js';
import { KEEP } from '../level-files.js';
import type { Level } from '../level.js';
import type { Thing } from '../thing.js';
import { addJumpHandle, addPanels, drawMotion } from './tuning.js';

/** What a click in the world passes through. */
const BACKDROP = /^(Sky|Terrain|Grass|Fox shadow|Glow)$/;

/** Lays the editor over the running game. */
export async function addOverlay(game: Game): Promise<void> {
  const overlay = attach({
    renderer: game.renderer,
    scene: game.scene,
    camera: game.chase.camera,
    groundHeight(x, z) {
      const y = game.level?.groundAt(x, z);
      return Number.isFinite(y) ? y : undefined;
    },
    pickable: (object) => !BACKDROP.test(object.name),
  });

  const shown = { velocity: false, trails: false, jumpArc: false, support: false, jumpHandle: false };
  addPanels(overlay, game, shown);
  addJumpHandle(overlay, game, shown);

  let closeMap: (() => void) | undefined;
  game.hooks = {
    delta: (seconds) => overlay.time.delta(seconds),
    async levelLoaded(level) {
      closeMap?.();
      // The level that is built in code needs no glue at all.
      closeMap = level.entry === KEEP ? undefined : await editLevel(overlay, level);
    },
    updated() {
      document.body.classList.toggle('editing', overlay.isOpen);
      if (overlay.debug.enabled) drawMotion(overlay.debug, game, shown);
    },
  };
  if (game.level) await game.hooks.levelLoaded(game.level);

  document.querySelector('#editor-keys')?.removeAttribute('hidden');
  Object.assign(window, { game, overlay });
}

/** Binds each thing to its entity, and passes every edit on to the level. Gives what ends that. */
async function editLevel(overlay: Overlay, level: Level): Promise<() => void> {
  const map = await overlay.openMap(level.entry.path, {
    spawn: ({ id, kind, fields }) => level.put(id, kind, fields)?.object,
  });
  // Undoing a delete puts the bound object back in the scene, so its thing is kept for that.
  const deleted = new Map<string, Thing>();
  const show = (id: string): void => {
    const [entity, thing] = [map.get(id), level.things.get(id) ?? deleted.get(id)];
    if (thing) (entity ? level.things : deleted).set(id, thing);
    if (entity) level.put(id, entity.kind, entity.fields);
    else level.remove(id);
  };

  for (const [id, thing] of level.things) map.bind(thing.object, id);
  // The game read the file, and the map also has the edits that still wait from an earlier visit.
  for (const id of new Set([...level.things.keys(), ...map.entities.map((entity) => entity.id)])) show(id);
  map.on('change', ({ id }) => show(id));
  return () => map.close();
}
