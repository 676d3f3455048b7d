// Node takes longer to find and link hundreds of modules than to solve a small problem, so it gets them joined.
// Browsers and bundlers get the modules, of which they can leave out what a program does not use.
import { isAbsolute } from 'node:path';
import { build } from 'rolldown';

await build({
  input: {
    index: 'dist/index.js',
    toolkit: 'dist/toolkit/index.js',
    node: 'dist/node/index.js',
    mpi: 'dist/mpi/index.js',
  },
  external: (id) => !id.startsWith('.') && !id.startsWith('dist/') && !isAbsolute(id),
  platform: 'neutral',
  // The code is only joined, so that it runs as it was tested.
  treeshake: false,
  optimization: { inlineConst: false },
  output: {
    dir: 'dist/joined',
    format: 'esm',
    chunkFileNames: 'shared-[hash].js',
    minify: false,
    minifyInternalExports: false,
  },
});
