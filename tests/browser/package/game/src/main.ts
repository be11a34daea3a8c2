// A game that follows the README.
import { camera, crate, renderer, scene } from './game.js';

const level = await (await fetch(`${import.meta.env.BASE_URL}level.json`)).json();
crate.position.fromArray(level.crates[0].position);
const player = { speed: 4 };

if (import.meta.env.DEV) {
  const { attach } = await import('three-scrim');
  const overlay = attach({ renderer, scene, camera });
  const map = await overlay.openMap('public/level.json');
  map.bind(crate, '/crates/0');
  overlay.panel('Player', (ui) => {
    player.speed = ui.slider('Speed', player.speed, { min: 0, max: 20 });
  });
  document.title = 'Bound';
}
