import { existsSync, readFileSync } from 'node:fs';
import { findProgram } from '../../scripts/programs.mjs';
import { BIN, run, scratch, twoclock } from '../support/command.mjs';

export const { folder, path, write } = scratch();
const GNU_TIME = process.platform === 'linux' && existsSync('/usr/bin/time');
const REPEATS = 3;
/** A command slower than this is run only once. */
const SLOW_SECONDS = 8;

function once(command, args, limit) {
  const started = performance.now();
  const { stdout, stderr } = GNU_TIME
    ? run('/usr/bin/time', ['-f', '%M', '-o', path('memory'), 'timeout', `${limit}`, command, ...args], {
        cwd: folder,
        timeout: 0,
      })
    : run(command, args, { cwd: folder, timeout: 1000 * limit });
  const seconds = (performance.now() - started) / 1000;
  const megabytes = GNU_TIME
    ? Number(readFileSync(path('memory'), 'utf8').trim().split('\n').at(-1)) / 1024
    : undefined;
  return { output: stdout + stderr, stdout, seconds, megabytes };
}

/** The median run of a whole process. */
function timed(command, args, limit) {
  const runs = [once(command, args, limit)];
  while (runs.length < REPEATS && runs[0].seconds < SLOW_SECONDS) runs.push(once(command, args, limit));
  return runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

/** `seconds` is the limit for each question. */
export function ours(file, args = ['--direct'], seconds = 120) {
  const result = timed(
    process.execPath,
    [BIN, 'solve', file, '--json', '--timeout', `${seconds}`, ...args],
    10 * seconds,
  );
  const results = result.stdout.startsWith('{ "version"') ? JSON.parse(result.stdout).results : [];
  const [{ verdict, engine, states, proof, witness } = {}] = results;
  const holds = { reachable: true, true: true, value: true, unreachable: false, false: false }[verdict];
  return {
    ...result,
    results,
    engine,
    states,
    holds,
    needsProof: holds !== undefined && !witness,
    isProved: proof !== undefined,
  };
}

export const idleProcess = () => timed(process.execPath, ['-e', '0'], 10);

/** Among those that finished, if any did. */
export const fastest = (results) =>
  results.sort((a, b) => (a.holds === undefined) - (b.holds === undefined) || a.seconds - b.seconds)[0];

export function exported(file, format) {
  return write(`model.${format}`, twoclock(['export', file, '--format', format]).stdout);
}

export const hasTchecker = findProgram('tck-reach') !== undefined;
export const hasSpin = findProgram('spin') !== undefined && findProgram('cc') !== undefined;

/** The best of the given algorithms and search orders. Each gets only as long as the best before it needed. */
export function tchecker(file, labels, choices, limit = 60) {
  const attempts = choices.map(([algorithm, order]) => {
    const result = timed('tck-reach', ['-a', algorithm, '-s', order, '-l', labels, file], limit);
    limit = Math.min(limit, Math.ceil(result.seconds));
    return {
      ...result,
      options: `${algorithm}, ${order}`,
      holds: { true: true, false: false }[/REACHABLE (\w+)/.exec(result.output)?.[1]],
    };
  });
  return fastest(attempts);
}

const SEARCH_ORDERS = { dfs: [], bfs: ['-DBFS'] };

/** The best of some verifiers, each given by its compiler flags. Generating and compiling it is not counted. */
export function spin(promelaFile, { hashBits, depth, limit, verifiers = SEARCH_ORDERS, args: common = [] }) {
  run('spin', ['-a', promelaFile], { cwd: folder });
  let seconds = limit;
  const attempts = Object.entries(verifiers).map(([options, flags]) => {
    const args = [...common, ...(flags.includes('-DBFS') ? [] : [`-m${depth}`])];
    run(
      'cc',
      ['-O2', '-w', '-DSAFETY', '-DNOFAIR', '-DNOBOUNDCHECK', '-DMEMLIM=16000', ...flags, '-o', 'pan', 'pan.c'],
      { cwd: folder },
    );
    const result = timed(path('pan'), ['-n', `-w${hashBits}`, ...args], seconds);
    const isComplete =
      /errors: 0/.test(result.output) && !/too small|not completed|out of memory|Interrupted/i.test(result.output);
    const holds = /assertion violated/.test(result.output) ? true : isComplete ? false : undefined;
    if (holds !== undefined) seconds = Math.min(seconds, Math.ceil(result.seconds));
    return { ...result, options, holds };
  });
  return fastest(attempts);
}
