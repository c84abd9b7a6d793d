import { expect, test } from 'vitest';
import { exportAs } from '../../server/src/formats/export';
import { expectationIn, withoutExpectation } from '../../server/src/formats/expectation-marks';
import { readQueries, readSource } from '../../server/src/language/read';
import { budget } from '../support/models.mjs';
import { step } from '../support/uppaal.mjs';

test.each([
  ['3,infinity', 2, '3,infinity'],
  ['6, 7', 2, '6,7'],
  ['3,1000', 1, '3'],
  ['[3,inf)', 1, '[3,infinity)'],
  ['[0, 0], [2, 2]; (4, 6]', 2, '[0, 0], [2, 2]; (4, 6]'],
  ['[0,0],[8..9]', 1, '[0,0],[8..9]'],
  ['(7..9]', 1, '(7..9]'],
  ['[0, 3], (7 9]', 1, '[0, 3], (7 9]'],
  ['(7.5, 9]', 1, '(7.5, 9]'],
  ['(7 inf)', 1, '(7 infinity)'],
  [' [1, 3)', 1, '[1, 3)'],
  ['(7)', 1, '(7)'],
  ['[0, 1] (7 to 9]', 1, '[0, 1] (7 to 9]'],
  ['[]', 1, '[]'],
])('EXPECT:%s is read to its end, for %i expressions', (mark, expressions, expected) => {
  const comment = `Before. EXPECT:${mark} (2 processes)`;
  expect(expectationIn(comment, expressions)).toBe(expected);
  expect(withoutExpectation(comment)).toBe('Before. (2 processes)');
});

test('prose, and marks that say nothing of a query, leave its mark as it is', () => {
  const text = `// What we EXPECT: (1) safety
    E<> n == 6 /* EXPECT:F */
    // Next we EXPECT: (1) that it holds, and EXPECT:[1, 2]
    E<> n == 7 /* EXPECT:? EXPECT:F */
    E<> n == 0\n`;
  const { queries } = readQueries(readSource('uppaal', step('int n;')), text);
  expect(queries.map(({ expected }) => expected)).toEqual(['false', 'false', undefined]);
});

test.each([
  ['// What we EXPECT: [1] safety\nE<> n == 1 /* EXPECT:F */\nE<> n == 0', ['false', undefined]],
  ['// We EXPECT: (1st) the bound\nsup: n /* EXPECT:0 */ // we EXPECT: (2x) faster\nE<> n == 0', ['0', undefined]],
  ['/* EXPECT:[0, 1] */\nPr[<=10](<> n == 1)\n/* EXPECT:F */\nE<> n == 7', [undefined, 'false']],
  ['sup: n /* EXPECT:0 */\n// Next we EXPECT: [1] that it holds\nE<> n == 0', ['0', undefined]],
  ['/* EXPECT:[0, 0] */\nbounds: n\n/* EXPECT:F */\nE<> n == 1\n/* EXPECT:T */', ['[0, 0]', 'false']],
  ['bounds: n /* EXPECT:[0, 0] */\n// EXPECT:[0, 3', ['[0, 3']],
])('the marks of %j are %j', (text, marks) => {
  const { queries } = readQueries(readSource('uppaal', step('int n;')), `${text}\n`);
  expect(queries.map(({ expected }) => expected)).toEqual(marks);
});

test.each(['(see the paper)', '(10s)', '(0.5 s)', '(2-process case)', '(3 infinite runs)'])(
  'the remark %s is no part of a mark',
  (remark) => {
    const comment = `EXPECT:[0, infinity) ${remark}`;
    expect([expectationIn(comment, 1), withoutExpectation(comment)]).toEqual(['[0, infinity)', remark]);
  },
);

test('an interval that is not closed ends with its comment', () =>
  expect(expectationIn('/* EXPECT:[3, */', 1)).toBe('[3,'));

test('several values, and intervals, are still expected after an export to XML', async () => {
  const file = readSource('uppaal', step('int n;'));
  const { queries } = readQueries(file, 'sup: n, n + 1 /* EXPECT:6, 7 */\nbounds: n /* EXPECT:[0, 0], [2, 2] */\n');
  const inquiries = queries.map(({ query, ...rest }) => ({ ...rest, question: query }));
  const { text } = await exportAs(file.declarations[0].declaration, 'uppaal', undefined, budget(), inquiries);
  expect(readSource('uppaal-xml', text).queries.map(({ expected }) => expected)).toEqual(['6,7', '[0, 0], [2, 2]']);
  expect(text).not.toMatch(/<comment>[^<]/);
});
