export type { GameRenderer } from '../game-view.js';
export type { ViewOptions } from './index.js';
