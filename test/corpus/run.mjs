// npm run corpus -- DIR [--quick]
// Solves the models listed in each expected.tsv at or just below DIR, and checks their witnesses and proofs.
// The models of a models.tsv must open. Only one that is listed as `unsupported` may then be refused by name.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { scratch, twoclock } from '../support/command.mjs';

const { values, positionals } = parseArgs({ options: { quick: { type: 'boolean' } }, allowPositionals: true });
/** A larger formula may be `unknown`. */
const MUST_DECIDE_VARIABLES = 60;
const QUICK_STATES = 10_000;
const REDUCED_STATES = 200;

const { write } = scratch();
const counts = { passed: 0, failed: 0, skipped: 0 };

function record(title, problem) {
  counts[problem ? 'failed' : 'passed']++;
  if (problem) console.log(`FAILED ${title}: ${problem}`);
}

function problemWith(file, args, expected, mayBeUnknown = false) {
  const { stdout, stderr } = twoclock([
    'solve',
    file,
    '--json',
    '--proof',
    '--timeout',
    mayBeUnknown ? '10' : '120',
    ...args,
  ]);
  const verdict = stdout.startsWith('{ "version"') ? JSON.parse(stdout).results[0]?.verdict : stderr;
  if (verdict === 'unknown' && mayBeUnknown) return void console.log(`unknown, which is allowed: ${file}`);
  if (verdict !== expected) return `expected ${expected}, but got ${verdict}`;
  const replay = twoclock(['replay', file, write('result.json', stdout), '--strict']);
  return replay.status === 0 ? undefined : `replay: ${replay.stdout}${replay.stderr}`;
}

function checkModel(file, { labels, reachable, clocks, tchecker_states: states }) {
  if (values.quick && Number(states) > QUICK_STATES) return void counts.skipped++;
  const expected = reachable === 'true' ? 'reachable' : 'unreachable';
  record(`${file} ${labels}`, problemWith(file, ['--labels', labels], expected));
  if (Number(clocks) < 1 || Number(clocks) > 2 || Number(states) > REDUCED_STATES) return;
  const { status, stdout, stderr } = twoclock(['reduce', file, '--to', 'counter', '--labels', labels]);
  record(
    `${file} ${labels}, as one counter`,
    status === 0 ? problemWith(write('reduced.tca', stdout), [], expected) : stderr,
  );
}

function rowsOf(path) {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
  return rows.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
}

/** A fault that a run meets is a finding, and not a failure to open. */
function checkOpens(file, outcome) {
  const { diagnostics } = JSON.parse(twoclock(['check', file, '--json', '--timeout', '1']).stdout);
  const error = diagnostics.find(({ severity, code }) => severity === 'error' && code !== 'model-fault');
  const isRefused = diagnostics.some(({ code, message }) => code === 'unsupported' && !message.includes('queries'));
  const mayBeRefused = outcome === 'unsupported';
  if (mayBeRefused && !isRefused && !error) console.log(`listed as unsupported, but not refused: ${file}`);
  record(file, error?.message ?? (isRefused && !mayBeRefused ? `expected ${outcome}` : undefined));
}

function checkQueries(file, rows) {
  const { stdout, stderr } = twoclock(
    [
      'solve',
      file,
      '--json',
      '--proof',
      '--timeout',
      values.quick ? '10' : '1800',
      ...rows.flatMap(({ query }) => ['--query', query]),
    ],
    { timeout: undefined },
  );
  const results = stdout.startsWith('{ "version"') ? JSON.parse(stdout).results : [];
  rows.forEach(({ query, expected }, index) => {
    const { verdict = stderr, values: extremes, reason, unproved } = results[index] ?? {};
    if (values.quick && reason?.includes('time limit')) return void counts.skipped++;
    const found = extremes?.map(({ value }) => value).join() ?? verdict;
    record(`${file} ${query}`, found === expected ? undefined : `expected ${expected}, but got ${reason ?? found}`);
    if (unproved && !/maximal runs|liveness|limit/.test(unproved)) record(`${file} ${query}`, `no proof: ${unproved}`);
    else if (unproved?.includes('limit')) console.log(`unproved, as ${unproved}: ${file} ${query}`);
  });
  const replay = twoclock(['replay', file, write('result.json', stdout)]);
  if (replay.status !== 0) record(file, `replay: ${replay.stderr}`);
}

function checkFolder(folder) {
  const rows = rowsOf(join(folder, 'expected.tsv'));
  if (existsSync(join(folder, 'models.tsv')))
    for (const { file, outcome } of rowsOf(join(folder, 'models.tsv'))) checkOpens(join(folder, file), outcome);
  for (const file of new Set(rows.filter(({ query }) => query).map((row) => row.file)))
    checkQueries(
      join(folder, file),
      rows.filter((row) => row.file === file),
    );
  for (const row of rows.filter(({ query }) => !query)) {
    const file = join(folder, row.file);
    if (row.labels) checkModel(file, row);
    else record(file, problemWith(file, [], row.verdict, Number(row.variables) > MUST_DECIDE_VARIABLES));
  }
  const faulty = join(folder, 'faulty');
  for (const file of existsSync(faulty) ? readdirSync(faulty) : []) {
    const { status, stdout } = twoclock(['check', join(faulty, file), '--json']);
    const hasError =
      status === 1 && JSON.parse(stdout).diagnostics.some(({ severity, line }) => severity === 'error' && line > 1);
    record(join(faulty, file), hasError ? undefined : 'no error with its line');
  }
}

const top = resolve(process.env.INIT_CWD ?? '.', positionals[0] ?? '');
const folders =
  positionals.length === 1 && existsSync(top) ? [top, ...readdirSync(top).map((name) => join(top, name))] : [];
const listed = folders.filter((folder) => existsSync(join(folder, 'expected.tsv')));
if (listed.length === 0) {
  console.error('Usage: npm run corpus -- DIR [--quick], where DIR or a folder in it holds an expected.tsv');
  process.exit(2);
}
listed.forEach(checkFolder);
console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
process.exitCode = counts.failed > 0 ? 1 : 0;
