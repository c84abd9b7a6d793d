import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { root } from '../../scripts/root.mjs';
import { run, scratch, twoclock } from '../support/command.mjs';
import { expectLibraryExamples } from '../support/library-examples.mjs';
import { fischerXta } from '../support/xta-families.mjs';

const { folder, path, write, remove } = scratch();
afterAll(remove);
mkdirSync(path('node_modules'));
symlinkSync(root, path('node_modules/twoclock'), 'junction');
const { check, solve, replay, reduce, exportModel, UsageError } = createRequire(path('script.cjs'))('twoclock');

const example = (name) => {
  const fileName = join(root, 'examples', name);
  return { fileName, text: readFileSync(fileName, 'utf8') };
};
const printed = (...args) => twoclock(args).stdout;

test("the manual's examples print what it says", () => expectLibraryExamples(folder));

test('each function gives what the command prints', async () => {
  const [gate, stack, crossing] = ['gate.tca', 'stack.tca', 'crossing.tck'].map(example);
  const dead = {
    fileName: write('dead.tca', gate.text.replace('x >= 3', 'x >= 9')),
    text: gate.text.replace('x >= 3', 'x >= 9'),
  };
  const [diagnosed, solved, labelled, reduced, exported] = await Promise.all([
    check(dead),
    solve(gate, { proof: true, threads: 1, name: 'Gate' }),
    solve(crossing, { labels: ['red', 'riding'], fastest: true }),
    reduce(stack, { to: 'counter', keep: true, packing: 'paper' }),
    exportModel(stack, { format: 'promela' }),
  ]);
  expect(diagnosed.diagnostics).not.toEqual([]);
  expect(diagnosed).toEqual(JSON.parse(printed('check', dead.fileName, '--json')));
  expect(solved).toEqual(
    JSON.parse(printed('solve', gate.fileName, '--json', '--proof', '--threads', '1', '--name', 'Gate')),
  );
  expect(labelled).toEqual(
    JSON.parse(printed('solve', crossing.fileName, '--json', '--labels', 'red,riding', '--fastest')),
  );
  expect(reduced).toBe(printed('reduce', stack.fileName, '--to', 'counter', '--keep', '--packing', 'paper'));
  expect(exported).toBe(printed('export', stack.fileName, '--format', 'promela'));
});

const fischer = (count) => ({ fileName: 'fischer.xta', text: fischerXta(count) });
const EXCLUSION = 'A[] not (P(1).critical && P(2).critical)';

test('replay tells a proof, a claim and a forgery apart', async () => {
  const proved = await solve(fischer(2), { queries: [EXCLUSION], proof: true });
  const changed = (fields) => ({ ...proved, results: [{ ...proved.results[0], ...fields }] });
  const outcomeOf = async (saved, strict) => {
    const { holds, results } = await replay(fischer(2), saved, { strict });
    return [holds, results[0].checked];
  };
  expect(await outcomeOf(JSON.stringify(proved), true)).toEqual([true, 'proved']);
  expect(await outcomeOf(changed({ proof: undefined }), true)).toEqual([false, 'unchecked']);
  expect(await outcomeOf(changed({ proof: undefined }), false)).toEqual([true, 'unchecked']);
  expect(await outcomeOf(changed({ query: 'A[] not P(1).critical' }), false)).toEqual([false, 'failed']);
  await expect(replay(fischer(2), { version: 1 })).rejects.toThrow('results must be a list');
});

test('an error in a listener stops the call, and is what it rejects with', async () => {
  const mistake = new Error('not what I expected');
  const fail = () => {
    throw mistake;
  };
  const options = { queries: [EXCLUSION, 'E<> P(1).asking'], noSymmetry: true };
  await expect(solve(fischer(30), { ...options, onResult: fail })).rejects.toBe(mistake);
  await expect(solve(fischer(30), { ...options, onLog: fail })).rejects.toBe(mistake);
});

test('a text is read whatever the limits on its questions, and a long one as a short one is', async () => {
  const short = example('stack.tca');
  const long = { ...short, text: `${short.text}\n${'// padding\n'.repeat(30_000)}` };
  const expected = await exportModel(short, { format: 'promela' });
  expect(await exportModel(long, { format: 'promela', memory: 64 })).toBe(expected);
  for (const source of [short, long]) {
    const broken = { ...source, text: `${source.text}\nstack` };
    await expect(solve(broken, { timeout: 0.001, memory: 1 })).rejects.toMatchObject({ name: 'SourceError' });
  }
});

