import { Vector3 } from 'three';
import { expect, test } from 'vitest';
import { HandleSet } from '../../../src/handles/handle-set.js';
import { Motion, ParentSpace, shifted } from '../../../src/handles/motion.js';
import { MoveGizmo } from '../../../src/handles/move-gizmo.js';
import { Projection } from '../../../src/handles/projection.js';
import { perspective, pixelOf, Stage, VIEWPORT } from './stage.js';

test.each([
  ['grid', 0.25],
  ['increment', 0.26],
] as const)('from 0.01 with a step of 0.25, snapping by %s gives %d and leaves the other axes alone', (mode, x) => {
  const camera = perspective();
  const start = [0.01, 0.01, 0.01] as const;
  const [handles, gizmo, motion] = [
    new HandleSet(new Projection().set(camera, VIEWPORT)),
    new MoveGizmo(),
    new Motion(),
  ];
  gizmo.position.set(...start);
  const stage = new Stage((surface) => {
    handles.begin(surface);
    gizmo.update(handles, { enabled: true, mode, distance: 0.25, angleDeg: 15, scale: 0.1 }, motion);
    handles.end(surface);
  });
  stage.frame();
  stage.press(pixelOf(camera, new Vector3(1.3, 0.01, 0.01)));
  stage.move(pixelOf(camera, new Vector3(1.58, 0.01, 0.01)));
  expect(shifted(start, motion.translation, new ParentSpace())).toEqual([x, 0.01, 0.01]);
});
