export type { DebugBoxStyle, DebugDraw, DebugStyle, DebugTrailStyle, DebugVector } from './types.js';
