export {
  HandleSlider,
  type HandlePhase,
  type HandleSliderOptions,
  type HandleState,
} from '../../src/handles/slider.js';
export { HandleSlider2D, type HandleSlider2DOptions } from '../../src/handles/slider-2d.js';
export { HandleSliderDisc, type HandleSliderDiscOptions } from '../../src/handles/slider-disc.js';
export { HandleSliderLine, type HandleSliderLineOptions } from '../../src/handles/slider-line.js';
export { HandleSliderPlane, type HandleSliderPlaneOptions } from '../../src/handles/slider-plane.js';
export { HandleSliderSphere, type HandleSliderSphereOptions } from '../../src/handles/slider-sphere.js';
export type { Editor, EditorOptions, Handles, Selectable, TransformEdit } from './types.js';
