import { describe, expect, test } from 'vitest';
import { analyse } from '../../server/src/chain/analyse';
import { decodeText } from '../../server/src/formats/decode';
import { findingsOf } from '../../server/src/language/findings';
import { readQueries, readSource } from '../../server/src/language/read';
import { formatUppaal } from '../../server/src/language/uppaal/format';
import { Budget } from '../../server/src/util/budget';
import { example } from '../support/models.mjs';
import { marksIn, modelOf } from '../support/queries.mjs';

const step = (declarations, labels) =>
  `${declarations} process P() { state a, b; init a; trans a -> b { ${labels} }; } system P;`;
const xml = (guard, declaration = 'clock x; int n;') =>
  `<?xml version="1.0"?>\r\n<nta><declaration>${declaration}</declaration><template><name>P</name>\r\n<location id="a"><name>a</name></location><location id="b"><name>b</name></location><init ref="a"/>` +
  `<transition><source ref="a"/><target ref="b"/><label kind="guard">${guard}</label></transition></template><system>system P;</system></nta>`;

describe('code', () => {
  test.each([
    ['', '-7 / 2 * 10 + -7 % 2', '-31'],
    ['', '(5 <? 3) + (5 >? 3) * 10 + abs(-2) * 100', '253'],
    ['', '(1 << 4 | 3) ^ 2 ** 2', '23'],
    ['', 'not 0 == 5', '0'],
    ['', 'false imply false imply false', '0'],
    ['', 'sum (i : int[1, 100]) i', '5050'],
    ['typedef int[2, 4] t; const int a[t] = { 7, 8, 9 };', 'a[3] + (exists (i : t) a[i] == 9)', '9'],
    [
      'struct { int k; bool on[2]; } s[2] = { { 1, { true, false } }, { 2, { false, true } } };',
      's[1].k * s[1].on[1]',
      '2',
    ],
    [
      'int f(int k) { int total = 0; while (k > 0) total += k--; do total++; while (false); return total; }',
      'f(4) + f(f(1))',
      '15',
    ],
    [
      'int a[2] = { 1, 2 }; void swap(int &x, int &y) { int t = x; x = y; y = t; } int f() { swap(a[0], a[1]); return 10 * a[0] + a[1]; }',
      'f()',
      '21',
    ],
    ['int a[2] = { 1, 2 }; int f(int b[2]) { b[0] = 9; return a[0]; }', 'f(a)', '1'],
    [
      'typedef struct { int a, b; } pair; int calls; pair next() { pair p = { ++calls, 7 }; return p; } int f() { pair p = next(); bool same = next() == p; return 100 * p.a + 10 * p.b + calls + same; }',
      'f()',
      '172',
    ],
    [
      'int a[2][2] = { { 1, 2 }, { 3, 4 } }; int f() { int i = 0; int row[2] = a[i++]; return 100 * row[0] + 10 * row[1] + i; }',
      'f()',
      '121',
    ],
    ['bool on; int f() { on = 5; return on; }', 'f()', '1'],
    ['int[3, 5] k; meta int m = 2; int32_t exit = 100000;', 'k + m + exit / 1000', '105'],
    ['const int z[2] = { 4, 5 }; int y[2]; int f() { y = y[0] == 0 ? z : y; return y[1]; }', 'f()', '5'],
  ])('%s %s is %s', (declarations, expression, value) => {
    expect(modelOf(step(`int n; ${declarations}`, `assign n = (${expression});`)).ask('sup{P.b}: n')).toBe(value);
  });

  test.each([
    ['int n;', 'guard n = 1;', 'type: n = 1'],
    ['int n; int f() { return n++; }', 'guard f() > 0;', 'type: f()'],
    ['clock x, y;', 'guard x < 1 || y < 1;', 'type: x < 1 || y < 1'],
    ['clock x;', 'guard x != 1;', 'type: x != 1'],
    ['clock x;', 'assign x += 1;', 'type: x += 1'],
    ['const int k = 1;', 'assign k = 2;', 'type: k'],
    ['int n;', 'sync n!;', 'type: n'],
    ['int f(int k) { return f(k); }', '', 'circular: f(k)'],
    ['int n, n;', '', 'duplicate: n'],
    ['int early = late; int late;', '', 'unknown-name: late'],
    ['int[0, 3] n = 4;', '', 'out-of-range: 4'],
    ['process Unused(int k) { state s; init s; trans s -> s { guard k[0]; }; }', '', 'type: k'],
    ['int n[200000];', '', 'limit: n[200000]'],
    ['chan go;', 'sync go?;', 'unmatched-channel: go'],
    ['int n;', 'guard n >; assign m = 1;', 'syntax: >|unknown-name: m'],
  ])('%s %s has %s', (declarations, labels, marks) => {
    expect(marksIn(step(declarations, labels)).join('|').replace('syntax: ;', 'syntax: >')).toBe(marks);
  });

  test.each([
    ['double d;', 'guard d > 0;', 'a double'],
    ['double d;', '', undefined],
    ['clock x; bool late() { return x > 1; }', 'guard late();', 'a function that reads a clock'],
    ['import "lib.so" { int f(); };', '', 'an external function'],
    ['import "lib.so" int f();', '', 'an external function'],
    ["clock x; process Q() { state s { x' == 0 }; init s; } R = Q();", '', undefined],
  ])('%s is refused by name only if it is used', (declarations, labels, construct) => {
    expect(modelOf(step(declarations, labels)).ask('E<> P.b')).toBe(
      construct ? `${construct} on line 1 is not supported` : 'true',
    );
  });

  test('a function that does not end is a fault, and the work of lowering is limited', () => {
    expect(() => modelOf(step('void spin() { while (true); }', 'assign spin();')).ask('E<> P.b')).toThrow(
      /5,000,000 calls/,
    );
    expect(marksIn(step('int n;', 'select i : int, j : int; assign n = i;'))).toEqual([
      expect.stringMatching(/^limit/),
    ]);
  });
});

