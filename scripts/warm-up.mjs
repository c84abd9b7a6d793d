// Runs the built command on the examples, and stores the bytecode that this took, so that no later run compiles it.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { root } from './root.mjs';

const { run, cacheOf, scripts } = createRequire(import.meta.url)('../dist/load.cjs');

// What is cached must not depend on how busy the machine is, so no attempt is cut off here.
const { runInThisContext } = Script.prototype;
Script.prototype.runInThisContext = function () {
  return runInThisContext.call(this);
};
process.setMaxListeners(0).stdout.setMaxListeners(0);
process.stderr.setMaxListeners(0);

for (const [name, ...flags] of [
  ['two-rounds.tca', '--json'],
  ['appendix.tca'],
  ['stack.tca'],
  ['battery.tca'],
  ['gate.tca'],
  ['mirror.qdimacs'],
  ['crossing.tck', '--labels', 'red,riding'],
  ['crossing.tck', '--labels', 'red,riding', '--json'],
  ['printer.xta', '--query', 'A[] User(0).waited >= 0'],
  ['level-crossing.xml'],
]) {
  process.argv.splice(2, Infinity, 'solve', join(root, 'examples', name), ...flags);
  run('main');
  await once(process, 'beforeExit');
}
// Verdicts are for the tests to judge.
process.exitCode = 0;
for (const [name, script] of scripts) writeFileSync(cacheOf(name), script.createCachedData());
