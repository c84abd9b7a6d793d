// Opens the examples with the extension loaded.
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startCodeServer } from './code-server.mjs';
import { findProgram, runShown } from './programs.mjs';
import { root } from './root.mjs';
import { packageExtension, prepare } from './setup.mjs';

prepare();
const examples = join(root, 'examples');
const desktop = findProgram('code');

if (desktop) {
  runShown(desktop, ['--new-window', `--extensionDevelopmentPath=${root}`, examples, join(examples, 'two-rounds.tca')]);
} else {
  const home = mkdtempSync(join(tmpdir(), 'twoclock-'));
  const password = randomBytes(12).toString('hex');
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));
  const { address } = await startCodeServer({ home, vsix: await packageExtension(), password });
  process.once('exit', () => rmSync(home, { recursive: true, force: true, maxRetries: 3 }));
  console.log(
    `\nOpen      ${address}?folder=${encodeURIComponent(examples)}\nPassword  ${password}\n\nPress Ctrl-C to stop.`,
  );
}
