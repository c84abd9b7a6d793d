import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../scripts/root.mjs';

export const BIN = join(root, 'dist', 'twoclock.mjs');

export function run(command, args, options = {}) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout: 170_000,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Runs the built command. */
export const twoclock = (args, options) => run(process.execPath, [BIN, ...args], options);

/** A scratch folder, which `remove` or the end of the process takes away. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'twoclock-'));
  const remove = () => {
    process.off('exit', remove);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  process.once('exit', remove);
  const path = (name) => join(folder, name);
  return { folder, path, remove, write: (name, content) => (writeFileSync(path(name), content), path(name)) };
}
