import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

/** The full path of the first of `names` that is on the PATH. */
export function findProgram(...names) {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))))
    .find(existsSync);
}

/** Runs a program with its output shown, and throws if it fails. Windows starts `.cmd` files only through its shell. */
export function runShown(program, args, options = {}) {
  const shell = program.endsWith('.cmd');
  const quote = (word) => (shell ? `"${word}"` : word);
  const { status, error } = spawnSync(quote(program), args.map(quote), { stdio: 'inherit', shell, ...options });
  if (status !== 0) throw new Error(`${[program, ...args].join(' ')} failed${error ? `: ${error.message}` : '.'}`);
}

/** npm's own script, which any Node can run with no shell. */
export function npmScript() {
  const beside = (...parts) => join(dirname(process.execPath), ...parts, 'node_modules', 'npm', 'bin', 'npm-cli.js');
  const found = [process.env.npm_execpath, beside(), beside('..', 'lib'), findProgram('npm')].find(
    (path) => path && existsSync(path),
  );
  if (!found) throw new Error('npm was not found.');
  return found;
}

export const runNpm = (args, options, node = process.execPath) => runShown(node, [npmScript(), ...args], options);
