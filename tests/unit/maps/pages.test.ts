import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createEndpoint } from '../../../overlay/node/endpoint.js';
import { clientOf, folderWith, listen, WORLD } from './support.js';

test('a map is live from when a page reads it until every such page has left, listening or not', async () => {
  const { root } = folderWith({ 'A.world': WORLD, 'B.world': WORLD });
  const endpoint = createEndpoint({ root, maps: ['*.world'] }, () => {});
  const { post } = await clientOf(await listen(endpoint.middleware));
  const live = () => ['A.world', 'B.world'].filter((name) => endpoint.isLive(join(root, name)));
  await post('read', { path: 'A.world' }, { 'x-scrim-page': 'one' });
  expect(live()).toEqual(['A.world']);
  await post('status', { files: [{ path: 'A.world' }, { path: 'B.world' }] }, { 'x-scrim-page': 'two' });
  await post('leave', {}, { 'x-scrim-page': 'two' });
  expect(live()).toEqual(['A.world']);
  await post('leave', {}, { 'x-scrim-page': 'one' });
  expect(live()).toEqual([]);
});
