// Doubles, hybrid clocks, stopwatches and strings are left out, with all that depends on them.
import { describe, expect, test } from 'vitest';
import { readSource } from '../../server/src/language/read';
import { marksIn, modelOf } from '../support/queries.mjs';
import { step } from '../support/uppaal.mjs';

const DECLARED = `double d, ds[3]; int n, m, v[3]; clock x, y; struct { int k; double w[2]; } s[2];
  int next() { return m++; } int larger(int p, int q) { if (p > q) return p; return q; } void set(int &r, int k) { r = k; }`;

/** The value of each measure after the update, or `?` if it is unknown because it is left out. */
function after(code, update, measures) {
  const text = step(`${DECLARED} ${code}`, `assign ${update};`);
  const { ask } = modelOf(text);
  expect([marksIn(text), ask('E<> P.b')]).toEqual([[], 'true']);
  const values = measures.split(', ').map((measure) => ask(`inf{P.b}: ${measure}`));
  return values.map((value) => (value.startsWith('the query depends on') ? '?' : value)).join(', ');
}

describe('what depends on a double is left out, and the rest is kept', () => {
  test.each([
    ['', 'd = 0.5, n = 2', 'n, fint(d)', '2, ?'],
    ['', 'm = n + 1, n = fint(d)', 'n, m, v[0]', '?, ?, 0'],
    ['', 'd += next() * 0.5, ds[next()] = sqrt(next())', 'm', '3'],
    ['', 'n = d > 1 ? 1 : 2, m = 4', 'n, m', '?, 4'],
    ['', 'd > 1 ? n++ : 0, m = 4', 'n, m', '?, 4'],
    ['', 'd > 1 && next() > 0, n = 4', 'n, m', '4, ?'],
    ['', 'next() > 0 || d > 1', 'm', '1'],
    ['', 'd = x > 1 && next() > 0 ? 0.5 : 1, n = 4', 'n, m', '4, ?'],
    ['clock z[2];', 'd = m == 1 && z[n++] > 1', 'n, m', '?, 0'],
    ['void f(double e) { }', 'f(x > 1 && next() > 0)', 'm', '?'],
    ['', 'd = n == 0 ? next() : 0.5, d = n == 1 ? next() : 0.5', 'm', '1'],
    ['', 'v[fint(d)] = 1', 'v[2], n', '?, 0'],
    ['', 'n = v[fint(d)], v[1] = 5', 'v[1], n', '5, ?'],
    ['', 'set(v[fint(d)], 1)', 'v[2], n', '?, 0'],
    ['', '(d > 1 ? n : m) = 1', 'n, m, v[0]', '?, ?, 0'],
    ['', 'n = fint(d), (v[0] == 0 ? m : n) = 7', 'n, m', '?, 7'],
    ['', 'n = larger(fint(d), 1), m = larger(2, 3)', 'n, m', '?, 3'],
    ['', 'set(n, fint(d)), set(m, 5)', 'n, m', '?, 5'],
    ['', 's[1].k = 3, s[next()].w[1] = 0.5, s[0] = s[1]', 's[0].k, m, fint(s[0].w[0])', '3, 1, ?'],
    ['', 'n = s[0] == s[1]', 'n, s[0].k', '?, 0'],
    ['', 'x = d, y = 2.0', 'x, y', '?, 2'],
    ['', 'y = x, x = random(3)', 'x, y', '?, ?'],
    ['', 'd = x * y + (x > 1 ? 0.5 : 1), n = fint(x)', 'x, n', '0, ?'],
    ['hybrid clock h;', 'x = h = 3', 'x, h', '3, ?'],
    ['int r = fint(random(5)); const string name = "r";', 'n = r', 'n, m', '?, 0'],
    ['clock late = 5, early = 0.0;', 'n = 1', 'late, early', '?, 0'],
    ['double half(int k) { m += k; return k / 2.0; }', 'd = half(3)', 'm', '3'],
    ['void add(double &sum, double k) { sum += k; n++; }', 'add(d, next()), add(ds[1], x)', 'n, m', '2, 1'],
    ['void f() { int k = next(); double e = next(); n = k; k = fint(e); }', 'f()', 'n, m', '?, 2'],
    ['void f(int k) { n = k; k = fint(d); m = 1; }', 'f(1)', 'n, m', '?, 1'],
    ['void f() { int k; set(k, fint(d)); n = k; }', 'f()', 'n', '?'],
    ['void f() { int k; if (d > 1) set(k, 1); n = k; m = 2; }', 'f()', 'n, m', '?, 2'],
    ['void f() { if (next() < d) n = 1; else v[0] = 1; }', 'f()', 'n, v[0], m', '?, ?, 1'],
    ['void f() { m = 1; if (d > 1) return; n = 1; }', 'f()', 'n, m', '?, 1'],
    ['void f() { if (m == 1) { if (d > 1) return; } else m = 2; n = 1; }', 'f()', 'n, m', '?, 2'],
    ['void f() { for (i : int[0, 2]) { n++; if (ds[i] > 1) return; } }', 'f(), m = 1', 'n, m', '?, 1'],
    ['void f() { int i; for (i = 0; i < 3; i++) { n++; if (ds[i] > 1) d = 0; } }', 'f()', 'n', '3'],
    ['void f() { while (next() < d) n++; }', 'f()', 'n, m', '?, ?'],
    ['void f() { do n++; while (d > 1); }', 'f()', 'n, m', '?, 0'],
    ['int f() { if (d > 1) return 1; return 2; }', 'n = f()', 'n, f()', '?, ?'],
    ['void f() { if (x > 1) n++; m = 1; }', 'f()', 'n, m', '?, 1'],
    ['void f() { double pair[2] = { next(), 1.0 }; }', 'f()', 'm', '?'],
    ['void __ON_BEGIN__() { n = fint(random(3)); m = 6; }', 'd = 0', 'n, m', '?, 6'],
    ['', 'n = sum (i : int[0, 99]) fint(d), m = exists (i : int[0, 2]) ds[i] > 0', 'n, m', '?, ?'],
    ['const bool NOISY = false;', 'n = NOISY ? fint(random(3)) : 2, m = NOISY && d > 1', 'n, m', '2, 0'],
  ])('%s %s leaves %s at %s', (code, update, measures, values) => expect(after(code, update, measures)).toBe(values));

  test('through the parameters of templates, for each process by itself', () => {
    const { ask, declaration } = modelOf(`double d; int g, h; hybrid clock cost;
      process T(const double rate, double &sum, hybrid clock &c, int &out, int k) {
        int own = fint(rate); state a { c' == rate }, b; init a; trans a -> b { assign sum += rate, out = k, c = 0; }; }
      A = T(2.5, d, cost, g, fint(random(2))); B = T(3, d, cost, h, 4); system A, B;`);
    expect(declaration.model.integers.map(({ name }) => name)).toEqual(['h', 'A.own', 'B.k', 'B.own']);
    expect([ask('sup: h, A.own, B.own'), ask('sup: g')]).toEqual([
      '4, 2, 3',
      'the query depends on `g`, and so on a double, which is not supported',
    ]);
  });
});

