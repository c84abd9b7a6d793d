import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../scripts/root.mjs';
import { readQueries, readSource } from '../../server/src/language/read';
import { CONSTRUCTS } from '../../server/src/language/refusals';
import { marksIn, modelOf } from '../support/queries.mjs';
import { step } from '../support/uppaal.mjs';

test('a model has one warning for each construct, at its first use, with what to write instead', () => {
  const text = step('chan c, d; void f() { assert true; assert false; }', 'sync c; assign f();').replace(
    '}; }',
    '}, b -> a { sync d; }; }',
  );
  expect(marksIn(text)).toEqual(['unsupported: c', 'unsupported: assert true;']);
  expect(readSource('uppaal', text).problems[0].message).toContain('Write `c!` in one process');
});

test('a file of queries has one warning for each kind, and each query has its reason', () => {
  const { problems, queries } = readQueries(modelOf(step('')).file, 'sat: A\nsat: B\ncontrol: A[] P.a');
  expect(problems.map(({ code }) => code)).toEqual(['unsupported', 'unsupported']);
  expect(queries.map(({ query }) => query.property.kind)).toEqual(['unanswered', 'unanswered', 'unanswered']);
});

test('what a query meets in a function of the model is shown at the call', () => {
  const { file } = modelOf(step('bool f() { assert true; return true; }'));
  expect(readQueries(file, 'E<> f()').problems).toMatchObject([{ code: 'unsupported', start: 4, end: 7 }]);
});

test('the manual has a row for each construct that is refused', () => {
  const manual = ['uppaal.md', 'diagnostics.md'].map((page) => readFileSync(join(root, 'docs', page), 'utf8'));
  const rows = manual.join('').toLowerCase();
  expect(CONSTRUCTS.filter((construct) => !rows.includes(`\n| ${construct.toLowerCase()}`))).toEqual([]);
});
