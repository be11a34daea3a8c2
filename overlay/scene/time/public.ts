export type { Time } from './game-time.js';
