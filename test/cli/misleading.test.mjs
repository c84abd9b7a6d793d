// Small inputs on which a verdict, or the words around it, could mislead.
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { scratch, twoclock } from '../support/command.mjs';

const { write, remove } = scratch();
afterAll(remove);

const solve = (name, content, ...flags) => twoclock(['solve', write(name, content), ...flags]);
const resultsOf = (...parts) => JSON.parse(solve(...parts, '--json').stdout).results;

describe('QDIMACS', () => {
  test.each([
    ['a wrapped block', 'a 1 0\ne 2\n3 0\n-1 3 0\n1 -3 0\n', 'true'],
    ['a block wrapped round a comment', 'a\n1 0 e 2\nc note\n3\n0\n-1 3 0\n1 -3 0\n', 'true'],
    ['a last block that lacks its 0', 'a 1 0\ne 2 3\n-1 3 0\n1 -3 0\n', 'true'],
    ['a block that lacks its 0 before a free variable', 'a 1\n3 1 0\n-3 -1 0\n', 'false'],
  ])('%s is read as DepQBF reads it', (_, body, verdict) => {
    const { stdout, stderr } = solve('f.qdimacs', `p cnf 3 2\n${body}`);
    expect([stdout.split('\n')[0], stderr]).toEqual([`f: ${verdict}`, '']);
  });

  test('a result names the variables in the order that its witness numbers them', () => {
    const [{ variables, witness }] = resultsOf('f.qdimacs', 'p cnf 3 3\ne 3 1 2 0\n3 0\n-1 0\n-2 0\n');
    const literals = witness.nodes.at(-1).set.map((own) => (own < 0 ? '!' : '') + variables[Math.abs(own) - 1]);
    expect(literals.sort()).toEqual(['!x1', '!x2', 'x3']);
  });

  test.each([30, 500])('an assignment of %i values is printed whole', (count) => {
    const clauses = Array.from({ length: count }, (_, at) => `${at % 3 === 2 ? '-' : ''}${at + 1} 0\n`);
    const { stdout } = solve('f.cnf', `p cnf ${count} ${count}\n${clauses.join('')}`);
    for (let at = 1; at <= count; at++) expect(stdout).toContain(`x${at} = ${at % 3 !== 0}`);
  });

  test('a stray 0 is named on its line', () => {
    const { stdout, stderr } = solve('f.cnf', 'p cnf 3 2\n1 -2 3 0\n-1 2 0\n0\n');
    expect(stdout).toMatch(/^f: false/);
    expect(stderr).toContain('f.cnf:4:1: warning empty-clause');
  });

  test.each([
    ['c.qcir', '#QCIR-G14\nexists(1)\noutput(1)\n', 'QCIR'],
    ['c.txt', '# made by hand\nforall(a, b)\noutput(a)\n', 'QCIR'],
    ['d.dqdimacs', 'p cnf 2 1\na 1 0\nd 2 1 0\n1 2 0\n', 'DQDIMACS'],
  ])('%s is refused by the name of its format', (name, text, format) => {
    const { status, stderr } = solve(name, text);
    expect([status, stderr.match(/error .*/g)]).toEqual([1, [expect.stringContaining(format)]]);
  });
});

test('gzipped input is read, under the same limit', () => {
  const packed = gzipSync('p cnf 1 1\n1 0\n');
  expect(solve('f.qdimacs.gz', packed).stdout).toMatch(/^f: true/);
  expect(solve('cut.qdimacs.gz', packed.subarray(0, 15)).stderr).toContain('damaged or cut short');
  expect(solve('big.tca.gz', gzipSync(Buffer.alloc(100_000_001, ' '))).stderr).toContain('error limit: Unpacked');
});

test('a test that the bound rules out is echoed as written, with a warning', () => {
  const text = 'counter automaton B { counter n <= 8 locations p initial p p -> p do n += 1';
  const { stdout, stderr } = solve('b.tca', `${text} target p when n > 8 target p when n >= 9 target p when n < 99 }`);
  expect(stdout.match(/^B.*/gm)).toEqual([
    'B, target p when n > 8: unreachable',
    'B, target p when n >= 9: unreachable',
    'B, target p: reachable',
  ]);
  expect(stderr.match(/warning [\w-]+/g)).toEqual(['warning beyond-bound', 'warning beyond-bound']);
});

const PROCESS = 'system:s\nevent:coin\nevent:kick\nclock:1:x\nprocess:M\nlocation:M:paid{labels:paid}\n';

test.each([
  ['t.tca', 'timed automaton T { clocks x locations a, b initial a invariant a: x >= 1 a -> b target b }', []],
  ['t.tck', `${PROCESS}location:M:a{initial: : invariant:x>=1}\nedge:M:a:paid:coin\n`, ['--labels', 'paid']],
  ['u.tck', PROCESS, ['--labels', 'paid']],
])('%s, which has no initial state, says so beside its verdict', (name, text, flags) => {
  const { stdout, stderr } = solve(name, text, ...flags);
  expect([stdout, stderr]).toEqual([expect.stringContaining(': unreachable'), expect.stringContaining('no-start')]);
});

test('a run says which of several parallel edges it takes', () => {
  const network = `${PROCESS}location:M:idle{initial:}\nedge:M:idle:paid:kick\nedge:M:idle:paid:coin{provided:0}\n`;
  expect(solve('p.tck', network, '--labels', 'paid').stdout).toContain('M: idle → paid on kick');
  const loops = 'counter automaton C { counter c <= 5 locations p initial p p -> p do c += 1 p -> p do c += 2';
  expect(solve('p.tca', `${loops} target p when c == 2 }`).stdout).toContain('p → p do c += 2');
});

test('a counter named `query` is renamed for UPPAAL', () => {
  const input = 'counter automaton C { counter query <= 5 locations p initial p }';
  expect(twoclock(['export', '-', '--format', 'uppaal'], { input }).stdout).toContain('int[0,5] query_2 = 0;');
});
