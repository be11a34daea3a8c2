// A scene holds a record of the overrides that it shows, which the overlay shares with the game's own `applyOverrides`.
import { KEPT, type GameNode } from '../../../src/world/overrides/nodes.js';

/** For each scene that had no record before an overlay came, the one that the last overlay took away. */
const taken = new WeakMap<GameNode, GameNode[typeof KEPT]>();

/** Call before a scene's record is used. It gives back the one that an earlier overlay took away. */
export function adoptRecord(scene: GameNode): GameNode {
  if (scene[KEPT]) return scene;
  const record = taken.get(scene);
  if (record) scene[KEPT] = record;
  taken.set(scene, undefined);
  return scene;
}

/** Takes the overlay's record off a scene, unless `applyOverrides` would need it so as not to add a primitive twice. */
export function releaseRecord(scene: GameNode): void {
  const record = scene[KEPT];
  if (!record || !taken.has(scene) || Object.keys(record).some((key) => key.startsWith('+'))) return;
  taken.set(scene, record);
  delete scene[KEPT];
}