test('a short text that takes longer to read than a question may is still read', { tags: ['slow'] }, async () => {
  const text = `int n; process P(const int[0, 999] id) { state a; init a;
    trans a -> a { select i: int[0, 49]; guard n == i + id && n * 2 < i + 7; assign n = i + id; }; } system P;`;
  const { results } = await solve({ fileName: 'wide.xta', text }, { query: 'E<> n < 0', timeout: 0.001 });
  expect(results).toMatchObject([{ verdict: 'unknown' }]);
});

test('a call that waits for a core can be cancelled, and gives up its place', async () => {
  const [running, queued] = [new AbortController(), new AbortController()];
  const long = (signal) => solve(fischer(30), { queries: [EXCLUSION], noSymmetry: true, threads: 1, signal });
  const busy = Array.from({ length: availableParallelism() }, () => long(running.signal));
  const waiting = long(queued.signal);
  queued.abort();
  await expect(waiting).rejects.toMatchObject({ name: 'Cancelled' });
  running.abort();
  await Promise.allSettled(busy);
  expect((await solve(fischer(2), { queries: [EXCLUSION] })).results).toMatchObject([{ verdict: 'true' }]);
});

test('a verdict is heard when it is known, and a signal ends the rest', async () => {
  const controller = new AbortController();
  const onResult = (_, index) => index === 1 && controller.abort();
  const options = { queries: [EXCLUSION, 'E<> P(1).asking'], noSymmetry: true, signal: controller.signal, onResult };
  const { results } = await solve(fischer(30), options);
  expect(results).toMatchObject([{ verdict: 'unknown', reason: 'it was cancelled' }, { verdict: 'true' }]);
  await expect(reduce(example('stack.tca'), { to: 'timed', signal: controller.signal })).rejects.toMatchObject({
    name: 'Cancelled',
  });
});

test.each([
  [() => solve('gate.xta'), 'needs a `fileName` and a `text`'],
  [() => solve(fischer(2), { timeout: '10' }), '`timeout` must be a positive number'],
  [() => solve(fischer(2), { const: { K: 2 ** 60 } }), 'no exact integer'],
  [() => solve(fischer(2), { const: { k: 2 } }), 'Did you mean `K`?'],
  [() => reduce(fischer(2)), '`to` must be one of game'],
  [() => exportModel(fischer(2), { format: 'pdf' }), '`format` must be one of tck'],
])('a wrong call rejects with a usage error, case %#', async (call, message) => {
  await expect(call()).rejects.toThrow(UsageError);
  await expect(call()).rejects.toThrow(message);
});

test('a text that keeps its byte-order mark is read, with the right columns', async () => {
  const { fileName, text } = example('level-crossing.xml');
  expect(await check({ fileName, text: `\ufeff${text}` })).toEqual(await check({ fileName, text }));
  expect((await check({ fileName: 'a.tca', text: '\ufeffoops' })).diagnostics).toMatchObject([{ line: 1, column: 1 }]);
});

test('a script that is given on the command line can use it', () => {
  const script = `import { solve } from 'twoclock';
    console.log((await solve({ fileName: 'g.tca', text: 'game G { exists {1, 2} target 2 }' })).results[0].verdict);`;
  expect(run(process.execPath, ['--input-type=module', '-e', script], { cwd: folder })).toEqual({
    status: 0,
    stdout: 'true\n',
    stderr: '',
  });
});

test('its type declarations accept a right call and refuse a wrong one', () => {
  write(
    'typed.mts',
    `import { solve, reduce, type ResultJson } from 'twoclock';
    const source = { fileName: 'a.tca', text: '' };
    export const results: readonly ResultJson[] = (await solve(source, { queries: ['E<> true'], const: { N: 1n } })).results;
    // @ts-expect-error There is no such destination.
    await reduce(source, { to: 'nowhere' });`,
  );
  const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', '--preserveSymlinks'];
  expect(run(process.execPath, [tsc, ...flags, 'typed.mts'], { cwd: folder })).toMatchObject({ status: 0, stdout: '' });
});
