// Runs every test: those that need no editor, and then the packaged extension in real VS Code.
// With --quick, only those that start no other process.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { findBrowser } from './browser.mjs';
import { root } from './root.mjs';
import { packageExtension, prepare } from './setup.mjs';

const isQuick = process.argv.includes('--quick');
const filters = process.argv.slice(2).filter((word) => word !== '--quick');

function passes(project) {
  const vitest = join(root, 'node_modules', 'vitest', 'vitest.mjs');
  const args = [vitest, 'run', '--project', project, ...(filters.length > 0 ? ['--passWithNoTests'] : []), ...filters];
  return spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status === 0;
}

prepare();
if (isQuick) process.exit(passes('quick') ? 0 : 1);
await packageExtension();
const results = [passes('unit')];
if (findBrowser()) {
  results.push(passes('editor'));
} else {
  console.error(
    '\nLeft out: the tests in real VS Code (test/editor), because no Chromium was found. Put one on the PATH, or name it in CHROMIUM.',
  );
  if (process.env.CI === 'true') console.error('Under CI=true that is a failure.');
  results.push(process.env.CI !== 'true');
}
process.exitCode = results.every(Boolean) ? 0 : 1;
