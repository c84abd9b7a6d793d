// Forms of text that UPPAAL's parser takes, and the messages for some that it does not.
import { describe, expect, test } from 'vitest';
import { exportAs } from '../../server/src/formats/export';
import { readQueries, readSource } from '../../server/src/language/read';
import { isUppaalXml } from '../../server/src/protocol';
import { Budget } from '../../server/src/util/budget';
import { marksIn, modelOf } from '../support/queries.mjs';
import { label, step, stepInXml } from '../support/uppaal.mjs';

/** The model as it is written, and after an export to each form. */
async function inEachForm(text, language) {
  const model = modelOf(text, language);
  const exported = async (format) => (await exportAs(model.declaration, format, undefined, Budget.of(30))).text;
  await exported('svg');
  return [model, modelOf(await exported('xta')), modelOf(await exported('uppaal'), 'uppaal-xml')];
}

test.each([
  ['k ? c : d!', 'd?', 'true'],
  ['k ? d : c!', 'd?', 'false'],
  ['d!', 'k ? c : d? /* last */', 'true'],
  ['e[k ? 0 : 1]!', 'k ? c : !k ? e[1] : d?', 'true'],
])('a process on %s meets one on %s: %s', async (sent, received, verdict) => {
  const text = `chan c, d, e[2]; bool k;
    process S() { state a, b; init a; trans a -> b { sync ${sent}; }; }
    process R() { state a, b; init a; trans a -> b { sync ${received}; }; } system S, R;`;
  for (const { ask } of await inEachForm(text)) expect(ask('E<> R.b')).toBe(verdict);
});

test('a string may be passed by reference, and `string` is still a name', () => {
  expect(modelOf(step('bool f(const string& s, const string &t) { return true; }')).ask('E<> P.b')).toBe('true');
  expect(modelOf(step('int string = 3, m = 1;', 'guard string & m;')).ask('E<> P.b')).toBe('true');
  const own = 'typedef int string; int n = 2; int f(const string &s) { return s; }';
  expect(modelOf(step(own, 'guard f(n) == 2;')).ask('E<> P.b')).toBe('true');
});

test('a template may be empty unless it runs', async () => {
  for (const { ask } of await inEachForm(step('process Q() { }'))) expect(ask('E<> P.b')).toBe('true');
  expect(marksIn('process Q() { } system Q;')).toEqual(['syntax: Q']);
  expect(marksIn(step('process Q() { state s; }'))).toEqual(['syntax: Q']);
});

describe('XML', () => {
  test('may have the root `project`, if it holds a model', () => {
    const [model, other] = [stepInXml({}).replaceAll('nta>', 'project>'), '<project><groupId>a</groupId></project>'];
    expect(modelOf(model, 'uppaal-xml').ask('E<> P.b')).toBe('true');
    expect([model, other].map(isUppaalXml)).toEqual([true, false]);
    expect(readSource('uppaal-xml', other).problems[0].message).toContain('no UPPAAL model');
  });

  test.each([
    ['<system>not a model</system>', false],
    ['<template><name>letter</name><location>Leeds</location></template>', false],
    ['<declaration>The system is down.</declaration>', false],
    ['<system>process P() { state a; init a; } system P;</system>', true],
    ['<declaration/><template><name>P</name><location x="0" id="id0"/></template>', true],
  ])('with the root `project` and %s is taken for a model: %s', (content, isModel) =>
    expect(isUppaalXml(`<project>${content}</project>`)).toBe(isModel),
  );

  test('may have templates as text among its declarations', async () => {
    const text = stepInXml({
      declarations: 'int n, state; chan go; process Q() { state s; init s; } int guard;',
      labels: label('synchronisation', 'go!') + label('assignment', 'state = 1'),
      system: `const int K = 4; process R(const int k) { clock x; state s { x &lt;= 2 }, t; init s;
        trans s -&gt; t { guard x &gt; 1; sync go?; assign n = K + k; }, t -u-> s { }; } R1 = R(3); system P, Q, R1;`,
    });
    expect(modelOf(text, 'uppaal-xml').ask('sup: n + state')).toBe('8');
    const plain = text.replace(', state', '').replace('state = 1', 'n = 0').replace('int guard;', '');
    for (const { ask } of await inEachForm(plain, 'uppaal-xml')) expect(ask('sup{Q.s}: n')).toBe('7');
  });

  test('lets a query name a location by its id', async () => {
    const after = '<queries><query><formula>E&lt;&gt; P._id7</formula></query></queries>';
    const text = stepInXml({ labels: label('assignment', 'n = 2'), after });
    for (const { ask } of await inEachForm(text.replace('<name>b</name>', '').replaceAll('id1', 'id7'), 'uppaal-xml'))
      expect(ask('inf{P._id7}: n')).toBe('2');
  });
});

test.each([
  ['uppaal', 'process P() { chan c; chan priority c; state a; init a; } system P;', 'Channel priorities'],
  ['uppaal', step('void f() { before_update { 1 } }'), '`before_update` and `after_update`'],
  [
    'uppaal-xml',
    stepInXml({}).replace('</name>', '</name><declaration>chan c; chan priority c;</declaration>'),
    'Channel priorities',
  ],
])('a global declaration in a local place is called that: %s %s', (language, text, what) => {
  expect(readSource(language, text).problems.map(({ message }) => message)).toEqual([
    `${what} belong to the whole model. Move this to the global or the system declarations.`,
  ]);
});

test.each(['E[<=10](max: n)', 'E[#<=10](min: n)', 'E[v[0]<=10; 5] (max: n)', 'E[<=10; 5](max: n)'])(
  '%s is a statistical query',
  (query) =>
    expect(modelOf(step('int n; clock v[1];')).ask(query)).toBe('statistical queries (`E[…]`) are not supported'),
);

test.each([
  ...['F', 'FALSE', 'UNSAT', 'unsatisfied', 'f', '10s,F', 'F,1.5s,20MB', 'MF'].map((mark) => [mark, 'false']),
  ...['T', 'sat', 'True', '2h,SATISFIED'].map((mark) => [mark, 'true']),
  ['1.5s', undefined],
  ['Fine', undefined],
  ['100ms,-7', '-7'],
  ['T,f(x)', 'true'],
  ['[see below]', undefined],
])('EXPECT:%s expects %s', (mark, expected) => {
  expect(readQueries(modelOf(step('')).file, `E<> P.b\n/* EXPECT:${mark}*/`).queries[0].expected).toBe(expected);
});
