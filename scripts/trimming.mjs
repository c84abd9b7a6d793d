// Keeps out of a bundle the parts of its libraries that it never runs. They cannot be shaken out, because Langium's
// default modules name every service, and merely loading them would take longer than reading a small file.
import { readFileSync } from 'node:fs';

/** What only a workspace, an editor or a lexer made of patterns needs. */
const UNUSED_BY_READING = [
  'documentation/(documentation-provider|jsdoc)',
  'parser/(async-parser|completion-parser-builder|lexer|token-builder)',
  'serializer/hydrator',
  // It re-exports CommonJS, which keeps all of Langium from being shaken.
  'utils/event',
  'validation/document-validator',
  'workspace/(configuration|document-builder|workspace-lock|workspace-manager)',
];

/** Modules by the bundle that imports them, with what stands in for each. */
const STAND_INS = {
  // Commander needs it only to run other programs as subcommands.
  main: { 'node:child_process': 'module.exports = {};' },
  read: {
    'chevrotain-allstar': 'export let LLStarLookaheadStrategy;',
    'vscode-languageserver-types': 'export const Position = { create: (line, character) => ({ line, character }) };',
  },
};

const emptied = (path) =>
  [...readFileSync(path, 'utf8').matchAll(/^export (?:abstract |async )?(?:class|const|function|var) (\w+)/gm)]
    .map(([, name]) => `export let ${name};`)
    .join('\n');

export const trimming = (bundle) => ({
  name: 'trimming',
  setup(bundler) {
    for (const [id, contents] of Object.entries(STAND_INS[bundle] ?? {})) {
      const filter = new RegExp(`^${id}$`);
      bundler.onResolve({ filter }, () => ({ path: id, namespace: 'stand-in' }));
      bundler.onLoad({ filter, namespace: 'stand-in' }, () => ({ contents }));
    }
    if (bundle !== 'read') return;
    const unused = `langium/lib/(${UNUSED_BY_READING.join('|')})\\.js$`.replaceAll('/', '[\\\\/]');
    bundler.onLoad({ filter: new RegExp(unused) }, ({ path }) => ({ contents: emptied(path) }));
  },
});
