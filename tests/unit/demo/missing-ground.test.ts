import { expect, onTestFinished, test, vi } from 'vitest';
import { Body } from '../../../game-demo/player/body.js';

const SEA = '[WaterPlane]\n500 132 500\n30\n30\nSea\n';
const FAR_POOL = '[WaterPlane]\n900 700 900\n0.1\n0.1\nPool\n';

test('on a map whose heightmap is missing, the player starts just above the sea', async () => {
  onTestFinished(() => void vi.unstubAllGlobals());
  // The game paints its textures as it loads, and any call on this pen does.
  const pen: object = new Proxy({}, { get: () => () => pen });
  vi.stubGlobal('document', { createElement: () => ({ getContext: () => pen }) });
  vi.stubGlobal('LEVELS', []);
  vi.stubGlobal('fetch', async () => new Response(`[Initialize]\nt.cfg\n1000\n1000\n100 100 0\n${SEA}${FAR_POOL}#`));
  const { loadWorld } = await import('../../../game-demo/world/world-level.js');
  const level = await loadWorld({ name: 'Bay', file: 'Bay.world', path: '', url: '', files: ['bay.world'] });
  const body = new Body(3, 12);
  body.moveTo(level.spawnPoint());
  level.collide(body);
  expect([body.waterY, body.position.y]).toEqual([132, 152]);
});
