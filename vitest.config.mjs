import { defineConfig } from 'vitest/config';

// The default leaves a core idle, which is half of a small machine.
const maxWorkers = '100%';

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
          include: ['test/{language,model,reduce,solve,view}/*.test.mjs'],
          exclude: ['test/language/fuzz.test.mjs', 'test/solve/{queries,uppaal}.test.mjs'],
          maxWorkers,
          testTimeout: 180_000,
        },
      },
      {
        test: {
          name: 'editor',
          include: ['test/editor/*.test.mjs'],
          testTimeout: 180_000,
          hookTimeout: 600_000,
          fileParallelism: false,
        },
      },
    ],
  },
});
