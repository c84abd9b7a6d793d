import { describe, expect, test } from 'vitest';
import { exportAs } from '../../server/src/formats/export';
import * as reader from '../../server/src/language/read';
import { Budget } from '../../server/src/util/budget';
import { ExpressionReader } from '../../server/src/view/expressions';

const { readSource } = reader;
const PROCESS = 'process P() { state a; init a; } system P;';
const modelIn = ({ declarations }) => declarations[0].declaration.model;
const startsIn = (file) => Object.fromEntries(modelIn(file).integers.map(({ name, initial }) => [name, initial]));
const xta = (declarations, constants) => readSource('uppaal', `${declarations} ${PROCESS}`, 'm.xta', constants);
const tca = (n) =>
  `const M = 2 * N\nconst N = ${n}\ncounter automaton A {\n counter c <= M\n locations a, b\n initial a\n a -> b do c += N\n target b\n}`;

const XML = `<nta><declaration>const int N = 1 &lt;&lt; 1; // processes
const bool ON = <![CDATA[1 < 2]]>; typedef int[1, N] id; int cells[N]; bool on = ON;</declaration>
<template><name>P</name><parameter>const id i</parameter><declaration>const int N = 7; int n = N;</declaration>
<location id="a"><name>a</name></location><init ref="a"/></template>
<system>const int K = 1; int k = K; system P;</system>
<queries><query><formula>E&lt;&gt; P(N).a</formula></query></queries></nta>`;

describe('a value for a constant', () => {
  test.each([
    ['5', '5'],
    [' +05 ', '5'],
    ['10^18', '1000000000000000000'],
    ['123456789012345678901234567890', '123456789012345678901234567890'],
    ['1^99999999999999999999', '1'],
  ])('%s means in a .tca file what writing it there does', (given, written) => {
    const file = readSource('twoclock', tca(1), '', { N: given });
    expect(file.constantErrors).toBeUndefined();
    expect(modelIn(file)).toEqual(modelIn(readSource('twoclock', tca(written))));
  });

  test('reaches types, arrays, families, queries and the system declarations, but no local', () => {
    const file = readSource('uppaal-xml', XML, 'm.xml', { N: '3', ON: 'false', K: '-2^2' });
    expect(file.problems).toEqual([]);
    expect(startsIn(file)).toEqual({
      ...{ 'cells[0]': 0n, 'cells[1]': 0n, 'cells[2]': 0n, on: 0n, k: -4n },
      ...{ 'P(1).n': 7n, 'P(2).n': 7n, 'P(3).n': 7n },
    });
    expect(JSON.stringify(file.queries[0].query.property.condition)).toContain('"process":2');
  });

  test("leaves a function's constant of that name alone", () => {
    const file = xta('const int N = 1; int f() { const int N = 2; return N; } int n = 10 * N + f();', { N: '3' });
    expect(startsIn(file)).toEqual({ n: 32n });
  });

  test.each([
    ['const int[0, 9] N = 1;', '10'],
    ['typedef const int[0, 9] digit; digit N = 1;', '-1'],
    ['const bool N = 1;', '2'],
  ])('outside the range of %s is an error at the declaration', (declarations, N) => {
    const { problems, text } = xta(declarations, { N });
    expect(problems.map(({ code, start, end }) => [code, text.slice(start, end)])).toEqual([['out-of-range', 'N = 1']]);
  });

  test('leaves problems at their places', () => {
    const { problems, text } = xta('const int N = 1; int a[N];', { N: '-1000000' });
    expect(problems.map(({ start }) => start)).toEqual([text.indexOf('N]')]);
  });

  test.each([
    ['uppaal-xml', XML, { N: '3', ON: 'false', K: '-4' }],
    ['uppaal', `const N 5, K (1 =< 2); int n := N + K; ${PROCESS}`, { N: '-3', K: '10^2' }],
  ])('is written in the exports of %s', async (language, text, constants) => {
    const file = readSource(language, text, 'm', constants);
    for (const [format, back] of [
      ['xta', 'uppaal'],
      ['uppaal', 'uppaal-xml'],
    ]) {
      const exported = await exportAs(file.declarations[0].declaration, format, undefined, Budget.of(60));
      expect(startsIn(readSource(back, exported.text))).toEqual(startsIn(file));
    }
  });

  test('reaches the queries of a read job, and added columns', async () => {
    const [text, constants] = [`const int N = 1; ${PROCESS}`, { N: '4' }];
    const file = reader.readAsData({ path: 'm.xta', text, constants, asked: [{ text: 'sup: N' }] });
    expect(file.asked[0].queries[0].query.property.measures[0].term.value).toBe(4n);
    expect(reader.readAsData({ path: 'm.xta', text, constants: { K: '1' } }).constantErrors).toHaveLength(1);
    const subject = { source: { language: 'uppaal', text, path: 'm.xta', constants }, result: { name: 'm' } };
    const column = await new ExpressionReader(modelIn(file), subject, Budget.of(60)).read('N + 1');
    expect(column.valueIn({ discrete: [0], values: [], unit: 1n })).toBe('5');
  });
});

describe('a value that cannot be used', () => {
  const DECLARATIONS = 'const int SIZE = 1; const bool B = true; const int A[1] = { 1 }; int v; clock x;';

  test.each([
    [{ SIEZ: '1' }, 'There is no global constant `SIEZ`. Did you mean `SIZE`?'],
    [{ toString: '1' }, 'There is no global constant `toString`. The file has `SIZE`, `B`.'],
    [{ v: '1' }, /^`v` is a variable, .* The file has `SIZE`, `B`\.$/],
    [{ A: '1' }, /^`A` is an array/],
    [{ x: '1' }, /^`x` is a clock/],
    [{ SIZE: 'true' }, 'The constant `SIZE` cannot be `true`: it needs an integer'],
    [{ SIZE: '1.5' }, 'it needs an integer'],
    [{ SIZE: '' }, 'cannot be empty'],
    [{ SIZE: '9^999999999999' }, 'the limit is 100,000 digits'],
    [{ B: 'yes' }, 'it needs `true` or `false`'],
  ])('%j is explained', (constants, message) => {
    const { constantErrors } = xta(DECLARATIONS, constants);
    expect(constantErrors).toHaveLength(1);
    expect(constantErrors[0]).toMatch(message);
  });

  test.each([
    ['tchecker', 'system:s\nint:1:0:1:0:N\nprocess:P\nlocation:P:a{initial:}\n'],
    ['qdimacs', 'p cnf 1 1\n1 0\n'],
    ['uppaal', 'process P() { const int N = 1; state a; init a; } system P;'],
  ])('is explained where a %s file has no global constant', (language, text) => {
    expect(readSource(language, text, '', { N: '1' }).constantErrors).toEqual([
      'There is no global constant `N`. The file has no constant that can be replaced.',
    ]);
  });

  test('is not blamed where an error hides its constant', () => {
    const file = xta('const int N = 1; int a[N]; const int K = 1;', { N: '10^9', K: '2' });
    expect(file.problems.map(({ code }) => code)).toEqual(['limit']);
    expect(file.constantErrors).toBeUndefined();
  });
});
