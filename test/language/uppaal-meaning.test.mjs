// What UPPAAL's code means in its less common forms.
import { describe, expect, test } from 'vitest';
import { readQueries } from '../../server/src/language/read';
import { marksIn, modelOf } from '../support/queries.mjs';
import { step } from '../support/uppaal.mjs';

const after = (declarations, update, measures) =>
  modelOf(step(declarations, `assign ${update};`)).ask(`sup{P.b}: ${measures}`);

describe('an assignment or a choice stands for its variable', () => {
  const declared = `typedef struct { int i; int v[2]; } T; T s = { 1, { 2, 3 } }, t, u, all[2]; int i, j, a[3]; bool on;
    void inc(int &r) { r++; } int sum2(int w[2]) { return w[0] + w[1]; }
    int late(const int &r) { i = 7; return r; }`;

  test.each([
    ['(i = 1) += 2', 'i', '3'],
    ['++(++i), (--j)--', 'i, j', '2, -2'],
    ['(a[i++] = 4) *= 2', 'a[0], a[1], i', '8, 0, 1'],
    ['(a[a[0]] = 2) += 5', 'a[0], a[2]', '7, 0'],
    ['inc(i = 5)', 'i', '6'],
    ['j = late(i = 5)', 'i, j', '7, 7'],
    ['u = t = s', 'u.i, u.v[1], t.v[0]', '1, 3, 2'],
    ['u = all[i++] = s', 'u.v[1], all[0].i, all[1].i, i', '3, 1, 0, 1'],
    ['(t = s).v[1] += 4, j = (u = s).i', 't.v[1], s.v[1], j, u.v[0]', '7, 3, 1, 2'],
    ['j = sum2(t.v = s.v), on = (u = s) == s', 'j, on', '5, 1'],
    ['u = i == 0 ? (t = s) : all[0]', 'u.i, t.i', '1, 1'],
    ['(i == 0 ? on : j) = 5, (i != 0 ? on : j) = 5', 'on, j', '1, 5'],
    ['(i == 0 ? (j = 1) : i) += 2', 'i, j', '0, 3'],
  ])('%s leaves %s at %s', (update, measures, values) => expect(after(declared, update, measures)).toBe(values));

  test.each([
    ['(i == 0 ? i : k) = 4;', '4, 0'],
    ['(i != 0 ? i : k) = 4;', '0, 4'],
    ['(i++ == 1 ? i : k)++;', '1, 1'],
    ['(i == 1 ? i : i == 2 ? j : k) += 3;', '0, 3'],
    ['((i == 0 ? k : i) = 2) += 3;', '0, 5'],
    ['inc(i == 0 ? k : i); inc(k == 1 ? i : k);', '1, 1'],
    ['k = late(i == 0 ? i : k);', '7, 7'],
    ['k = late(i != 0 ? i : k);', '7, 0'],
    ['(i == 0 ? own : s).v[1] = 6; k = own.v[1] + s.v[1];', '0, 9'],
    ['(i == 0 ? own : t) = s; k = own.v[0] + t.v[0];', '0, 2'],
  ])('with a local, %s leaves %s', (body, values) => {
    expect(after(`${declared} void f() { int k; T own; ${body} j = k; }`, 'f()', 'i, j')).toBe(values);
  });

  test.each([
    ['(i++) = 1', 'type: (i++)'],
    ['(i ? j : 2) = 1', 'type: (i ? j : 2)'],
    ['(i ? j : K) = 1', 'type: (i ? j : K)'],
  ])('%s is an error', (update, mark) => {
    expect(marksIn(step('int i, j; const int K = 1;', `assign ${update};`))).toEqual([mark]);
  });
});

test.each([
  ['c ^= 2', '1, 0'],
  ['c ^= 1', '0, 0'],
  ['c &= 2', '0, 0'],
  ['c &= 3', '1, 0'],
  ['c -= 1, c |= 4', '1, 0'],
  ['c >>= 1', '0, 0'],
  ['v[i++] ^= i + 1, c = v[0] && !v[1]', '1, 1'],
])('for a true Boolean, %s is worked out in integers', (update, values) => {
  expect(after('bool c = true, v[2] = { true, false }; int i;', update, 'c, i')).toBe(values);
});

test.each([
  ['r = first(v, spoil())', '1'],
  ['r = first(v, v[0]++)', '1'],
  ['r = second(spoil(), v)', '9'],
  ['r = referred(v, spoil())', '9'],
  ['r = local()', '4'],
  ['r = v == rows[spoil()]', '1'],
])('an array is copied when it is evaluated: %s', (update, value) => {
  const declarations = `int r, v[2] = { 1, 2 }, rows[1][2] = { { 1, 2 } }; int spoil() { v[0] = v[1] = 9; return 0; }
    int first(int p[2], int k) { return p[0]; } int second(int k, int p[2]) { return p[0]; }
    int referred(const int &p[2], int k) { return p[0]; } int local() { int w[2] = { 4, 5 }; return first(w, w[0] = 7); }`;
  expect(after(declarations, update, 'r')).toBe(value);
});

