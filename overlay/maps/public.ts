export type { Entity, Fields, FieldValue, Problem } from '../../src/world/types.js';
export type { BindOptions, LiveMap, MapChange, OpenMapOptions } from './types.js';