describe('a model that needs what is left out is refused', () => {
  test.each([
    ['', 'guard d > 1;', 'd > 1'],
    ['', 'guard n > 0; assign n = m, m = fint(d);', 'n > 0'],
    ['', 'guard x > 2.5;', 'x > 2.5'],
    ['', 'guard x * y > 2;', 'x * y > 2'],
    ['', 'guard x > 1; assign x = d;', 'x > 1'],
    ['chan c[2];', 'sync c[n]!; assign n = fint(d);', 'c[n]'],
    ['struct { int k; chan c; } both;', 'sync both.c!; assign both.k = fint(d);', 'both.c'],
    ['int w[fint(random(3))];', '', 'fint(random(3))'],
    ['', 'guard fint(ln(exp(2))) == 2;', 'fint(ln(exp(2))) == 2'],
  ])('%s %s', (code, labels, mark) => {
    const text = step(`${DECLARED} ${code}`, labels);
    expect(marksIn(text)).toEqual([`unsupported: ${mark}`]);
    expect(modelOf(text).ask('E<> P.b')).toBe('a double on line 2 is not supported');
  });

  test('with one warning, which says how it comes to need it', () => {
    const { problems } = readSource('uppaal', step('double d; int n;', 'guard n > 0, d > 0; assign n = fint(d);'));
    expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining('depends on `n`, and so on `d`.')]);
  });

  test('and a guard cannot assign what is left out', () => {
    expect(marksIn(step('hybrid clock h;', 'guard h = 1;'))).toEqual(['type: h = 1']);
  });

  test('and mistakes beside a double are still errors', () => {
    expect(marksIn(step('const double K = 1.5; chan c; double d;', 'assign K = 2, d = c, d = gone;'))).toEqual([
      'type: K',
      'type: c',
      'unknown-name: gone',
    ]);
  });
});

