import { copyFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PackageManager, listFiles } from '@vscode/vsce';
import { afterAll, expect, test } from 'vitest';
import { npmScript } from '../../scripts/programs.mjs';
import { root } from '../../scripts/root.mjs';
import { run, scratch } from '../support/command.mjs';
import { expectLibraryExamples } from '../support/library-examples.mjs';
import { ifFound, leftOut } from '../support/peers.mjs';

const { path, remove } = scratch();
afterAll(remove);

function succeeds(command, args, cwd) {
  const { status, stdout, stderr } = run(command, args, { cwd, timeout: 500_000 });
  expect(status, stderr).toBe(0);
  return stdout;
}
const npm = (args, cwd) => succeeds(process.execPath, [npmScript(), ...args], cwd);

/** The checkout's own files, with nothing built or installed. */
function freshCopy(name) {
  const files = succeeds('git', ['ls-files', '--cached', '--others', '--exclude-standard'], root).trim().split('\n');
  for (const file of files.filter((own) => existsSync(join(root, own)))) {
    mkdirSync(dirname(join(path(name), file)), { recursive: true });
    copyFileSync(join(root, file), join(path(name), file));
  }
  return path(name);
}

function expectSolvesOnceInstalled(source, name) {
  const folder = path(name);
  mkdirSync(folder);
  npm(['install', '--prefix', folder, '--no-audit', '--no-fund', source], folder);
  const example = join(folder, 'node_modules', 'twoclock', 'examples', 'stack.tca');
  expect(npm(['exec', '--prefix', folder, '--no', '--', 'twoclock', 'solve', example], folder)).toContain(
    'target home: reachable',
  );
  expectLibraryExamples(folder);
  expect(existsSync(join(folder, 'node_modules', 'twoclock', 'dist', 'types', 'library', 'index.d.ts'))).toBe(true);
}

const ifInGit = existsSync(join(root, '.git')) ? ifFound('git') : leftOut('not a git checkout');

ifInGit('the command and the library work when installed from the tarball of `npm pack`', { timeout: 600_000 }, () => {
  const copy = freshCopy('packed');
  npm(['ci', '--no-audit', '--no-fund'], copy);
  expectSolvesOnceInstalled(join(copy, npm(['pack', '--silent'], copy).trim().split('\n').at(-1)), 'from-tarball');
});

ifInGit('the command and the library work when installed from a git URL', { timeout: 600_000 }, () => {
  const copy = freshCopy('repository');
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const args of [
    ['init', '-q'],
    ['add', '-A'],
    [...identity, 'commit', '-qm', 'All'],
  ])
    succeeds('git', args, copy);
  expectSolvesOnceInstalled(`git+${pathToFileURL(copy)}`, 'from-git');
});

test('the extension holds its bundles, their notices, and no source or tests', async () => {
  const files = await listFiles({ cwd: root, packageManager: PackageManager.None });
  expect(files).toEqual(
    expect.arrayContaining([
      'dist/extension.js',
      'dist/twoclock.mjs',
      'dist/worker.cjs',
      'dist/read.cjs',
      'dist/server.cjs',
      'dist/viz.cjs',
      'dist/THIRD-PARTY-NOTICES.txt',
      'LICENSE',
    ]),
  );
  expect(files.filter((file) => /\.(tsx?|map)$|^(test|scripts|server|node_modules)\//.test(file))).toEqual([]);
  const notices = readFileSync(join(root, 'dist', 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const library of ['langium', 'chevrotain', 'preact', 'commander', '@viz-js/viz', '@vscode/codicons'])
    expect(notices).toContain(`\n${library} `);
});
