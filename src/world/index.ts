export type { MapDocument } from './document.js';
export { MapError } from './format.js';
export type { MapChanges, MapFormat, MapReading, ParseOptions, SideFile, Splice } from './format.js';
export { parseMap } from './parse.js';
export type { Entity, Fields, FieldValue, Problem, Vec3 } from './types.js';
export { applyOverrides } from './overrides.js';
export type { Overrides, OverridesReport, OverrideTargets } from './overrides.js';