describe('processes', () => {
  test('are made by partial instantiation and free parameters, under the names that UPPAAL gives', () => {
    const { declaration, ask } = modelOf(`int total;
      process T(const int[0, 1] i, int step, int &sum) { clock x; state a, b; init a; trans a -> b { assign sum += step + i; }; }
      Q(const int[0, 1] i) = T(i, 10, total); R = T(1, 100, total); system Q, R;`);
    expect(declaration.model.clocks).toEqual(['Q(0).x', 'Q(1).x', 'R.x']);
    expect(ask('sup{forall (i : int[0, 1]) Q(i).b}: total')).toBe('122');
  });

  test('update the sender first, and then the receivers in the order of the system line', () => {
    const { ask } = modelOf(`int n; broadcast chan go;
      process R(const int digit) { state a, b; init a; trans a -> b { guard n == 0; sync go?; assign n = 10 * n + digit; }; }
      process S() { state a, b; init a; trans a -> b { sync go!; assign n = 9; }; }
      A = R(1); B = R(2); system B, S, A;`);
    expect(ask('sup: n')).toBe('921');
  });

  test('read branchpoints and uncontrollable edges as plain choice', () => {
    const { ask } = modelOf(`int n; process P() { state a, b; branchpoint c; init a;
      trans a -u-> c { assign n = 1; }, c -> b { assign n += 1; probability 0; }, -> b { assign n += 2; probability 5; }; } system P;`);
    expect([ask('inf{P.b}: n'), ask('sup: n')]).toEqual(['2', '3']);
  });

  test('in the spelling of UPPAAL 3 take their parameters by reference', () => {
    const { ask } = modelOf(`const N 2; int v; clock x;
      process P(int shared; const step) { state a { x =< 3, v < 9 }, b; init a; trans a -> b { guard x => N, v == 0; assign shared := step; }; }
      Q := P(v, 7); system Q;`);
    expect([ask('sup: v'), ask('inf{Q.b}: x')]).toEqual(['7', '2']);
  });
});

