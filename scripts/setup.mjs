import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { runNpm, runShown } from './programs.mjs';
import { root } from './root.mjs';

export const VSIX = join(root, 'twoclock.vsix');

/** Installs the dependencies if they are missing or out of date, and builds. */
export function prepare() {
  const stamp = join(root, 'node_modules', '.package-lock.json');
  const isCurrent = existsSync(stamp) && statSync(stamp).mtimeMs >= statSync(join(root, 'package-lock.json')).mtimeMs;
  if (!isCurrent) runNpm(['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: root });
  runShown(process.execPath, [join(root, 'scripts', 'build.mjs')]);
}

/** Packs what is built. With no repository to point at, the README's links stay relative. */
export async function packageExtension() {
  const { createVSIX } = await import('@vscode/vsce');
  await createVSIX({
    cwd: root,
    packagePath: VSIX,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
  return VSIX;
}
