// Runs every test: those that need no editor, and then the packaged extension in real VS Code.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { findBrowser } from './browser.mjs';
import { root } from './root.mjs';
import { packageExtension, prepare } from './setup.mjs';

function passes(project) {
  const vitest = join(root, 'node_modules', 'vitest', 'vitest.mjs');
  const args = [
    vitest,
    'run',
    '--project',
    project,
    ...(process.argv.length > 2 ? ['--passWithNoTests'] : []),
    ...process.argv.slice(2),
  ];
  return spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status === 0;
}

prepare();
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
