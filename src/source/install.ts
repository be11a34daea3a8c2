// The entry of the runtime's own bundle, which a classic script runs before any of the game's code.
import { installTracer } from './runtime/tracer.js';

installTracer(globalThis);
