import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { root } from '../../scripts/root.mjs';
import { scratch, twoclock } from '../support/command.mjs';
import { fischerXta } from '../support/xta-families.mjs';
import { example } from '../support/models.mjs';

const { write, path, remove } = scratch();
afterAll(remove);
const [crossing, printer] = ['level-crossing.xml', 'printer.xta'].map((name) => join(root, 'examples', name));

function solved(...args) {
  const { status, stdout, stderr } = twoclock(['solve', '--json', ...args]);
  const { results = [] } = stdout ? JSON.parse(stdout) : {};
  return {
    status,
    stdout,
    stderr,
    results,
    verdicts: results.map(({ verdict, values }) => values?.[0]?.value ?? verdict),
  };
}

const GATE = `timed automaton Gate {
  clocks x
  locations up, down
  initial up
  invariant down: x <= 4
  up -> down do reset x
  down -> up when x >= 2
  target down when x == 4 expect reachable
  target up
  query A[] not deadlock
  query Gate.down --> Gate.up
  query E<> Gate.down && x > 5 expect false
  query sup{Gate.down}: x expect 2^2
}`;

test("solve answers a model's own queries, or else those beside it, and their runs replay", () => {
  const own = solved(crossing);
  expect([own.status, own.verdicts]).toEqual([0, ['false', 'true', 'true', 'false', '6']]);
  expect(own.results[4]).toMatchObject({
    name: 'level-crossing',
    query: 'sup{Gate.lowering}: Gate.y',
    verdict: 'value',
    values: [{ value: '6', attained: true }],
  });
  const saved = write('own.json', own.stdout);
  const renamed = write('renamed.xml.gz', gzipSync(example('level-crossing.xml')));
  expect(twoclock(['replay', renamed, saved]).stdout.match(/the witness holds/g)).toHaveLength(2);
  expect([[], ['--strict']].map((flags) => twoclock(['replay', crossing, saved, ...flags]).status)).toEqual([0, 3]);
  expect(solved(printer).verdicts).toEqual(['true', 'true', 'true', '18']);
});

test('each query of a long file gets its own answer, in order', () => {
  const model = write(
    'count.xta',
    'int n; process P() { state a; init a; trans a -> a { guard n < 70; assign n++; }; } system P;',
  );
  const values = Array.from({ length: 130 }, (_, at) => (at * 37) % 130);
  const { verdicts } = solved(model, write('many.q', values.map((value) => `E<> n == ${value}\n`).join('')));
  expect(verdicts).toEqual(values.map((value) => `${value <= 70}`));
});

test('--query and --queries are answered in order, and nothing else', () => {
  const list = write('list.q', 'E<> Gate.closed\nPr[<=9](<> Gate.open)\nE<> Gate.gone\n');
  const { status, results, verdicts } = solved(
    crossing,
    '--query',
    'E<>false',
    '--queries',
    list,
    '--query',
    'inf{false}: Gate.y',
  );
  expect([status, verdicts]).toEqual([3, ['false', 'true', 'unknown', 'unknown', 'value']]);
  expect(results.map(({ reason, values }) => reason ?? values)).toEqual([
    undefined,
    undefined,
    expect.stringContaining('`Pr`'),
    expect.stringContaining('`gone`'),
    [],
  ]);
  expect(solved(crossing, '--query', 'E<> Gate.clsed')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/--query:1:10: .*Did you mean `closed`/),
  });
  expect(solved(crossing, '--query', ' ').status).toBe(2);
});

test('in a model with a feature that we lack, every query is unknown by name', () => {
  const stopwatch = write('stopwatch.xml', example('level-crossing.xml').replace('y &lt;= 6', "y' == 0"));
  const { status, results } = solved(stopwatch);
  expect([status, new Set(results.map(({ reason }) => reason.replace(/\d+/, 'n')))]).toEqual([
    3,
    new Set(['a stopwatch or clock rate on line n is not supported']),
  ]);
  expect(twoclock(['export', stopwatch, '--format', 'svg']).stdout).toContain('lowering');
});

test('`bounds` prints its intervals, is tested against a mark, and replays strictly only with its proof', () => {
  const oven = join(root, 'test', 'cli', 'stored', 'proofs', 'intervals.xta');
  const query = 'bounds{Oven.done}: t';
  const text = '(4, 6], (8, infinity)';
  expect(twoclock(['solve', oven, '--query', query]).stdout).toContain(`${query}: ${text}\n`);
  const statuses = [text, '(4, infinity)'].map(
    (mark) => twoclock(['test', oven, write('oven.q', `${query} // EXPECT:${mark}`)]).status,
  );
  expect(statuses).toEqual([0, 4]);
  const replayed = [[], ['--proof']].map((flags) =>
    twoclock(['replay', oven, write('oven.json', solved(oven, '--query', query, ...flags).stdout), '--strict']),
  );
  expect(replayed.map(({ status }) => status)).toEqual([3, 0]);
  expect(replayed[0].stdout).toContain('but not that there are no others');
});

