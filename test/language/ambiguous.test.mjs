// Text that versions of UPPAAL read differently, ignore or reject: what it means, and what its quick fixes make of it.
import { describe, expect, test } from 'vitest';
import { exportAs } from '../../server/src/formats/export';
import { readQueries } from '../../server/src/language/read';
import { Budget } from '../../server/src/util/budget';
import { marksIn, modelOf } from '../support/queries.mjs';
import { fixesOf, label, step, stepInXml } from '../support/uppaal.mjs';

const exported = async (text, language, format) =>
  (await exportAs(modelOf(text, language).declaration, format, undefined, Budget.of(30))).text;

describe('the words of logic', () => {
  const declared = 'int i; bool p, q, r;';

  test.each([
    ['guard not i == 2;', ['guard (not i) == 2;', 'guard not (i == 2);']],
    ['guard not p && q or r;', ['guard (not p) && q or r;', 'guard not (p && q) or r;']],
    ['guard r and not !p ? q : r;', undefined],
    ['guard p && not(q) || r;', ['guard p && (not(q)) || r;', 'guard p && not((q) || r);']],
    ['guard p and q || r;', ['guard (p and q) || r;']],
    ['guard p || q and r imply p;', ['guard p || (q and r) imply p;']],
    ['assign p = q or r;', ['assign p = (q or r);']],
  ])('%s is ambiguous', (labels, fixed) => {
    if (fixed) expect(fixesOf(step(declared, labels))).toEqual(fixed.map((one) => step(declared, one)));
    else expect(marksIn(step(declared, labels))).toEqual(['ambiguous: not !p ? q : r', 'ambiguous: r and not !p']);
  });

  test.each([
    'not p and q',
    'p && not q',
    '!i == 2',
    'not (i == 2)',
    'p && q or r && p',
    'p || q imply r || p',
    'p and q or r || p',
    'i <= 1 and i != 2 and i >= 0',
    'not forall (k : int[0, 1]) k == i',
  ])('%s is not', (guard) => expect(marksIn(step(declared, `guard ${guard};`))).toEqual([]));

  test('are read as UPPAAL reads them today, and a query is warned only of its own', () => {
    const { file, ask } = modelOf(step('int i; bool f() { return not i == 2; }', 'guard f();'));
    expect(ask('E<> P.b')).toBe('false');
    expect(readQueries(file, 'E<> f()\nE<> not P.a && P.b').problems).toMatchObject([{ code: 'ambiguous', start: 12 }]);
  });
});

describe('labels', () => {
  const inXml = (text, query) => modelOf(text, 'uppaal-xml').ask(query);

  test.each([
    [{ labels: label('guard', 'n &gt; 0') + label('guard', 'true') }, 'E<> P.b', 'true', 'false'],
    [{ labels: label('assignment', 'n = 1') + label('assignment', 'n += 2') }, 'sup: n', '2', '3'],
    [
      { declarations: 'clock x;', inA: label('invariant', 'x &lt;= 1') + label('invariant', 'x &lt;= 2') },
      'sup{P.a}: x',
      '2',
      '1',
    ],
  ])('the last of a kind counts in XML: %j', async (parts, query, last, joined) => {
    const text = stepInXml(parts);
    expect([text, ...fixesOf(text, 'uppaal-xml')].map((one) => inXml(one, query))).toEqual([last, last, joined]);
    expect(modelOf(await exported(text, 'uppaal-xml', 'xta')).ask(query)).toBe(last);
  });

  test('an empty one overrides nothing, and selections add up', () => {
    const labels =
      label('select', 'i : int[0, 1]') +
      label('select', 'j : int[0, 2]') +
      label('assignment', 'n = i + j') +
      label('assignment', '');
    expect([marksIn(stepInXml({ labels }), 'uppaal-xml'), inXml(stepInXml({ labels }), 'sup: n')]).toEqual([[], '3']);
  });

  test('two of a kind are joined in XTA', async () => {
    const text = step('int n;', 'guard n > 0; guard true;');
    expect([text, fixesOf(text)[0]].map((one) => modelOf(one).ask('E<> P.b'))).toEqual(['false', 'false']);
    expect(inXml(await exported(text, 'uppaal', 'uppaal'), 'E<> P.b')).toBe('false');
  });

  test.each([
    [{ labels: label('Guard', 'false') }, ['false', 'true']],
    [{ labels: label('invariant', 'false') }, ['true']],
    [{ labels: '<label>false</label>' }, ['true']],
    [{ inA: label('guard', 'false') }, ['true']],
  ])('one of an unknown kind is ignored: %j', (parts, verdicts) => {
    const text = stepInXml(parts);
    expect([text, ...fixesOf(text, 'uppaal-xml')].map((one) => inXml(one, 'E<> P.b'))).toEqual(['true', ...verdicts]);
  });

  test('comments and test code are no mistake', () => {
    const parts = { inA: label('testcodeEnter', 'a();'), labels: label('comments', 'why') + label('testcode', 'b();') };
    expect(marksIn(stepInXml(parts), 'uppaal-xml')).toEqual([]);
  });
});

