import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const fromRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export default defineConfig({
  root: fromRoot('docs/playground'),
  base: './',
  cacheDir: fromRoot('node_modules/.vite/playground'),
  resolve: { alias: { barchan: fromRoot('src/index.ts') } },
  // Vite's scan does not enter workers, and would reload the page on meeting their dependencies.
  optimizeDeps: { entries: ['index.html', 'worker/main.ts'] },
  worker: { format: 'es' },
  build: { outDir: fromRoot('output/playground'), emptyOutDir: true },
});
