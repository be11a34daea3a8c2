import { Box3, Vector3 } from 'three';
import { HandleSliderLine, type DebugDraw, type Overlay } from 'three-scrim';
import type { Game } from '../game.js';
import { levels } from '../level-files.js';

const ARC_STEPS = 16;

/** Which aids are drawn over the game. */
export type Shown = Record<'velocity' | 'trails' | 'jumpArc' | 'support' | 'jumpHandle', boolean>;

/** The game's own panels. What `ui.field` edits can be undone, and is kept by an export. */
export function addPanels(overlay: Overlay, game: Game, shown: Shown): void {
  const { player, chase, sky } = game;
  overlay.panel(
    'Player',
    (ui) => {
      ui.field(player.tuning, 'speed', { min: 10, max: 200 });
      ui.field(player.tuning, 'runFactor', { min: 1, max: 3 });
      ui.field(player.tuning, 'jumpHeight', { min: 1, max: 120 });
      ui.field(player.tuning, 'gravity', { min: 30, max: 800 });
      if (ui.button('Respawn', { icon: 'rotate-ccw' })) game.respawn();
      ui.separator('Show');
      shown.jumpHandle = ui.checkbox('Jump handle', shown.jumpHandle);
      shown.jumpArc = ui.checkbox('Jump arc', shown.jumpArc);
      shown.velocity = ui.checkbox('Velocity', shown.velocity);
      shown.support = ui.checkbox('Footing', shown.support);
      shown.trails = ui.checkbox('Trails', shown.trails);
    },
    { icon: 'person-standing', tabWith: 'Inspector' },
  );
  overlay.panel(
    'World',
    (ui) => {
      const here = game.level?.entry.name ?? '';
      const names = levels.map(({ name }) => name);
      const chosen = ui.combo('Level', here, names);
      if (chosen !== here) void game.travel(chosen);
      ui.field(sky.tuning, 'sunHeading', { min: -Math.PI, max: Math.PI });
      ui.field(sky.tuning, 'sunHeight', { min: 0.1, max: 1.5 });
      ui.field(chase.tuning, 'distance', { min: 20, max: 300 });
    },
    { icon: 'sun', tabWith: 'Outliner' },
  );
}

/** A handle of the game's own: an arrow over the fox whose tip is as high as it jumps. */
export function addJumpHandle(overlay: Overlay, { player }: Game, shown: Shown): void {
  const { tuning, body } = player;
  const handle = new HandleSliderLine({ label: 'Jump height', direction: new Vector3(0, 1, 0), color: 0xffe066 });
  overlay.handles((handles) => {
    if (!shown.jumpHandle) return;
    const dragged = (start: number): number => Math.max(1, Math.round(start + handle.distance));
    handles.edit(handle, tuning, 'jumpHeight', dragged, { panel: 'Player' });
    handle.position.copy(body.position);
    handle.to = tuning.jumpHeight;
  });
}

/** Debug drawing, called from the game's own update. */
export function drawMotion(debug: DebugDraw, { player, sparks, arrivals }: Game, shown: Shown): void {
  const { body, tuning } = player;
  const middle = body.position.clone().setY(body.position.y + body.height / 2);
  if (shown.trails) {
    // A new key starts a new trail, so that none leads across a teleport.
    debug.trail(arrivals, body.position, { color: 0xffffff, opacity: 0.7 });
    for (const spark of sparks.flying) debug.trail(spark, spark.sprite.position, { length: 30 });
  }
  if (shown.velocity) {
    debug.arrow(middle, body.velocity.clone().multiplyScalar(0.3), { color: 'cyan' });
    debug.label(middle.clone().setY(body.position.y - 3), `${body.velocity.length().toFixed(0)} units/s`);
  }
  if (shown.support && body.support) {
    const bounds = new Box3().setFromObject(body.support);
    debug.box(bounds.getCenter(new Vector3()), bounds.getSize(new Vector3()), { color: 'orange' });
  }
  if (shown.jumpArc) {
    const leap = new Vector3(0, 0, (-tuning.speed * 2 * player.launchSpeed()) / tuning.gravity);
    leap.applyAxisAngle(new Vector3(0, 1, 0), player.object.rotation.y);
    const at = (share: number): Vector3 =>
      body.position
        .clone()
        .addScaledVector(leap, share)
        .setY(body.position.y + 4 * tuning.jumpHeight * share * (1 - share));
    for (let i = 0; i < ARC_STEPS; i++) debug.line(at(i / ARC_STEPS), at((i + 1) / ARC_STEPS));
    debug.sphere(at(1), body.radius);
  }
}
