import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Tests of the editor and of the command spend much of their time waiting, so there is a worker to spare.
const maxWorkers = availableParallelism() + 1;

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.mjs'],
          exclude: ['test/editor/**'],
          maxWorkers,
          testTimeout: 180_000,
          hookTimeout: 180_000,
        },
      },
      {
        test: {
          name: 'quick',
          include: [
            'test/{language,model,reduce,view}/*.test.mjs',
            'test/solve/{contests,range-proofs,stack,timed,zone-store}.test.mjs',
          ],
          exclude: ['test/language/fuzz.test.mjs'],
          maxWorkers: '100%',
          // The files share the modules that are loaded and compiled, which hold no state that a test can see.
          isolate: false,
          testTimeout: 180_000,
        },
      },
      {
        test: {
          name: 'editor',
          include: ['test/editor/*.test.mjs'],
          globalSetup: 'test/editor/install.mjs',
          maxWorkers,
          testTimeout: 180_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
