// The Node side of dist/: one bundle for each part that can be loaded without the others.
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from './root.mjs';

/**
 * Each file of dist/, and its source. An `import()` of one of these sources loads that file, and any other import is
 * bundled. So each file has its own copy of the classes that it needs, and only plain data may pass between them.
 */
const BUNDLES = {
  'twoclock.mjs': 'server/src/bin.ts',
  'library.cjs': 'server/src/library/index.ts',
  'worker.cjs': 'server/src/jobs/worker.ts',
  'read.cjs': 'server/src/language/read.ts',
  'server.cjs': 'server/src/lsp/server.ts',
  'viz.cjs': 'node_modules/@viz-js/viz/dist/viz.js',
};

/** What a thread loads is CommonJS, which spares it the start of Node's loader for ES modules. */
const COMMON_JS = {
  format: 'cjs',
  // So `import()` becomes `require()`.
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'importMetaUrl' },
  banner: { js: '"use strict"; const importMetaUrl = require("node:url").pathToFileURL(__filename).href;' },
};

/** The CommonJS libraries in an ES module need a `require` for Node's own modules. */
const ES_MODULE = {
  format: 'esm',
  banner: {
    js: 'import { createRequire as requireAt } from "node:module"; const require = requireAt(import.meta.url);',
  },
};

const linkBundles = {
  name: 'link-bundles',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.|^@viz-js/ }, async ({ kind, path, resolveDir }) => {
      if (kind !== 'dynamic-import') return undefined;
      const source = await bundler.resolve(path, { kind: 'import-statement', resolveDir });
      const file = Object.keys(BUNDLES).find((name) => source.path.replaceAll('\\', '/').endsWith(BUNDLES[name]));
      return file && { path: `./${file}`, external: true };
    });
  },
};

export const buildBundles = (common) =>
  Promise.all(
    Object.entries(BUNDLES).map(([file, source]) =>
      build({
        ...common,
        ...(file.endsWith('.cjs') ? COMMON_JS : ES_MODULE),
        entryPoints: [source],
        outfile: join(root, 'dist', file),
        platform: 'node',
        target: 'node20',
        plugins: [linkBundles],
      }),
    ),
  );