test.each([
  ['x = y', 'x[0] == 1 && x[1] == 2'],
  ['z[i++] = y', 'z[0][1] == 2 && z[1][1] == 0 && i == 1'],
  ['z[1] = x = y', 'z[1][0] == 1 && z[1][1] == 2 && x[1] == 2 && z[0][0] == 0'],
  ['x[0] = x[1] = y[1]', 'x[0] == 2 && x[1] == 2'],
  ['s[1].c = 3, s[1].n = 1, s[s[0].n] = s[1]', 's[0].c == 3 && s[0].n == 1'],
])('clocks are copied by %s', (update, condition) => {
  const { ask } = modelOf(`clock x[2], y[2], z[2][2]; struct { int n; clock c; } s[2]; int i;
    process P() { state a, b; urgent a, b; init a; trans a -> b { assign y[0] = 1, y[1] = 2, ${update}; }; } system P;`);
  expect([ask('E<> P.b'), ask(`A[] P.b imply ${condition}`)]).toEqual(['true', 'true']);
});

describe('the start-up functions', () => {
  test('run before the first state, in their order', () => {
    const declarations = `int n = 1, v[3]; clock x; void fill() { for (i : int[0, 2]) v[i] = n + i; }
      void __ON_BEGIN__() { n *= 10; x = 0; fill(); } void __ON_CONSTRUCT__() { n += 2; } void __ON_END__() { n = 0; }`;
    const { ask } = modelOf(step(declarations, 'assign n++, fill();'));
    expect([ask('inf: n, v[2]'), ask('sup: v[2]')]).toEqual(['30, 32', '33']);
  });

  test('are marked where they fault', () => {
    expect(marksIn(step('int[0, 1] n; void __ON_BEGIN__() { n = 2; }'))).toEqual(['model-fault: n = 2']);
  });

  test.each([
    [step('clock x; void __ON_BEGIN__() { x = 2; }', 'guard x > 1;'), 'a clock with a first value'],
    [step('int n; void after_update() { n++; }'), '`before_update` or `after_update`'],
    [step('int n;').replace('state', 'void __ON_BEGIN__() { n++; } state'), 'a start-up function in a template'],
  ])('%s is refused', (text, reason) => expect(modelOf(text).ask('E<> P.b')).toContain(reason));
});

describe('a query names a process', () => {
  const model = () =>
    modelOf(`typedef int[1, 3] T; int n = 1;
      process P(const T id) { clock x; int v[2] = { id, 10 * id }; int twice() { return 2 * v[0]; } state a { x <= id }, b; init a;
        trans a -> b { guard n == id; assign n = n % 3 + 1; }; }
      process Q(const int[0, 1] i, const T j) { int k = 10 * i + j; state a; init a; }
      system P, Q;`);

  test.each([
    ['A[] P(n).id == n && P(n).v[1] == 10 * n && P(n).twice() == 2 * n', 'true'],
    ['sup{P(n).b}: n', '1'],
    ['sup{P(n).a && P(n).x > 1}: n', '3'],
    ['inf{P(n).a && P(n).x > 2}: n', '3'],
    ['A[] Q(n % 2, n).k == 10 * (n % 2) + n && Q(1, P(n).id).k == 10 + n', 'true'],
    ['A[] forall (i : T) i < 3 imply (P(i + 1).b imply P(i).b)', 'true'],
    ['E<> exists (i : T) i > 1 && P(i - 1).a && P(i).b', 'false'],
    ['A[] forall (i : T) i == 3 || P(i + 1).b || P(i + 1).x <= 2', 'false'],
    ['E<> P(n + 1).b && n == 0', expect.stringContaining('P[4] is used')],
    ['A[] forall (i : T) P(i + 1).a || P(i + 1).b', expect.stringContaining('P[4] is used')],
  ])('%s is %s', (query, answer) => expect(model().ask(query)).toEqual(answer));

  test.each(['int[id, id + 1]', 'int[0, id + 1]'])('cannot vary where the indices of an array are %s', (indices) => {
    const { file, ask } = modelOf(`int n = 1;
      process P(const int[0, 1] id) { int v[${indices}] = { 5, 6 }; state a; init a; } system P;`);
    expect(readQueries(file, 'E<> P(n).v[1] == 6').problems).toMatchObject([
      { code: 'type', message: expect.stringContaining('differ from process to process') },
    ]);
    expect(ask('E<> exists (i : int[0, 1]) i == n && P(i).v[1] >= 5')).toBe('true');
  });

  test.each(['E<> P(4).a', 'E<> P(1, n).a', 'E<> Q(2, n).a'])('%s is an error', (query) => {
    expect(readQueries(model().file, query).problems.map(({ code }) => code)).toEqual(['unknown-name']);
  });
});
