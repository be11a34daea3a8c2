export { scrimMiddleware, type Middleware } from './endpoint.js';
export type { MiddlewareOptions, PluginOptions } from './options.js';
export { scrim as default } from './plugin.js';
