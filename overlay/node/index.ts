export { scrimMiddleware } from './endpoint.js';
export type { Middleware, MiddlewareOptions, PluginOptions } from './options.js';
export { scrim as default } from './plugin.js';