describe('a location', () => {
  test.each([
    ['bool a;', 'guard a;', 'true', 'false'],
    ['typedef int[0, 9] digit; digit b = 5;', 'guard b > 0;', 'false', 'true'],
    ['clock a;', 'guard a > 1;', 'true', 'true'],
    ['int a;', 'assign a = 1;', 'true', 'true'],
    ['int a; void inc(int k, int &r) { r += k; }', 'assign inc(1, a);', 'true', 'true'],
    ['int a, n;', 'assign (a)++, (n == 0 ? a : n) = 1, (n == 0 ? n : a) = 1;', 'true', 'true'],
    ['int a; bool is(const int &r) { return r; }', 'guard is((a));', 'true', 'false'],
  ])('hides the global in %s %s', (declarations, labels, verdict, renamed) => {
    const text = `${step(declarations, labels)} query { E<> P.b }`;
    const answer = (one) => modelOf(one).ask(modelOf(one).file.queries[0].text);
    expect([text, ...fixesOf(text)].map(answer)).toEqual([verdict, renamed]);
  });

  test('is warned of at once, also among a thousand that hide globals', () => {
    const names = Array.from({ length: 1000 }, (_, at) => `s${at}`);
    const edges = names.map((name) => `${name} -> s0 { assign ${name} = 1; }`);
    const text = `int ${names}; process P() { state ${names}; init s0; trans ${edges}; } system P;`;
    expect(marksIn(text)[0]).toBe('ambiguous: s0');
  }, 15_000);

  test('is hidden by a selection, and unknown to functions and to its own invariant', () => {
    const text = `int a = 3; process P() { int f() { return a; } state a { a == 3 }, b; init a;
      trans a -> b { select a : int[4, 4]; guard a == 4 && f() == 3; }; } system P;`;
    expect([marksIn(text), modelOf(text).ask('E<> P.b')]).toEqual([[], 'true']);
  });

  test('can be named in a guard, but has no value while its process moves', () => {
    expect(modelOf(step('', 'guard a && !b;')).ask('E<> P.b')).toBe('true');
    expect(modelOf(step('int n;', 'assign n = a;')).ask('E<> P.b')).toContain('the name of a location');
  });
});

describe('a parameter with no `&`', () => {
  const model = (parameter, update, system) => `int g, v[2];
    process P(${parameter}) { state a, b; init a; trans a -> b { assign ${update}; }; } ${system}`;

  test.each([
    ['int k', 'k := 1', 'Q := P(g); system Q;', 'g'],
    ['int k', 'k := 1', 'Q := P(v[1]); system Q;', 'v[1]'],
    ['int k[2]', 'k[1] := 1', 'Q := P(v); system Q;', 'v[1]'],
    ['int &k', 'k := 1', 'R(int j) = P(j); Q := R(g); system Q;', 'g'],
  ])('is a reference if it is given a variable: %s %s %s', async (parameter, update, system, variable) => {
    const text = model(parameter, update, system);
    const again = await exported(text, 'uppaal', 'xta');
    for (const one of [text, ...fixesOf(text), again]) expect(modelOf(one).ask(`sup: ${variable}`)).toBe('1');
    expect(marksIn(again)).toEqual([]);
  });

  test('is marked in XML by an entity', () => {
    const text = stepInXml({ system: 'Q = P(n); system Q;' }).replace('</name>', '</name><parameter>int k</parameter>');
    expect(fixesOf(text, 'uppaal-xml')[0]).toContain('int &amp;k');
  });

  test('is a variable of its own if it is given a value', () => {
    expect(marksIn(model('int k', 'k++', 'Q = P(4); system Q;'))).toEqual([]);
    const text = model('int k', 'k++', 'Q = P(g + 4); system Q;');
    for (const one of [text, ...fixesOf(text)]) expect(modelOf(one).ask('sup: Q.k, g')).toBe('5, 0');
  });
});

