import { WebGLRenderer } from 'three';
import { Game } from './game.js';
import { findLevel, levels } from './level-files.js';

/** The most pixels that are drawn without a graphics card. */
const SOFTWARE_PIXELS = 200_000;

const query = new URLSearchParams(location.search);
const isFine = query.has('quality') ? query.get('quality') === 'high' : hasGraphicsCard();
const renderer = new WebGLRenderer({ canvas: document.querySelector('canvas')!, antialias: isFine });
renderer.shadowMap.enabled = isFine;
const game = new Game(renderer);

function fitWindow(): void {
  const [width, height] = [Math.max(1, innerWidth), Math.max(1, innerHeight)];
  const ratio = Math.min(devicePixelRatio, isFine ? 2 : Math.sqrt(SOFTWARE_PIXELS / (width * height)));
  renderer.setPixelRatio(ratio);
  renderer.setSize(width, height, false);
  game.chase.camera.aspect = width / height;
  game.chase.camera.updateProjectionMatrix();
}

function hasGraphicsCard(): boolean {
  const gl = document.createElement('canvas').getContext('webgl2');
  const info = gl?.getExtension('WEBGL_debug_renderer_info');
  const name = info ? String(gl?.getParameter(info.UNMASKED_RENDERER_WEBGL)) : '';
  gl?.getExtension('WEBGL_lose_context')?.loseContext();
  return !/swiftshader|llvmpipe|software|basic render/i.test(name);
}

window.addEventListener('resize', fitWindow);
fitWindow();
await game.travel((findLevel(query.get('level') ?? '') ?? levels[0]).name);
game.start();

if (import.meta.env.DEV) {
  const { addOverlay } = await import('./dev/index.js');
  await addOverlay(game);
}