describe('rates', () => {
  const pump = (invariant, guard = 't >= 2') =>
    modelOf(`clock t, busy, each[20]; hybrid clock energy; bool on; const double RATE = 1.0 / 30;
      process P() { state a { t <= 4 && ${invariant} ; RATE }, b; init a; trans a -> b { guard ${guard}; }; } system P;`);

  test.each([
    "energy' == 3",
    "busy' == 0 && energy' == -RATE * t",
    "t' == 1 && 0 == busy'",
    "(on imply busy' == 0)",
    "forall (i : int[0, 19]) each[i]' == on",
  ])('%s holds nothing up', (invariant) => {
    const { ask } = pump(invariant);
    expect([ask('sup{P.a}: t'), ask('inf{P.b}: t')]).toEqual(['4', '2']);
  });

  test('make a clock unknown to queries, guards and invariants', () => {
    expect(pump("busy' == 0").ask('sup: busy')).toContain('depends on `busy`, and so on a stopwatch');
    expect(pump("busy' == 0", 'busy > 1').ask('E<> P.b')).toContain('a stopwatch or clock rate on line 2');
    expect(pump("t' == 2").ask('E<> P.b')).toContain('a stopwatch or clock rate on line 2');
    expect(pump('energy <= 3').ask('E<> P.b')).toContain('a hybrid clock on line 2');
    expect(pump('true', "busy' == 0").ask('E<> P.b')).toContain('a stopwatch or clock rate on line 2');
  });
});

describe('constant doubles are worked out', () => {
  test.each([
    ['fint(ceil(7 / 2.0))', '4'],
    ['fint(7 / 2 * 1.0) + 10 * fint(-2.7)', '-17'],
    ['fint(round(-2.5)) + 10 * fint(round(0.5))', '7'],
    ['fint(pow(2, 10)) + fint(log(1000)) + fint(ceil(log2(8)))', '1030'],
    ['fint(ceil(log2(5))) + fint(100 * M_PI) + fint(sqrt(16))', '321'],
    ['fint(W[1][0] * HALF * 4)', '5'],
    ['fint((true ? 1 : 0.5) / 2 * 10)', '5'],
    ['(0.1 + 0.2 > 0.3) + 2 * (HALF == 0.5) + 4 * (HALF != 0.5)', '3'],
  ])('%s is %s', (expression, value) => {
    const declarations = `const double HALF = 1 / 2.0, W[2][1] = { { 1 }, { 2.5 } }; const int K = ${expression};`;
    expect(modelOf(step(declarations)).ask('sup: K')).toBe(value);
  });

  test.each([
    ['i < 2.5', '2'],
    ['2.0 >= i', '2'],
    ['i != 2.5 && i < -0.5', '-1'],
    ['i == 3.0 || i == 4.5', '3'],
  ])('and compared with integers: %s', (condition, most) => {
    const text = step('int i;', 'select k : int[-5, 5]; assign i = k;');
    expect(modelOf(text).ask(`sup{P.b && (${condition})}: i`)).toBe(most);
  });

  test('and with clocks, if they are whole', () => {
    expect(modelOf(step('clock x; const double T = 1.5;', 'guard x >= 2 * T;')).ask('inf{P.b}: x')).toBe('3');
  });
});

test('a clock that is taken for a number is said to be the double', () => {
  expect(readSource('uppaal', step(DECLARED, 'assign n = x;')).problems).toMatchObject([
    { code: 'unsupported', message: expect.stringContaining('The value of a clock is one.') },
  ]);
});
