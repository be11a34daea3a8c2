import { camera, renderer, scene } from './game.js';

if (DEV) {
  const { attach } = await import('three-scrim');
  attach({ renderer, scene, camera, endpoint: '/__scrim/' });
}
