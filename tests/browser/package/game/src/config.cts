// Compiles only where a CommonJS file gets the plugin's types.
import scrim, { scrimMiddleware, type PluginOptions } from 'three-scrim/vite';

const options: PluginOptions = { auto: true };
scrim(options);
// @ts-expect-error Maps come as a list.
scrimMiddleware({ maps: 'level.json' });