describe('types that UPPAAL keeps apart', () => {
  const structs = 'struct { int i; int j; } v = { 1, 2 }; struct { int j; int i; } w;';
  const scalars =
    'const int N = 2; typedef scalar[N + 1] S; typedef scalar[3] T; S s, z; T t; int v[S], w[3], i; void f(S k) { }';

  test.each([
    [step(structs, 'assign w = v;'), 'sup: w.j', '1', '2'],
    [step(structs, 'guard w != v;'), 'E<> P.b', 'true', 'true'],
    [
      step(`${structs} typedef struct { int k; int l; } U; void f(U &u) { }`, 'assign f(v);'),
      'E<> P.b',
      'true',
      'true',
    ],
    [step('broadcast chan c; chan d; bool k;', 'sync (k ? c : d)!;'), 'E<> P.b', 'true', 'true'],
    ...[
      'guard s == t;',
      'guard s == 0;',
      'assign s = t;',
      'assign i = s;',
      'assign v[i] = 1;',
      'assign w[s] = 1;',
      'assign v[t] = 1;',
      'assign v = w;',
      'assign f(t);',
    ].map((labels) => [step(scalars, labels), 'E<> P.b', 'true', 'true']),
    [
      'broadcast chan c; process P(chan &d) { state a, b; init a; trans a -> b { sync d!; }; } Q = P(c); system Q;',
      'E<> Q.b',
      'true',
      'true',
    ],
  ])('%s', (text, query, before, after) => {
    expect([text, ...fixesOf(text)].map((one) => modelOf(one).ask(query))).toEqual([before, after]);
  });

  test.each(['int j, i;', 'int[0, 9] k; int l;'])('keep their meaning when the fields `%s` are renamed', (fields) => {
    const first = /(\w)[,;]/.exec(fields.replace('[0, 9]', ''))[1];
    const text = step(
      `struct { int i, j; } v = { 1, 2 }; struct { ${fields} } w; int n;`,
      `assign w = v, n = w.${first};`,
    );
    expect([text, ...fixesOf(text)].map((one) => modelOf(one).ask('sup: n'))).toEqual(['1', '1']);
  });

  test.each([
    step('broadcast chan c; chan d, e; bool k;', 'sync (k ? c : d)!;'),
    step('struct { int i, j; } v; struct { int j, i; } w = { i: 1 };', 'assign v = w;'),
    'int n; process P(int k) { state a; init a; } Q(const int[0, 1] i) = P(n + i); system Q;',
  ])('have no quick fix where it would change something else: %s', (text) => {
    expect(modelOf(text).file.problems).toMatchObject([{ code: 'ambiguous', fixes: [] }]);
  });

  test('are not mixed by code that UPPAAL takes', () => {
    const text = `${scalars} chan c; struct { int i; } p; struct { int i; } q;
      process R(urgent chan &d) { state a; init a; trans a -> a { sync d?; }; }
      process P(const S id) { S mine = id; state a; init a;
        trans a -> a { select k : S; guard k != id && forall (j : S) v[j] == 0; sync c!; assign s = k, f(z), p = q; }; }
      Q = R(c); system P, Q;`;
    expect([marksIn(text), readQueries(modelOf(text).file, 'E<> P(0).a && s == 1').problems]).toEqual([[], []]);
  });
});