test('a TChecker model is asked by locations, labels, integers and clocks', () => {
  const queries = ['E<> red && Cyclist.riding', 'A[] crossings <= 0', 'E<> light_time - ride_time > 100000'];
  expect(
    solved(join(root, 'examples', 'crossing.tck'), ...queries.flatMap((query) => ['--query', query])).verdicts.slice(
      0,
      2,
    ),
  ).toEqual(['true', 'false']);
});

test('--fastest gives the run that takes the least time, and not the one with the fewest steps', () => {
  const file = write(
    'fast.tca',
    'timed automaton T { clocks x locations a, b, c initial a  a -> c when x >= 10  a -> b when x >= 1  b -> c when x > 2  target c }',
  );
  expect(solved(file, '--fastest').results[0]).toMatchObject({
    verdict: 'reachable',
    fastest: { value: '2', attained: false },
    witness: { length: '2' },
  });
  expect(solved(file).results[0].witness.length).toBe('1');
});

test('test compares with what is expected, and reports in JUnit', () => {
  const good = write('good.tca', GATE);
  expect(solved(good).verdicts).toEqual(['reachable', 'reachable', 'true', 'true', 'false', '4']);
  expect(twoclock(['test', good, crossing, printer])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('14 passed, 0 failed, 0 unknown.'),
  });
  const unknown = write('unknown.tca', GATE.replace('A[] not deadlock', 'Pr[<=1](<> Gate.up)'));
  expect(twoclock(['test', unknown]).status).toBe(3);
  const bad = write('bad.tca', GATE.replace('x <= 4', 'x <= 6'));
  expect(twoclock(['test', bad, unknown, '--junit', path('report.xml')]).status).toBe(4);
  const report = readFileSync(path('report.xml'), 'utf8');
  expect(report).toContain('<testsuites name="twoclock" tests="10" failures="2" errors="1"');
  expect(report).toMatch(
    /name="E&lt;&gt; Gate.down &amp;&amp; x &gt; 5" [^>]* line="12"[^>]*>\s*<failure type="failed" message="Expected false, but the answer is true\."/,
  );
  expect(twoclock(['test', write('broken.tca', 'timed automaton {'), good])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('5 passed'),
  });
});

test('XML becomes XTA with its queries beside it, and comes back with a layout and its comments', () => {
  expect(twoclock(['export', crossing, '--format', 'xta', '-o', path('text.xta')]).status).toBe(0);
  expect(twoclock(['export', path('text.xta'), '--format', 'uppaal', '-o', path('back.xml')]).status).toBe(0);
  const back = readFileSync(path('back.xml'), 'utf8');
  for (const kept of [
    '// trains that have approached',
    '<comment>Nothing ever gets stuck.</comment>',
    '<parameter>const train_t id</parameter>',
  ])
    expect(back).toContain(kept);
  expect(back.match(/<location id="\w+" x="-?\d+" y="-?\d+"/g)).toHaveLength(11);
  expect(twoclock(['test', path('back.xml'), path('text.q')])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('10 passed'),
  });
});

test('a UPPAAL model with two clocks reduces to one counter, with its queries for targets', () => {
  const single = write('single.xml', example('level-crossing.xml').replace('TRAINS = 2', 'TRAINS = 1'));
  expect(twoclock(['reduce', single, '--to', 'counter', '-o', path('counter.tca')]).status).toBe(0);
  expect(solved(path('counter.tca')).verdicts).toEqual(['reachable', 'unreachable']);
});

test('a .q file is checked against its model', () => {
  write('pair.xta', example('printer.xta'));
  expect(twoclock(['check', write('pair.q', 'A[] lenght >= 0')])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('pair.q:1:5: error unknown-name'),
  });
});

test('a large search on three threads loses no state, as its proof shows', { tags: ['slow'] }, () => {
  const file = write('fischer.xta', fischerXta(10));
  const query = ['--query', 'A[] not (P(1).critical && P(2).critical)', '--no-symmetry', '--json', '--timeout', '150'];
  const solved = (...flags) =>
    JSON.parse(twoclock(['solve', file, ...query, ...flags], { timeout: 170_000 }).stdout).results[0];
  expect(solved('--threads', '3', '--proof')).toMatchObject({ verdict: 'true', proof: { kind: 'zones' } });
});

test('the run to the fault of a query is saved, and replayed', () => {
  const model = write(
    'index.xta',
    'int n; int a[1]; process P() { state s, t; init s; trans s -> t { assign n = 1; }; } system P;',
  );
  const saved = write('index.json', twoclock(['solve', model, '--query', 'A[] a[n] == 0', '--json']).stdout);
  expect(twoclock(['replay', model, saved]).stdout).toContain('unknown, and the steps of its run hold');
});
