// Runs every test: the packaged extension in real VS Code, and those that need no editor.
// With --quick, only those that start no other process.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { findBrowser } from './browser.mjs';
import { root } from './root.mjs';
import { packageExtension, prepare } from './setup.mjs';

const isQuick = process.argv.includes('--quick');
const filters = process.argv.slice(2).filter((word) => word !== '--quick');

/** The projects share one pool of workers, so no core is idle while the last files of one are running. */
function passes(...projects) {
  const vitest = join(root, 'node_modules', 'vitest', 'vitest.mjs');
  const args = [
    vitest,
    'run',
    ...projects.flatMap((project) => ['--project', project]),
    ...(filters.length > 0 ? ['--passWithNoTests'] : []),
    ...filters,
  ];
  return spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status === 0;
}

prepare();
if (isQuick) process.exit(passes('quick') ? 0 : 1);
// The tests only read what is built and packed here.
await packageExtension();
if (findBrowser()) process.exit(passes('editor', 'unit') ? 0 : 1);
const hasPassed = passes('unit');
console.error(
  '\nLeft out: the tests in real VS Code (test/editor), because no Chromium was found. Put one on the PATH, or name it in CHROMIUM.',
);
if (process.env.CI === 'true') console.error('Under CI=true that is a failure.');
process.exitCode = hasPassed && process.env.CI !== 'true' ? 0 : 1;
