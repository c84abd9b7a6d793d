// The Node side of dist/: a bundle for each part that can be loaded alone, and the entries that load them.
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from './root.mjs';
import { trimming } from './trimming.mjs';

/** Only plain data passes between them, since each has its own copy of the classes that it needs. */
const BUNDLES = {
  main: 'server/src/cli/main.ts',
  worker: 'server/src/jobs/worker.ts',
  read: 'server/src/language/read.ts',
  server: 'server/src/lsp/server.ts',
  viz: 'node_modules/@viz-js/viz/dist/viz.js',
};

const ENTRIES = {
  'twoclock.mjs': `#!/usr/bin/env node
import { createRequire } from 'node:module';
// All output is written by then, and the heap need not be taken apart.
process.once('beforeExit', () => process.exit());
createRequire(import.meta.url)('./load.cjs').run('main');
`,
  // As CommonJS, it spares each thread the start of Node's module loader.
  'thread.cjs': "require('./load.cjs').run('worker');\n",
};

const splitting = {
  name: 'splitting',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.|^@viz-js/ }, async ({ kind, path, resolveDir }) => {
      if (kind !== 'dynamic-import') return undefined;
      const found = await bundler.resolve(path, { kind: 'import-statement', resolveDir });
      const name = Object.keys(BUNDLES).find((own) => found.path.replaceAll('\\', '/').endsWith(BUNDLES[own]));
      return name && { path: `bundle:${name}`, external: true };
    });
  },
};

/** esbuild leaves other characters in regular expressions, and one of them doubles the memory that the text takes. */
const asAscii = (text) =>
  text.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

export async function buildBundles(common) {
  const forNode = { ...common, platform: 'node', target: 'node20', format: 'cjs' };
  const results = await Promise.all([
    build({ ...forNode, entryPoints: { load: 'server/src/load.ts' }, outExtension: { '.js': '.cjs' } }),
    ...Object.entries(BUNDLES).map(([name, entry]) =>
      build({
        ...forNode,
        entryPoints: { [name]: entry },
        entryNames: '[name].bundle',
        plugins: [splitting, trimming(name)],
        supported: { 'dynamic-import': false },
        define: { 'import.meta.url': '$url' },
        banner: { js: '(function (module, require, $url) { "use strict";' },
        footer: { js: '})' },
        write: false,
      }),
    ),
  ]);
  for (const { path, text } of results.flatMap(({ outputFiles = [] }) => outputFiles))
    writeFileSync(path, asAscii(text));
  for (const [name, text] of Object.entries(ENTRIES)) writeFileSync(join(root, 'dist', name), text);
  chmodSync(join(root, 'dist', 'twoclock.mjs'), 0o755);
  return results;
}