describe('XML', () => {
  test.each([
    ['x &lt;= 3 &amp;&amp; m &gt; 1', 'unknown-name: m'],
    ['x &#60; 3 <!-- <a> --> &amp;&amp; <![CDATA[n < 1 && m]]>', 'unknown-name: m'],
    ['n &gt; 0 &amp;&amp;\r\n  &#x6d;', 'unknown-name: &#x6d;'],
    ['n &lt;&lt;= 1', 'type: n &lt;&lt;= 1'],
    ['x &lt; 1 &amp;&amp;', 'syntax: &amp;&amp;'],
    ['x < 1', 'syntax: <'],
    ['n && n', 'syntax: &|syntax: &'],
  ])('in the guard %s the mark is %s', (guard, marks) => {
    expect(marksIn(xml(guard), 'uppaal-xml').join('|')).toBe(marks);
  });

  test('expands no entity of its own, and loads no DTD', () => {
    const text = xml('&big;').replace('<nta>', '<!DOCTYPE nta SYSTEM "missing.dtd" [<!ENTITY big "true">]><nta>');
    expect(readSource('uppaal-xml', text).problems[0].message).toContain('expands none');
    expect(modelOf(text.replace('&big;', 'true'), 'uppaal-xml').ask('E<> P.b')).toBe('true');
  });

  test('that is cut short anywhere has an error, and gives no model', () => {
    const whole = example('level-crossing.xml').trimEnd();
    for (let length = 45; length < whole.length; length += 37) {
      const { problems, declarations } = readSource('uppaal-xml', whole.slice(0, length));
      expect([problems.some(({ code }) => code === 'syntax'), declarations[0]?.declaration], `${length}`).toEqual([
        true,
        undefined,
      ]);
    }
  });

  test('is decoded as it declares', () => {
    const declared = (encoding) => Buffer.from(`<?xml version="1.0" encoding="${encoding}"?>\xc3\xa4`, 'latin1');
    expect(['utf-8', 'ISO-8859-1', 'koi8-r'].map((encoding) => decodeText(declared(encoding)).split('?>')[1])).toEqual([
      'ä',
      'Ã¤',
      'ц╓',
    ]);
  });

  test('loses only that query to a mistake in one', () => {
    const queries = ['E&lt;&gt; P.gone', '== Safety ==', '', 'Pr[&lt;=1](&lt;&gt; P.b)', 'A[] n == 0'];
    const text = xml('true').replace(
      '</nta>',
      `<queries>${queries.map((own) => `<query><formula>${own}</formula></query>`).join('')}</queries></nta>`,
    );
    expect(modelOf(text, 'uppaal-xml').file.queries.map(({ query }) => query?.property.kind)).toEqual([
      undefined,
      'unanswered',
      'invariantly',
    ]);
  });
});

test('a file of queries has comments, continued lines and expectations', () => {
  const { file } = modelOf(step('int n;', ''));
  const { queries } = readQueries(
    file,
    '/* First. */\nE<> P.b && \\\n  n == 1 // why\n/* EXPECT:F */\n\nA[] true\nE<> (\nsup: n /* EXPECT:0 */',
  );
  expect(queries.map(({ text, expected, query }) => [text, expected, query !== undefined])).toEqual([
    ['E<> P.b && n == 1', 'false', true],
    ['A[] true', undefined, true],
    ['E<> (', undefined, false],
    ['sup: n', '0', true],
  ]);
});

describe('the live analysis', () => {
  const findings = (text) => {
    const { file, declaration } = modelOf(text);
    const found = findingsOf(
      file,
      file.declarations[0],
      analyse(declaration, undefined, 'thorough', Budget.of(20)),
      true,
    );
    return found.map(({ code, start, end, message }) => [code, text.slice(start, end), message]);
  };

  test('marks the assignment that faults, with the value and the run', () => {
    expect(
      findings(
        'int[0, 2] n; void add() { n += 1; } process P() { state a; init a; trans a -> a { assign add(); }; } system P;',
      ),
    ).toEqual([
      [
        'model-fault',
        'n += 1',
        expect.stringMatching(/n is set to 3, outside its range 0\.\.2.* in 2 steps: P: a → a; P: a → a\./),
      ],
    ]);
    expect(findings(step('int a[2]; int i = 2;', 'guard a[i] == 0;'))[0].slice(0, 2)).toEqual(['model-fault', 'a[i]']);
  });

  test('fades only what is dead in every instance', () => {
    const found = findings(
      'process P(const int[0, 1] id) { state a, b, c; init a; trans a -> b { guard id == 1; }, a -> c { guard id == 2; }; } system P;',
    );
    expect(found.map(([code, text]) => `${code}: ${text.slice(0, 6)}`)).toEqual([
      'unreachable-location: c',
      'dead-transition: a -> c',
    ]);
  });
});

test('the formatter lays out a squeezed model as the example has it, and keeps comments', () => {
  const formatted = (text) =>
    formatUppaal(text, readSource('uppaal', text).syntax).reduceRight(
      (own, edit) => own.slice(0, edit.start) + edit.text + own.slice(edit.end),
      text,
    );
  const neat = example('printer.xta');
  const [heading, ...lines] = neat.split('\n');
  expect(formatted([heading, ...lines.map((line) => line.trim().replace(/ ?([=,;{}<>*]+) ?/g, '$1'))].join('\n'))).toBe(
    neat,
  );
  expect(formatted('int f(int &k){\n// none\nif(k)\nreturn - -k;else{k++;}\n}')).toBe(
    'int f(int &k) {\n    // none\n    if (k)\n        return - -k; else { k++; }\n}\n',
  );
});
