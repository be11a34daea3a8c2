// Compiles only where the package's types are found and are not `any`.
import { attach } from 'three-scrim';
import scrim from 'three-scrim/vite';
import { parseMap } from 'three-scrim/world';

// @ts-expect-error It needs a renderer, a scene and a camera.
attach({});
// @ts-expect-error A slider gives a number.
attach({ auto: true }).panel('Player', (ui) => ui.slider('Speed', 1, { min: 0, max: 2 }).length);
// @ts-expect-error Maps come as a list.
scrim({ maps: 'level.json' });
// @ts-expect-error An id is text.
parseMap(new Uint8Array(), 'level.json').entities[0].id.toFixed();
