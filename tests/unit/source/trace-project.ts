import { relative } from 'node:path';
import type { Plugin } from 'vite';
import { instrument } from '../../../overlay/node/instrument/index.js';

/** Instruments this project's own code and tests, which makes its unit tests a test that tracing is harmless. */
export const traceProject: Plugin = {
  name: 'trace-project',
  enforce: 'pre',
  transform(text, id) {
    const path = relative(this.environment.config.root, id).replaceAll('\\', '/');
    if (!/^(src|overlay|game-demo|tests)\/.*\.ts$/.test(path) || path.startsWith('src/source/')) return undefined;
    return instrument(text, { path, hash: '', language: 'ts', kind: 'module' });
  },
};
