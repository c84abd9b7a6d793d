// A variable that is kept must not depend on a double. So it has the same value whatever integer stands in its place.
import { expect, test } from 'vitest';
import { readSource } from '../../server/src/language/read';
import { forAll, quota } from '../support/random.mjs';
import { step } from '../support/uppaal.mjs';

/** Functions over integers that never fault, in which `SOURCE` is the unknown. Each may call the earlier ones. */
function randomCode(roll) {
  const functions = [];
  const bounded = (text) => `(${text}) % 7`;
  const index = (depth) => `(${expression(depth)}) & 1`;
  function variable(depth) {
    const plain = () => roll.pick(['g0', 'g1', 'g2', 'g3', 'g4', 'g5', 'p', 'r', 'l0', 'l1', 's.i', 't.i']);
    if (depth === 0 || roll.chance(0.7)) return plain();
    return roll.pick([
      () => `${roll.pick(['v', 'w', 'own', 'q'])}[${index(depth - 1)}]`,
      () => `(${expression(depth - 1)} ? ${plain()} : ${variable(depth - 1)})`,
      () => `(${plain()} = ${bounded(expression(depth - 1))})`,
    ])();
  }
  const array = () => roll.pick(['v', 'w', 'own', 'q']);
  const call = (depth) => `${roll.pick(functions)}(${variable(depth)}, ${array()}, ${bounded(expression(depth))})`;
  function expression(depth) {
    if (roll.chance(0.04)) return 'SOURCE';
    if (depth === 0) return roll.chance(0.5) ? `${roll.int(0, 3)}` : variable(0);
    const inner = () => expression(depth - 1);
    return roll.pick([
      () => variable(depth),
      () => `(${inner()} ${roll.pick(['+', '-', '<', '==', '&&', '||', 'imply', 'xor', '>?'])} ${inner()})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `!${inner()}`,
      () => `abs(${inner()})`,
      () => `${variable(0)}++`,
      () => `(${variable(depth - 1)} = ${bounded(inner())})`,
      () => `(${array()} == ${array()})`,
      () => (functions.length > 0 ? call(depth - 1) : inner()),
    ])();
  }
  function statement(depth) {
    const block = () => `{ ${roll.list(1, 2, () => statement(depth - 1)).join(' ')} }`;
    const simple = [
      () => `${variable(2)} = ${bounded(expression(2))};`,
      () => `${expression(2)};`,
      () => `d = 0.5 * ${expression(2)};`,
      () => roll.pick([`${array()} = ${array()};`, 's = t;', `s.x[${index(1)}] = ${expression(1)};`]),
    ];
    const compound = [
      () => `if (${expression(1)}) ${block()} else ${block()}`,
      () => `if (${expression(1)}) return ${bounded(expression(1))};`,
      () => `for (i : int[0, 1]) ${block()}`,
      () => `{ int turn; while (turn++ < 2 && ${expression(1)}) ${block()} }`,
    ];
    return roll.pick(depth > 0 ? [...simple, ...compound] : simple)();
  }
  const definitions = roll.list(1, 3, () => {
    const body = roll.list(1, 3, () => statement(2)).join('\n');
    const text = `int f${functions.length}(int &r, int q[2], int p) { int l0 = p, l1, own[2] = { g0, 1 };\n${body}\nreturn l0; }`;
    functions.push(`f${functions.length}`);
    return text;
  });
  return `double d; int g0, g1 = 1, g2 = 2, g3, g4 = 1, g5, v[2], w[2] = { 1, 2 }; struct { int i; double x[2]; } s, t;
    ${definitions.join('\n')} void __ON_BEGIN__() { g5 = ${functions.at(-1)}(g4, w, 1); }`;
}

function firstValues(code, source) {
  const { problems, declarations } = readSource('uppaal', step(code.replaceAll('SOURCE', source)));
  expect(
    problems.map(({ message }) => message),
    code,
  ).toEqual([]);
  return Object.fromEntries(declarations[0].declaration.model.integers.map(({ name, initial }) => [name, initial]));
}

test('no variable that is kept depends on a double', () => {
  let partlyKept = 0;
  forAll(120, (roll) => {
    const code = randomCode(roll);
    const kept = firstValues(code, 'fint(d)');
    const standIns = ['0', '1', '2'].map((source) => firstValues(code, source));
    for (const values of standIns) expect(values, code).toMatchObject(kept);
    if (Object.keys(kept).length < Object.keys(standIns[0]).length) partlyKept++;
  });
  expect(partlyKept).toBeGreaterThanOrEqual(quota(24));
});
