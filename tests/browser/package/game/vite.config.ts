import scrim from 'three-scrim/vite';
import { defineConfig } from 'vite';

export default defineConfig(({ mode }) => ({
  plugins: [scrim({ maps: ['public/*.json'], auto: mode === 'auto' })],
  ...(mode === 'auto' && { base: '/arcade/', server: { hmr: false } }),
  optimizeDeps: { entries: mode === 'auto' ? 'untouched.html' : 'index.html' },
  build: { target: 'es2022' },
}));
