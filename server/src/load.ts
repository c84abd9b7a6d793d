import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

/** A bundle is the text of one function, so that V8 can keep all its bytecode in one cache. */
type Bundle = (module: { exports: unknown }, require: (id: string) => unknown, url: string) => void;

const PREFIX = 'bundle:';
const requireBuiltIn = createRequire(__filename);
const exportsById = new Map<string, unknown>();
export const scripts = new Map<string, Script>();

/** Bytecode serves only the Node that made it. Any other compiles the text. */
export const cacheOf = (name: string): string =>
  join(__dirname, `${name}.${process.version}-${process.platform}-${process.arch}.cache`);

function compile(name: string): Script {
  const filename = join(__dirname, `${name}.bundle.js`);
  let cachedData: Buffer | undefined;
  try {
    cachedData = readFileSync(cacheOf(name));
  } catch {
    // The cache only saves time.
  }
  return new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
}

function requireFromBundle(id: string): unknown {
  if (!id.startsWith(PREFIX)) return requireBuiltIn(id);
  if (!exportsById.has(id)) exportsById.set(id, run(id.slice(PREFIX.length)));
  return exportsById.get(id);
}

/** Runs a bundle of `dist`, and gives its exports. */
export function run(name: string): unknown {
  const script = scripts.get(name) ?? compile(name);
  scripts.set(name, script);
  const module = { exports: {} };
  (script.runInThisContext() as Bundle)(module, requireFromBundle, pathToFileURL(__filename).href);
  return module.exports;
}
