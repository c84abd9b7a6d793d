import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { root } from './scripts/root.mjs';

/** `feel` reloads the window, kills the server and changes settings, so it needs a VS Code to itself. */
const SLOW_IN_EDITOR = ['test/editor/{feel,editing,large-networks,too-large}.test.mjs'];
const INSTALLS = 'test/cli/install.test.mjs';
/** The files that have random tests, or a test that is tagged as slow. */
const DEEP = readdirSync(join(root, 'test'), { recursive: true })
  .map((path) => `test/${path.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.mjs'))
  .filter((path) => /\b(forAll|rounds)\(|tags: \['slow'\]/.test(readFileSync(join(root, path), 'utf8')));

const COMMON = {
  // The default leaves a core idle, which is half of a small machine.
  maxWorkers: '100%',
  // A worker's files share its VS Code, and the modules that it has loaded, which hold no state that a test can see.
  isolate: false,
  testTimeout: 180_000,
  hookTimeout: 180_000,
};
const IN_EDITOR = { globalSetup: 'test/editor/install.mjs', testTimeout: 300_000, hookTimeout: 600_000 };
const SHALLOW = { env: { RUNS: process.env.RUNS ?? '0.25' }, tags: [{ name: 'slow', skip: true }] };

const project = (name, settings) => ({ test: { name, ...COMMON, ...settings } });

export default defineConfig({
  test: {
    reporters: ['default', './test/support/left-out.mjs'],
    // Projects start in the order of their names, which puts the longest files first.
    projects: [
      project('editor', { ...IN_EDITOR, include: ['test/editor/*.test.mjs'], exclude: SLOW_IN_EDITOR }),
      project('unit', { ...SHALLOW, include: ['test/**/*.test.mjs'], exclude: ['test/editor/**', INSTALLS] }),
      project('editor-slow', { ...IN_EDITOR, include: SLOW_IN_EDITOR }),
      project('unit-slow', { include: [INSTALLS, ...DEEP], tags: [{ name: 'slow' }] }),
      project('quick', {
        ...SHALLOW,
        include: [
          'test/{language,model,reduce,view}/*.test.mjs',
          'test/solve/{games,range-proofs,stack,timed,zone-store}.test.mjs',
        ],
        exclude: ['test/language/fuzz.test.mjs'],
      }),
    ],
  },
});
