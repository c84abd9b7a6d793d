import { cpSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { root } from '../../scripts/root.mjs';
import { BIN, run, scratch, twoclock } from '../support/command.mjs';

const { path, remove } = scratch();
afterAll(remove);

/** Runs a copy of the command that lacks some of its bundles. */
function runWithout(bundles, args) {
  const folder = path(bundles.join('-'));
  cpSync(dirname(BIN), folder, { recursive: true });
  for (const bundle of bundles) rmSync(join(folder, bundle));
  return run(process.execPath, [join(folder, 'twoclock.mjs'), ...args]);
}

test('solving loads neither the language server nor Graphviz', () => {
  const args = ['solve', join(root, 'examples', 'stack.tca'), '--json'];
  const expected = twoclock(args);
  expect(expected.stdout).toContain('"reachable"');
  expect(runWithout(['server.cjs', 'viz.cjs'], args)).toEqual(expected);
});

test('help needs no other bundle', () => {
  expect(runWithout(['worker.cjs', 'read.cjs', 'server.cjs', 'viz.cjs'], ['--help'])).toEqual(twoclock(['--help']));
});

test("a model that is too deep for the main thread's stack is answered", () => {
  // Each function calls the one before it.
  const calls = Array.from(
    { length: 90 },
    (_, at) => `int f${at + 1}() { return ${'-('.repeat(30)}f${at}()${')'.repeat(30)}; }`,
  );
  const input = `int n = 1;\nint f0() { return n; }\n${calls.join('\n')}\nprocess P() { state a; init a; }\nsystem P;\n`;
  const args = ['--stack-size=150', BIN, 'solve', '-', '--query', 'A[] f90() == 1'];
  expect(run(process.execPath, args, { input })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(': true'),
  });
});
